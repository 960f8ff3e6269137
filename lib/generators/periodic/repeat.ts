import { bounds, knownValue, type Sym } from "../../graph/mod.ts";
import type { Frame } from "../frame.ts";

/** Steps of a period that lie past the end of the sequence are still made, up to this many. */
const MAX_UNSEEN = 2 ** 16;

/** How to make one period, and how to repeat what was made to the frame's length. */
export interface Repetition {
  readonly once: Frame;
  repeat(x: Sym): Sym;
}

/** `period` is a number, or int64 `[rows]`; it must be at least 1. */
export function repetition(at: Frame, period: number | Sym): Repetition {
  const fixed = typeof period === "number" ? period : knownValue(period);
  const longest = fixed ?? bounds(period as Sym)[1];
  // A generator such as Sort needs the whole period to give its start, if that can be afforded.
  const steps = longest <= at.steps + MAX_UNSEEN ? Math.max(1, longest) : at.steps;
  if (fixed !== undefined) {
    return { once: at.with({ shape: [steps] }), repeat: (x) => x.cycle(1, at.steps) };
  }
  const length = (period as Sym).clamp(1, steps);
  const index = at.time().fmod(length.toRank(2));
  return {
    once: at.with({ shape: [steps], length }),
    repeat: (x) => x.takeAlong(index.toRank(x.rank), 1),
  };
}
