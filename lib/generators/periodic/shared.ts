/** A drawn period that all the rows of a tile share, and that can so be copied whole. */
import { TILED } from "../../graph/lower.ts";
import { apply, bounds, type Sym } from "../../graph/mod.ts";
import { type Node, reachable } from "../../graph/node.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";

/** Copying shorter periods takes longer than picking each value. */
const SHORT = 8;

/** int64 `[1]`: the `period` (`[rows]`) of a tile, if it follows from draws that its rows share. */
export function sharedPeriod(period: Sym, { rows, trace }: Frame): Sym | undefined {
  const isShared = ({ op, source, shape, elementwise }: Node): boolean => {
    if (source?.kind !== "bits") {
      return op === "Constant" ? sizeOf(shape) === 1 : elementwise || op === "Reshape";
    }
    const { every, formerRows } = source.counter;
    return shape[0] === rows && shape[1] === 1 && every % rows === 0 && !formerRows;
  };
  if (!trace.aligned || bounds(period)[1] <= SHORT) return undefined;
  return reachable([period.node]).every(isShared) ? period.slice(0, 0, 1) : undefined;
}

export function canBeCopied(x: Sym): boolean {
  return TILED.has(x.dtype) && !x.mask && sizeOf(x.shape) > 0 && x.compact().shape[1] > 1;
}

/** The first `period` (int64 `[1]`) steps of `x`, over and over to `steps`. */
export function copied(x: Sym, period: Sym, steps: number): Sym {
  const [rows, , ...features] = x.shape;
  const width = sizeOf(features);
  const times = period.add(steps - 1).quotient(period);
  const type = { dtype: x.dtype, shape: [rows, steps * width] };
  const lines = apply("CycleHead", [x.reshape([rows, -1]), period.mul(width), times], type);
  return lines.reshape([rows, steps, ...features]);
}
