/** Finds the seasons of lines, and their periods. */
import { iota, type Sym, topK } from "../../graph/mod.ts";
import { fourier } from "../../ops/fourier.ts";
import { calendarOf, MICROS_A_DAY } from "../../time/calendar.ts";
import type { Frame } from "../frame.ts";
import { meanOf, ratio, sumsBetween, type Support } from "./smooth.ts";

/** A day, a week and a year in days, each with the most steps that it is fitted over. */
const CYCLES = [[1, 86_400], [7, 2016], [365.25, 53]] as const;
/** A peak of the autocorrelation counts if it stands this many standard errors high. */
const SIGNIFICANT = 3.5;

/** The steps of a day, a week and a year, where the frame holds two and the trend is too slow. */
export function calendarPeriods({ trace, steps }: Frame): number[] {
  const stride = trace.loaded?.stride ?? 1;
  if (stride === 0) return [];
  const { wall } = calendarOf(trace.calendar);
  const daysTo = (step: number): number =>
    Number(wall(step * stride) - wall(0)) / Number(MICROS_A_DAY);
  return CYCLES.flatMap(([days, most]) => {
    const limit = Math.min(most, steps / 2);
    let period = 1;
    while (period <= limit && daysTo(period) < days * (days > 7 ? 0.99 : 1)) period += 1;
    const isWhole = period <= limit && daysTo(period) <= days * (days > 7 ? 1.01 : 1);
    return isWhole && period > 1 ? [period] : [];
  });
}

/** int64 `[lines, 1]`: the lag at which each line repeats best, or 1 where it does not repeat. */
export function foundPeriod(x: Sym, support: Support): Sym {
  const { observed, length } = support;
  const steps = x.shape[1];
  const lags = Math.floor(steps / 2) + 1;
  const size = 2 ** Math.ceil(Math.log2(steps + lags));
  const centered = observed.where(x.sub(meanOf(x, support)), 0);
  const unit = ratio(centered, centered.mul(centered).sum(1).sqrt()).cast("float32");
  const { re, im } = fourier({ re: unit }, size, size);
  const correlation = fourier({ re: re.mul(re).add(im.mul(im)) }, size, lags).re.div(size);

  // Over a whole period the correlation averages to 0. That of mere inertia only falls.
  const lag = iota(lags, 1);
  const rise = correlation.sub(correlation.cumsum(1).sub(1).div(lag.maximum(1)));
  const fits = lag.ge(2).and(lag.mul(2).le(length));
  const { values, indices } = topK(fits.where(rise.minimum(correlation), 0), 1, 1, true);
  const error = observed.sum(1).maximum(1).sqrt().reciprocal();
  return values.gt(error.mul(SIGNIFICANT).minimum(0.5)).where(indices, 1).within(1, steps);
}

/**
 * Fits the mean of each phase of `period` (int64 `[lines, 1]`), in lines that hold two periods. The
 * share of a fit that noise alone would give is taken off, so a season that is not there is 0.
 */
export function phaseMeans(support: Support, period: Sym): (x: Sym) => Sym {
  const { observed, length } = support;
  const steps = observed.shape[1];
  const own = period.minimum(length);
  const cycles = length.add(own).sub(1).quotient(own);

  // The steps are laid out phase by phase, so that the sum of each is over one stretch.
  const slot = iota(2 * steps, 1);
  const source = slot.fmod(cycles).mul(own).add(slot.quotient(cycles));
  const isReal = slot.lt(own.mul(cycles)).and(source.lt(length));
  const from = iota(steps, 1).fmod(own).mul(cycles).within(0, 2 * steps);
  const to = from.add(cycles).within(0, 2 * steps);
  const byPhase = (x: Sym): Sym => {
    const sorted = isReal.where(x.takeAlong(source.clamp(0, steps - 1), 1), 0);
    return sumsBetween(sorted, from, to);
  };
  const counts = byPhase(observed.cast("float64"));
  const phases = meanOf(ratio(observed.cast("float64"), counts), support).mul(observed.sum(1));
  const freedom = observed.sum(1).sub(phases);
  const applies = period.ge(2).and(period.mul(2).le(length)).and(freedom.gt(0.5));

  return (x) => {
    const centered = observed.where(x.sub(meanOf(x, support)), 0);
    const means = observed.where(ratio(byPhase(centered), counts), 0);
    const left = centered.sub(means);
    const ofNoise = ratio(left.mul(left).sum(1), freedom).mul(phases.sub(1));
    const kept = ratio(ofNoise, means.mul(means).sum(1)).neg().add(1).maximum(0);
    return means.mul(applies.where(kept, 0));
  };
}
