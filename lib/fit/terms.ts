/** A part or a noise as the value of a field. */
import { freshShare, seasonalGain, weightsOf } from "./autoregression.ts";
import type { Noise, Part } from "./model.ts";
import { added, list, near, short, target } from "./spell.ts";
import { REACH, uniformPerSeries } from "./spreads.ts";

const SEASONALITIES = {
  daily: "DailySeasonality",
  weekly: "WeeklySeasonality",
  yearly: "YearlySeasonality",
};
const FIRST_VALUES = { daily: "midnight", weekly: "Monday", yearly: "January" };

export interface Term {
  readonly name: string;
  readonly value: string;
  readonly comment?: string;
}

function wavesTerm({ period, waves }: Part & { kind: "waves" }): Term {
  const steps = short(period, 6);
  const terms = waves.map(({ harmonic, amplitude, phase }) => {
    const shift = phase === undefined ? "per_series(uniform(0, 2 * pi))" : near(phase, 1);
    const angle = added([`${2 * harmonic} * pi * t / ${steps}`, ...shift === "0" ? [] : [shift]]);
    // A wave of two steps a cycle has its whole size only at one phase.
    const isHalved = phase === undefined && 2 * harmonic === period;
    return `${short(isHalved ? Math.SQRT2 * amplitude : amplitude)} * sin(${angle})`;
  });
  const whose = waves[0].phase === undefined ? ", with its own shape in each series" : "";
  const value = terms.length > 1 ? `\n  ${terms.join(" +\n  ")}` : terms[0];
  return { name: "cycle", value, comment: `A cycle of ${steps} steps${whose}.` };
}

function profileTerm({ cycle, values, isStepped, unevenness }: Part & { kind: "profile" }): Term {
  const largest = Math.max(...values.map(Math.abs));
  const reach = Math.min(1, REACH * unevenness);
  const lines = Map.groupBy(values.map((x) => near(x, largest)), (_, i) => Math.floor(i / 12));
  const value = target(SEASONALITIES[cycle], {
    profile: `[${[...lines.values()].map((line) => line.join(", ")).join(",\n    ")}]`,
    interpolation: isStepped ? "step" : "linear",
    amplitude: reach ? uniformPerSeries(near(1 - reach, 1), near(1 + reach, 1)) : undefined,
  });
  return { name: cycle, value, comment: `Evenly spaced values, from ${FIRST_VALUES[cycle]} on.` };
}

/** `steps` is the length of the series, unless the field `_length` has it. */
export function partTerm(part: Part, steps?: number): Term {
  if (part.kind === "waves") return wavesTerm(part);
  if (part.kind === "profile") return profileTerm(part);
  if (part.kind === "trend") {
    const slopes = part.slopes.map((slope) => short(slope));
    if (slopes.length === 1) return { name: "trend", value: `${slopes[0]} * t` };
    const params = { slopes: list(slopes), changepoints: list(part.bends) };
    return { name: "trend", value: target("PiecewiseTrend", params) };
  }
  const { mean, deviation } = part.rise;
  const [low, high] = [-REACH, REACH].map((x) => short((mean + x * deviation) / (steps ?? 1)));
  const ramp = steps ? `(t - ${(steps - 1) / 2})` : "(t / _length - 0.5)";
  return { name: "trend", value: `${uniformPerSeries(low, high)} * ${ramp}` };
}

/** A deviation whose root mean square over the series is `std`. */
function stdFormula(std: number, unevenness: number): string {
  if (unevenness === 0) return short(std);
  const reach = REACH * Math.min(unevenness, 1);
  const middle = std / Math.sqrt(Math.sinh(2 * reach) / (2 * reach));
  const [low, high] = [-reach, reach].map((x) => short(middle * Math.exp(x)));
  return `per_series(loguniform(${low}, ${high}))`;
}

/** The process of `noise`, with the deviation `std`. */
export function processOf(
  { partials, partialSpread, seasonal, unevenness }: Noise,
  std: number,
): string {
  const [first = 0] = partials;
  if (!seasonal && partials.length === 0) return `normal(0, ${stdFormula(std, unevenness)})`;
  if (!seasonal && partials.length === 1) {
    const room = 1 - Math.abs(first);
    const reach = Math.min(REACH * partialSpread, 0.9 * room);
    const [low, high] = [-reach, reach].map((x) => near(first + x, room, 1));
    const correlation = uniformPerSeries(low, high);
    return target("RedNoise", { std: stdFormula(std, unevenness), correlation });
  }
  // Rounding must not move a root across the unit circle.
  const room = partials.reduce((product, k) => product * (1 - Math.abs(k)), 0.5);
  const ar = list(weightsOf(partials).map((weight) => near(weight, room, 1)));
  const gain = seasonal ? seasonalGain(partials, seasonal.period, seasonal.weight) : 1;
  const shocks = stdFormula(std * Math.sqrt(freshShare(partials) / gain), unevenness);
  if (!seasonal) return target("ARMA", { ar, std: shocks });
  const season = { seasonal_ar: list([near(seasonal.weight, 1)]), period: String(seasonal.period) };
  return target("SARIMA", { ar, ...season, std: shocks });
}
