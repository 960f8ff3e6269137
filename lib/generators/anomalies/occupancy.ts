/**
 * Marked steps as running totals, int32 `[rows, lanes, steps + 1]`, so that two values tell whether
 * a stretch holds any. A lane is a channel, or all of them where no anomaly names one.
 */
import { concat, full, iota, type Sym } from "../../graph/mod.ts";
import type { Wishes } from "./wishes.ts";

/** The totals of `flags`, which is bool `[rows, steps, channels]`. */
export function totalsOf(flags: Sym, lanes: number): Sym {
  const marks = flags.cast("int32");
  const byLane = (lanes < marks.shape[2] ? marks.max(2) : marks).moveAxis(1, 2);
  return concat([full(byLane.shape.with(2, 1), 0, "int32"), byLane.cumsum(2)], 2);
}

/** int32 `[rows, lanes, anomalies]`: 1 in the lanes of each `channel`. */
export function lanesOf(totals: Sym, channel: Sym): Sym {
  const own = channel.unsqueeze(1);
  return own.lt(0).or(iota(totals.shape[1], 1, 3).eq(own)).cast("int32");
}

/** bool `[rows, n]`: whether a step from `from` up to `to` is marked, in `channel` or in any. */
export function anyMarked(totals: Sym, from: Sym, to: Sym, channel?: Sym): Sym {
  const [, lanes, size] = totals.shape;
  const before = (step: Sym): Sym => totals.takeAlong(step.minimum(size - 1).unsqueeze(1), 2);
  const marks = before(to).sub(before(from));
  if (lanes === 1) return marks.squeeze(1).gt(0);
  const counted = channel ? marks.mul(lanesOf(totals, channel)) : marks;
  return counted.max(1).squeeze(1).gt(0);
}

/** `totals` with the steps of one anomaly marked, in the rows that have it. */
export function marked(totals: Sym, { present, length, channel }: Wishes, start: Sym): Sym {
  const steps = length.mul(present).cast("int32").unsqueeze(1).mul(lanesOf(totals, channel));
  const passed = iota(totals.shape[2], 2).cast("int32").sub(start.cast("int32").unsqueeze(1));
  return totals.add(passed.clamp(0, steps));
}
