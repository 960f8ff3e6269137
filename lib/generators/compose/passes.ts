/** A series that is made as several passes side by side, which are then put end to end. */
import { iota, knownValue, type Sym } from "../../graph/mod.ts";
import type { Frame } from "../frame.ts";
import { stepsAt } from "./lengths.ts";

export interface Passes {
  readonly count: number;
  /** int64 `[rows]`: the steps from the start of one to the start of the next. */
  readonly period: Sym;
  /** Whether they have the same draws. */
  readonly alike?: boolean;
}

/** int64 `[rows, count]`: the step at which each pass starts. It may be past the end. */
export function startsOf({ count, period }: Passes): Sym {
  return period.toRank(2).mul(iota(count, 1));
}

/** The frame of all the passes that fill `at`, where `one` is that of the first. */
export function frameOfPasses(one: Frame, passes: Passes, at: Frame): Frame {
  const starts = startsOf(passes).minimum(at.steps).reshape([-1, 1]);
  return one.inPasses(passes.count, passes.alike).landingOn((steps) => steps.add(starts));
}

/** What was `made` in `frameOfPasses`, as the steps of `at`. */
export function joinPasses(made: Sym, { count, period }: Passes, at: Frame): Sym {
  const [, room, ...features] = made.shape;
  const joined = made.reshape([at.rows, count * room, ...features]);
  if (knownValue(period) === room && count * room >= at.steps) return joined.slice(1, 0, at.steps);
  const each = period.toRank(2);
  const pass = at.time().quotient(each);
  const stepInPass = at.time().fmod(each);
  return stepsAt(joined, pass.mul(room).add(stepInPass));
}
