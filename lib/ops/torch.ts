/** batchtensor's operations on one axis, which its steps and its eager functions share. */
import { InputError } from "../errors.ts";
import type { Sym } from "../graph/mod.ts";
import { formatShape, type Shape } from "../tensor/tensor.ts";
import { lowerMedian, max, min } from "./ranks.ts";
import type { Indexed } from "./sort.ts";
import { mean, prod, sum } from "./totals.ts";

export const BATCH = 0;
export const SEQ = 1;
export type Axis = typeof BATCH | typeof SEQ;

export type Reduction =
  | "amax"
  | "amin"
  | "argmax"
  | "argmin"
  | "max"
  | "mean"
  | "median"
  | "min"
  | "prod"
  | "sum";

const REDUCTIONS: Readonly<Record<Reduction, (x: Sym, axis: number) => Sym | Indexed>> = {
  amax: (x, axis) => max(x, axis).values,
  amin: (x, axis) => min(x, axis).values,
  argmax: (x, axis) => max(x, axis).indices,
  argmin: (x, axis) => min(x, axis).indices,
  max,
  mean,
  median: lowerMedian,
  min,
  prod,
  sum,
};

/** The values, then their indices where the operation gives those too. */
export function listed(result: Sym | Indexed): Sym[] {
  return "values" in result ? [result.values, result.indices] : [result];
}

export function reduce(name: Reduction, x: Sym, axis: Axis, keepdim: boolean): Sym[] {
  return listed(REDUCTIONS[name](x, axis)).map((y) => keepdim ? y : y.squeeze(axis));
}

/** `x`, `repeats` times over along the sequence. */
export function repeat(x: Sym, repeats: number): Sym {
  return x.cycle(SEQ, x.shape[SEQ] * repeats);
}

/** The length of `axis`, which `what`, of `shape`, must have. */
export function lengthAlong(shape: Shape, axis: Axis, what: string, hint?: string): number {
  if (axis < shape.length) return shape[axis];
  const name = axis === BATCH ? "batch" : "sequence";
  throw new InputError(`${what} has no ${name} axis: its shape is ${formatShape(shape)}`, { hint });
}
