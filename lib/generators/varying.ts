/** Parameters that are a number or a generator, and their values in a graph. */
import * as z from "zod";
import { broadcastShapes, lift, type Sym } from "../graph/mod.ts";
import type { Shape } from "../tensor/tensor.ts";
import { preciseValueOf } from "./formula/inline.ts";
import type { Frame } from "./frame.ts";
import type { Generator } from "./generator.ts";
import { real, slotBesideNumber } from "./params.ts";

/** A number, or a formula or sequence generator that gives a value for each row, step and feature. */
export type Varying = number | Generator<"sequence">;

/** `number` constrains only numbers; generated values are for `Frame.require` to test. */
export function varying(number: z.ZodType<number> = real): z.ZodType<Varying> {
  return z.union(
    [number, slotBesideNumber("sequence")],
    "expected a number or a sequence generator",
  )
    .meta({ example: 1 });
}

/** A parameter in float64. What repeats stays unrepeated, so math on it costs next to nothing. */
export function valueOf(at: Frame, parameter: Varying): Sym {
  return typeof parameter === "number"
    ? lift(parameter, "float64").toRank(2)
    : preciseValueOf(at, parameter).filled().cast("float64");
}

/** A parameter that is read once a row: its second axis has length 1. */
export function rowValueOf(at: Frame, parameter: Varying): Sym {
  return valueOf(at.with({ shape: [1] }), parameter);
}

/** int64 `[rows]`: a parameter that is one whole number a row, rounded down. */
export function rowIntegerOf(at: Frame, parameter: Varying): Sym {
  const value = rowValueOf(at, parameter);
  const firstFeature = value.reshape([value.shape[0], -1]).select(1, 0);
  return firstFeature.floor().cast("int64").broadcastTo([at.rows]);
}

/**
 * The shape of the sequence that has `features` and every feature of `values`, then the values
 * with that many axes.
 */
export function aligned(at: Frame, features: Shape, values: readonly Sym[]): [Shape, ...Sym[]] {
  const rank = Math.max(2 + features.length, ...values.map((x) => x.rank));
  const ranked = values.map((x) => x.toRank(rank));
  const own = [...features, ...Array<number>(rank - 2 - features.length).fill(1)];
  const all = broadcastShapes([own, ...ranked.map((x) => x.shape.slice(2))]);
  return [[at.rows, at.steps, ...all], ...ranked];
}

/** `aligned`, for parameters that may change from step to step. */
export function resolve(at: Frame, features: Shape, ...parameters: Varying[]): [Shape, ...Sym[]] {
  return aligned(at, features, parameters.map((parameter) => valueOf(at, parameter)));
}
