import type { Sym } from "../../graph/mod.ts";

/** Up to this length, a last axis is quicker to bring to the front than to reduce where it is. */
const SHORT = 8;

/** Whether any of the bools along `axis` is true. The axis is kept, with length 1. */
export function any(flags: Sym, axis: number): Sym {
  const length = flags.shape[axis];
  if (length === 1) return flags;
  if (length > SHORT || length === 0 || axis < flags.rank - 1) {
    return flags.cast("uint8").max(axis).cast("bool");
  }
  const lines = flags.reshape([-1, length]).transpose([1, 0]);
  const each = Array.from({ length }, (_, i) => lines.select(0, i));
  return each.reduce((a, b) => a.or(b)).reshape(flags.shape.with(axis, 1));
}

/** Whether any of `flags` is true, as a single bool. */
export function anyAtAll(flags: Sym): Sym {
  return any(flags.reshape([-1]), 0).reshape([]);
}
