import type { Sym } from "../../graph/mod.ts";

/** Whether any of the bools along `axis` is true. The axis is kept, with length 1. */
export function any(flags: Sym, axis: number): Sym {
  return flags.shape[axis] === 1 ? flags : flags.cast("int32").max(axis).gt(0);
}

/** Whether any of `flags` is true, as a single bool. */
export function anyAtAll(flags: Sym): Sym {
  return any(flags.reshape([-1]), 0).reshape([]);
}
