/**
 * Marked steps as running totals, int32 `[rows, lanes, steps + 1]`, so that two values tell whether
 * a stretch holds any. A lane is a channel, or all of them where no anomaly names one.
 */
import { concat, full, iota, type Sym } from "../../graph/mod.ts";
import { any } from "./flags.ts";
import type { Wishes } from "./wishes.ts";

/** The totals of `flags`, which is bool `[rows, steps, channels]`. Alike channels share a lane. */
export function totalsOf(flags: Sym, lanes: number): Sym {
  const alike = flags.compact().shape[2] === 1;
  const distinct = alike ? flags.slice(2, 0, 1) : flags;
  const marks = (lanes < distinct.shape[2] ? any(distinct, 2) : distinct).cast("int32");
  const byLane = marks.moveAxis(1, 2);
  return concat([full(byLane.shape.with(2, 1), 0, "int32"), byLane.cumsum(2)], 2);
}

/** int32 `[rows, lanes, anomalies]`: 1 in the lanes of each `channel`. */
export function lanesOf(totals: Sym, channel: Sym): Sym {
  const own = channel.unsqueeze(1);
  return own.lt(0).or(iota(totals.shape[1], 1, 3).eq(own)).cast("int32");
}

/** int32 `[rows, lanes, n]`: how many steps from `from` up to `to` are marked. */
export function marksIn(totals: Sym, from: Sym, to: Sym): Sym {
  const last = totals.shape[2] - 1;
  const before = (step: Sym): Sym => totals.takeAlong(step.minimum(last).unsqueeze(1), 2);
  return before(to).sub(before(from));
}

/** bool `[rows, n]`: whether there are any `marks`, in `channel` or in any. */
export function anyIn(marks: Sym, channel?: Sym): Sym {
  if (marks.shape[1] === 1) return marks.squeeze(1).gt(0);
  const counted = channel ? marks.mul(lanesOf(marks, channel)) : marks;
  return counted.max(1).squeeze(1).gt(0);
}

/** bool `[rows, n]`: whether a step from `from` up to `to` is marked in `channel`. */
export function anyMarked(totals: Sym, from: Sym, to: Sym, channel: Sym): Sym {
  return anyIn(marksIn(totals, from, to), channel);
}

/** `totals` with the steps of one anomaly marked, in the rows that have it. */
export function marked(totals: Sym, { present, length, channel }: Wishes, start: Sym): Sym {
  const steps = length.mul(present).cast("int32").unsqueeze(1).mul(lanesOf(totals, channel));
  const passed = iota(totals.shape[2], 2).cast("int32").sub(start.cast("int32").unsqueeze(1));
  return totals.add(passed.clamp(0, steps));
}
