/** The parts of a date, from int64 minutes since 1970 on the wall clock. */
import type { Sym } from "../graph/mod.ts";
import { floorDivide, remainder } from "../ops/arithmetic.ts";

const MINUTES_A_DAY = 1440;
/** From 1 March of the year 0 to 1970. A year that starts in March has its leap day last. */
const DAYS_BEFORE_1970 = 719_468;
const DAYS_IN_400_YEARS = 146_097;

/** The days from 1 March of the year 0 to that of `year`. */
function daysBefore(year: Sym): Sym {
  return year.mul(365).add(year.quotient(4)).sub(year.quotient(100)).add(year.quotient(400));
}

export type DatePart = "minute" | "hour" | "weekday" | "day" | "month" | "year" | "dayofyear";

export function datePartsOf(minutes: Sym): Record<DatePart, Sym> {
  const ofDay = remainder(minutes, MINUTES_A_DAY);
  const days = floorDivide(minutes, MINUTES_A_DAY).add(DAYS_BEFORE_1970);
  // Years of the average length give the right one, or the one after it.
  const guess = days.add(2).mul(400).quotient(DAYS_IN_400_YEARS);
  const marchYear = guess.sub(daysBefore(guess).gt(days));
  const sinceMarch = days.sub(daysBefore(marchYear));
  // From March on, every five months have 153 days.
  const months = sinceMarch.mul(5).add(2).quotient(153);
  const year = marchYear.add(months.ge(10));
  const newYear = daysBefore(year.sub(1)).add(306);
  return {
    minute: ofDay.fmod(60).within(0, 59),
    hour: ofDay.quotient(60).within(0, 23),
    weekday: days.add(2).fmod(7).within(0, 6),
    day: sinceMarch.sub(months.mul(153).add(2).quotient(5)).add(1).within(1, 31),
    month: months.add(2).fmod(12).add(1).within(1, 12),
    year: year.within(0, 9999),
    dayofyear: days.sub(newYear).add(1).within(1, 366),
  };
}
