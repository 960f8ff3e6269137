/** A config whose root has a `_target_`: the root holds the generator, run keys and variables. */
import type { Job, Value } from "../../config/mod.ts";
import { SOURCE_KINDS } from "../../generators/kinds.ts";
import type { Registry } from "../../registry/mod.ts";
import { RUN_KEYS, type RunKey } from "./names.ts";

/** The words inside the interpolations of an unresolved value. */
export function interpolatedWords(value: Value): string[] {
  if (value instanceof Map || Array.isArray(value)) {
    return [...value.values()].flatMap(interpolatedWords);
  }
  if (typeof value !== "string") return [];
  const start = value.indexOf("${");
  return start < 0 ? [] : value.slice(start, value.lastIndexOf("}")).split(/[\s${}[\]:,.'"]+/);
}

/**
 * The root's keys that make up the generator. A parameter is the target's even where a run key has
 * its name. A stray key is kept too, to be refused as a slip, unless an interpolation names it.
 */
export function generatorKeys(job: Job, registry: Registry): string[] {
  const [target] = registry.matches(String(job.get(["_target_"])), SOURCE_KINDS);
  const parameters = new Set(Object.keys(target?.params?.() ?? {}));
  const { config } = job;
  // Beside a wave's `frequency`, `period` is the run key, or a variable that the frequency is from.
  if (parameters.has("frequency") && config.has("frequency")) parameters.delete("period");
  const variables = new Set(interpolatedWords(config));
  return [...config.keys()].map(String).filter((key) =>
    parameters.has(key) || key === "_target_" || key === "generator" ||
    !(RUN_KEYS.includes(key as RunKey) || variables.has(key))
  );
}
