/** Repeats of a generator that reads the calendar: the same draws in each, at its own times. */
import { bounds, Sym } from "../../graph/mod.ts";
import { lengthOf } from "../compose/lengths.ts";
import { frameOfPasses, joinPasses, startsOf } from "../compose/passes.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { type Fields, mapFields } from "../kinds.ts";

type Made = Sym | Fields;

/** Normal draws depend on the steps asked for, so bands wait until a row would take this many. */
const MOST_STEPS = 2 ** 20;
/** The ratio of the longest period to the shortest, among rows that are made together. */
const BAND = 8;

/**
 * Fills `at` with copies of what `generator` gives in `once`, one every `period` (int64 `[rows]`)
 * steps. Each row pays for as many copies as the shortest period needs, with room for the longest,
 * so periods that are far apart are made in bands.
 */
export function copies(
  generator: Generator<"sequence" | "timeseries">,
  once: Frame,
  period: Sym,
  at: Frame,
  mostSteps = MOST_STEPS,
): Made {
  const [shortest, longest] = bounds(period);
  const passes = { count: Math.ceil(at.steps / shortest), period, alike: true };
  const limit = BAND * shortest;
  if (longest > 2 * limit && passes.count * once.steps > mostSteps) {
    const isShort = period.le(limit);
    const shortPeriod = period.minimum(limit);
    const shortOnce = once.when(isShort).with({ shape: [limit], length: shortPeriod });
    const short = copies(generator, shortOnce, shortPeriod, at, 0);
    const long = copies(generator, once.when(isShort.not()), period.maximum(limit + 1), at, 0);
    const pick = (x: Sym, y: Sym): Sym => isShort.toRank(x.rank).where(x, y);
    if (short instanceof Sym) return pick(short, long as Sym);
    return mapFields(short, (x, name) => pick(x, (long as Fields).get(name)!));
  }
  const isUsed = startsOf(passes).lt(lengthOf(at).toRank(2)).reshape([-1]);
  const made = frameOfPasses(once, passes, at).when(isUsed).of(generator);
  const join = (x: Sym): Sym => joinPasses(x, passes, at);
  return made instanceof Sym ? join(made) : mapFields(made, join);
}
