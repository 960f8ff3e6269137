/** The fields of `datagen.Formula` that make one column. */
import type { Model } from "./model.ts";
import { normalQuantile, scoreFormula } from "./numbers.ts";
import { added, entry, grouped, near, short, target } from "./spell.ts";
import { rankFormula, spreadFormula } from "./spreads.ts";
import { partTerm, processOf } from "./terms.ts";

export interface Layout {
  readonly models: readonly Model[];
  /** For each column, the name of its field, and what the names of its parts start with. */
  readonly names: readonly { readonly field: string; readonly prefix: string }[];
  /** For each column, the first one whose levels are in the same order across the series. */
  readonly orders: readonly number[];
  readonly series: number;
  /** Undefined where the lengths differ. */
  readonly steps?: number;
}

/** Adds a field for a part of the column, and gives its name. */
type Define = (name: string, value: string, comment?: string) => string;

function levelAndScale(layout: Layout, column: number, define: Define): [string, string?] {
  const { level, isSkewed, scaleSpread, std } = layout.models[column];
  const { series } = layout;
  let score = "";
  if (level.deviation > 0 || scaleSpread > 0) {
    const comment = "Where a series stands among the others, as a share and as a normal score.";
    const rank = define("rank", rankFormula(series, layout.orders[column]), comment);
    score = define("score", scoreFormula(rank));
  }
  const value = level.deviation > 0
    ? spreadFormula(level, isSkewed, series, score)
    : near(level.mean, Math.min(std, Math.abs(level.mean)));
  const name = define("level", value);
  if (scaleSpread === 0) return [name];
  const scale = spreadFormula({ mean: 1, deviation: scaleSpread }, true, series, score);
  return [name, define("scale", scale)];
}

function noiseField({ models, names }: Layout, column: number, define: Define): string | undefined {
  const { noise } = models[column];
  if (!noise) return undefined;
  const { std, link, isHeld } = noise;
  const name = isHeld ? "wander" : "noise";
  let made: string;
  if (link) {
    const weight = link.correlation * std / models[link.column].noise!.std;
    const own = define("own_noise", processOf(noise, std * Math.sqrt(1 - link.correlation ** 2)));
    const value = added([own, `${short(weight)} * ${names[link.column].prefix}noise`]);
    made = define(name, value, `The two noises have the correlation ${near(link.correlation, 1)}.`);
  } else made = define(name, processOf(noise, std));
  if (!isHeld) return made;
  const comment = "Each row is scaled, as its mean and deviation would stray far by chance.";
  return define("noise", `${short(std)} * (${made} - mean(${made})) / std(${made})`, comment);
}

function combined(
  model: Model,
  [level, scale]: [string, string?],
  parts: string[],
  noise?: string,
): string {
  const all = noise ? [...parts, noise] : parts;
  if (all.length === 0) return level;
  if (model.form === "log") return `${level} * exp(${added(all)})`;
  if (model.form === "add") {
    return added([level, ...scale ? [`${scale} * ${grouped(added(all))}`] : all]);
  }
  const shape = parts.length ? [`max(${added([near(model.start!, 1), ...parts])}, 0)`] : [];
  const factor = noise ? [`exp(${noise} - ${short(model.noise!.std ** 2 / 2)})`] : [];
  return [level, ...shape, ...factor].join(" * ");
}

/** Counts drawn around `value`, or else `value` bounded and rounded. */
function observed(
  { counts, low, high, isWhole, std }: Model,
  value: string,
  define: Define,
): string {
  if (counts) {
    const rate = value.includes(" ") ? define("rate", value) : value;
    const { dispersion, least } = counts;
    const draw = dispersion
      ? `negative_binomial(${rate}, ${short(dispersion)})`
      : `poisson(${rate})`;
    return least ? `(${least} + ${draw})` : draw;
  }
  const floored = low === undefined ? value : `max(${value}, ${low})`;
  const bounded = high === undefined ? floored : `min(${floored}, ${high})`;
  return isWhole && std > 0 && std < 1e15 ? `int(round(${bounded}))` : bounded;
}

function withZeros({ zeros }: Model, value: string, define: Define): string {
  if (!zeros) return value;
  const { share, persistence } = zeros;
  const comment = `${short(100 * share, 2)}% of the values are 0.`;
  let isOn = `bernoulli(${near(1 - share, Math.min(share, 1 - share), 1)})`;
  if (persistence > 0) {
    const memory = Math.min(0.9999, Math.sin(Math.PI / 2 * persistence));
    const spell = define("spell", target("RedNoise", { correlation: near(memory, 1 - memory, 1) }));
    isOn = `${spell} > ${near(normalQuantile(share), 1)}`;
  }
  return `${value} if ${define("on", isOn, comment)} else 0`;
}

export function fieldLines(layout: Layout, column: number): string[] {
  const model = layout.models[column];
  const { field, prefix } = layout.names[column];
  const lines: string[] = [];
  const uses = new Map<string, number>();
  const define: Define = (name, value, comment) => {
    const number = (uses.get(name) ?? 0) + 1;
    uses.set(name, number);
    const whole = prefix + name + (number > 1 ? number : "");
    lines.push(...entry(whole, value, comment));
    return whole;
  };
  const level = levelAndScale(layout, column, define);
  const parts = model.parts.map((part) => partTerm(part, layout.steps))
    .map(({ name, value, comment }) => define(name, value, comment));
  const value = combined(model, level, parts, noiseField(layout, column, define));
  const result = withZeros(model, observed(model, value, define), define);
  return [...lines, ...entry(field, result)];
}
