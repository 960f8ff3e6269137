/** Seasons whose period differs from row to row. */
import type * as z from "zod";
import { iota, type Sym } from "../../graph/mod.ts";
import { seasonalSum } from "../../ops/lags.ts";
import { linearRecurrence } from "../../ops/recurrence.ts";
import { categorical } from "../../random/mod.ts";
import type { Frame } from "../frame.ts";
import { count } from "../params.ts";
import { table } from "../series.ts";
import type { Varying } from "../varying.ts";
import { drawnByDefault, type Draws, faded } from "./draws.ts";
import { delayed } from "./paths.ts";

const MAX_PERIOD = 2 ** 17;
/** Up to this many steps, float32 finds each one's cycle exactly. */
const MAX_SINGLE_STEPS = 2 ** 20;
/** The periods of the calendar, each with its odds. 1 is no season, and 0 stands for any other. */
const PERIODS = [
  [1, 21],
  [4, 15],
  [7, 6],
  [12, 22],
  [24, 23],
  [48, 3],
  [52, 3],
  [96, 2],
  [168, 1],
  [365, 1],
  [0, 3],
];

export function periodParameter(): z.ZodType<Varying | null> {
  return drawnByDefault(count.max(MAX_PERIOD), "the steps of a season, rounded down; 1 for none");
}

/** `[rows, 1]`: each row's period, a whole number. */
export function periodOf(draws: Draws, parameter: Varying | null): Sym {
  const { random, float } = draws.at;
  const choice = categorical(random.split("period"), [1], PERIODS.map(([, odds]) => odds));
  const usual = table(PERIODS.map(([period]) => period), [PERIODS.length]).take(choice, 0);
  const drawn = usual.gt(0).where(usual.cast(float), draws.logUniform("other period", 2, 200));
  return draws.givenOr("period", parameter, drawn, 1, MAX_PERIOD).floor();
}

/** Whole numbers as floats: the cycles that have passed at each step, and the steps since. */
export interface Cycles {
  readonly cycle: Sym;
  readonly phase: Sym;
}

function stepsUpTo(steps: number): Sym {
  return iota(steps, 1).cast(steps > MAX_SINGLE_STEPS ? "float64" : "float32");
}

/** The quotient and remainder of whole numbers that are floats, which is quicker than of integers. */
export function divided(steps: Sym, period: Sym | number): Cycles {
  const cycle = steps.add(0.5).div(period).floor();
  return { cycle, phase: steps.sub(cycle.mul(period)) };
}

/** The cycles of rows that start `offset` steps into one. */
export function cyclesOf(at: Frame, period: Sym, offset: Sym | number = 0): Cycles {
  return divided(stepsUpTo(at.steps).add(offset), period);
}

/**
 * x[t - period] + kept * x[t - 2 * period] + ..., where `kept` is 1 by default. The steps are put in
 * order of phase, where that is a recurrence of lag 1 whatever the period.
 */
export function pastSeasons(x: Sym, period: Sym, kept?: Sym): Sym {
  const time = stepsUpTo(x.shape[1]);
  const cycles = divided(time, period);
  // Every phase has `whole` steps, and the first `extra` phases have one more.
  const { cycle: whole, phase: extra } = divided(time.slice(1, -1).add(1), period);
  const first = cycles.phase.mul(whole).add(cycles.phase.minimum(extra));

  const isShort = time.ge(whole.add(1).mul(extra)).cast(whole.dtype);
  const runs = divided(time.sub(extra.mul(isShort)), whole.add(1).sub(isShort));
  const byPhase = x.takeAlong(runs.phase.mul(period).add(runs.cycle), 1);

  const sums = delayed(kept ? linearRecurrence(byPhase, kept) : seasonalSum(byPhase, 1));
  const ofOtherPhases = sums.takeAlong(first, 1);
  const left = kept ? ofOtherPhases.mul(faded(kept, cycles.cycle.cast(x.dtype))) : ofOtherPhases;
  return sums.takeAlong(first.add(cycles.cycle), 1).sub(left);
}
