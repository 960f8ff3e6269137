/** The example of every target and factory, and how to run it. */
import { KINDS } from "../../lib/generators/kinds.ts";
import { exampleOf } from "../../lib/registry/mod.ts";
import { registry } from "../support.ts";
import { sequence, series } from "./configs.ts";

export type Config = Record<string, unknown>;

/** The fields that the examples of steps and transformers speak of. */
export const FIELDS = {
  value: sequence("RandUniform", { low: 0.25, high: 0.75 }),
  label: sequence("RandInt", { low: 1n, high: 4n, feature_size: 1n }),
};

/** A run of `example` alone, or of it as a step. */
export function alone(kind: string, example: Config): Config {
  return /transformer|step/.test(kind)
    ? { generator: series(FIELDS), transforms: [example] }
    : { generator: example };
}

export function examples() {
  return registry.targets().flatMap((target) => {
    const { name, kind = "", factories = {} } = target;
    // datagen.Load and datagen.LoadSeries read files; tests/plan runs them.
    const hasGraph = kind in KINDS && !name.startsWith("datagen.Load");
    return [undefined, ...Object.keys(factories)].map((factory) => {
      const label = factory ? `${name}.${factory}` : name;
      return { name, label, kind, hasGraph, example: exampleOf(target, factory) };
    });
  });
}
