/** What the data sets of features and a target share. */
import type * as z from "zod";
import { constant, type Sym } from "../../graph/mod.ts";
import { normal } from "../../random/mod.ts";
import { fromValues } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";
import type { Fields } from "../kinds.ts";
import { nonNegative, wideInteger } from "../params.ts";

/** The most centres or weights that a factory draws. They are stored in the model. */
export const MAX_DRAWN = 2 ** 24;

export function labelled(target: Sym, feature: Sym): Fields {
  return new Map([["target", target], ["feature", feature]]);
}

/** float32 `[1, values.length]`. */
export function row(values: readonly number[]): Sym {
  return constant(fromValues(values, "float32", [1, values.length]));
}

/** The first `count` columns of `[rows, features]`, each `[rows]`. */
export function columns(features: Sym, count: number): Sym[] {
  // One transpose costs less than a strided copy for each column.
  const lines = features.slice(1, 0, count).transpose([1, 0]);
  return Array.from({ length: count }, (_, i) => lines.select(0, i));
}

export function noisy(x: Sym, std: number, at: Frame): Sym {
  return std > 0 ? x.add(normal(at.random.split("noise"), x.shape.slice(1), std)) : x;
}

export function noiseStd(on: "features" | "target", fallback = 0): z.ZodType<number> {
  return nonNegative.default(fallback).describe(`The deviation of the normal noise on the ${on}`);
}

export function randomSeed(): z.ZodType<bigint> {
  return wideInteger(-(2n ** 63n), 2n ** 64n - 1n).default(17532042831661189422n)
    .describe("Decides these values, which are those of startorch, whatever the run's `seed`");
}
