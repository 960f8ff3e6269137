/** Reads the sweeps that a config holds under `hydra.sweeper`. */
import { InputError } from "../../errors.ts";
import { blaming } from "../fault.ts";
import { type Element, spell } from "../grammar/argument.ts";
import { type Override, parseOverride } from "../grammar/override.ts";
import type { HydraSettings } from "../hydra.ts";
import type { Node } from "../node.ts";
import type { ConfigMap, Value } from "../value.ts";

/** The mappings that describe a parameter in Optuna, Nevergrad and Ax, as a sweep's text. */
function describedSweep(description: ConfigMap): string {
  const field = (...names: string[]): Element | undefined =>
    names.map((name) => description.get(name) as Element).find((value) => value != null);
  const choices = field("choices", "values");
  if (Array.isArray(choices)) return `choice(${choices.map(spell).join(",")})`;
  const bounds = field("bounds");
  const [low, high] = Array.isArray(bounds)
    ? bounds
    : [field("low", "lower"), field("high", "upper")];
  if (low === undefined || high === undefined) {
    const fixed = field("value", "init");
    if (fixed !== undefined) return spell(fixed);
    throw new InputError("a parameter needs choices, two bounds or a value", {
      hint: "write it as choice(1,2) or interval(0,1)",
    });
  }
  const ends = `${spell(low)},${spell(high)}`;
  const isLogarithmic = field("log", "log_scale") === true;
  const step = field("type") === undefined ? undefined : field("step");
  if (step !== undefined && !isLogarithmic) return `range(${ends},${spell(step)})`;
  const type = field("value_type", "type");
  const hasWholeBounds = typeof low === "bigint" && typeof high === "bigint";
  const isWhole = field("integer") === true || type === "int" ||
    (type === "range" && hasWholeBounds);
  const interval = isWhole ? `int(interval(${ends}))` : `interval(${ends})`;
  return isLogarithmic ? `tag(log,${interval})` : interval;
}

function overrideText(value: Value): string {
  return typeof value === "string" ? value : spell(value as Element);
}

function describedText(value: Value): string {
  if (Array.isArray(value)) return describedSweep(new Map([["choices", value]]));
  return value instanceof Map ? describedSweep(value) : overrideText(value);
}

function sweepsAt(key: string, settings: HydraSettings, text: (node: Node) => string): Override[] {
  const params = settings.node(key);
  if (!params || params.content === null) return [];
  if (!(params.content instanceof Map)) settings.refuse(key, "a mapping");
  return params.children().map(([name, node]) =>
    blaming(node.place, () => parseOverride(`${name}=${text(node)}`, node.place))
  );
}

/** `hydra.sweeper.params` as overrides, after those that an optimiser describes at `spaceKey`. */
export function searchSpace(settings: HydraSettings, spaceKey?: string): Override[] {
  const described = spaceKey
    ? sweepsAt(spaceKey, settings, (node) => describedText(node.raw()))
    : [];
  return [
    ...described,
    ...sweepsAt("sweeper.params", settings, (node) => overrideText(node.raw())),
  ];
}
