/** The run key `freq`, as pandas spells it. */
import { didYouMean, InputError } from "../errors.ts";
import { dayAt, dayOf, END_OF_TIME, MICROS_A_DAY, timeOfDay, weekdayOf } from "./days.ts";

export interface Frequency {
  /** Whether it counts time as it passes. The others follow the wall clock through its changes. */
  readonly isAbsolute: boolean;
  /** The time of each step. Step 0 is the first time at or after `start` that it allows. */
  from(start: bigint): (step: number) => bigint;
}

const SPANS: Readonly<Record<string, number>> = {
  d: 86_400e6,
  h: 3600e6,
  min: 60e6,
  t: 60e6,
  s: 1e6,
  ms: 1e3,
  l: 1e3,
  us: 1,
  u: 1,
};
export const WEEKDAYS = ["MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"];
export const MONTHS = [
  "JAN",
  "FEB",
  "MAR",
  "APR",
  "MAY",
  "JUN",
  "JUL",
  "AUG",
  "SEP",
  "OCT",
  "NOV",
  "DEC",
];
const MONTHS_APART: Readonly<Record<string, number>> = { M: 1, Q: 3, Y: 12, A: 12 };
const ALIASES = ["us", "ms", "s", "min", "h", "D", "B", "W", "MS", "ME", "QS", "QE", "YS", "YE"];
const RARER_ALIASES = ["bh", "SMS", "SME", "WOM-1MON"];

/** Days that a frequency allows, numbered in order, and about how many days lie between two. */
interface Grid {
  readonly spacing: number;
  day(index: number): number;
}

const BUSINESS_DAYS: Grid = {
  spacing: 7 / 5,
  day: (index) => index + 2 * Math.floor(index / 5) - 3,
};
const DAYS_A_MONTH = 365.25 / 12;
const MICROS_AN_HOUR = 3_600_000_000n;
/** Business hours are the eight from 09:00. */
const OPENING_HOUR = 9;
const OPEN_HOURS = 8;

/** The microseconds in a fixed frequency such as `15min`, `1.5h` or `1h30min`. */
function parseSpan(freq: string): number | undefined {
  // `MS` is the start of a month.
  if (!/^((\d+(\.\d+)?)?[a-z]+)(\d+[a-z]+)*$/i.test(freq) || /M[Ss]/.test(freq)) return undefined;
  let span = 0;
  for (const [, count, unit] of freq.toLowerCase().matchAll(/([\d.]*)([a-z]+)/g)) {
    span += Number(count || 1) * (Object.hasOwn(SPANS, unit) ? SPANS[unit] : NaN);
  }
  const whole = Math.round(span);
  return whole > 0 && whole < 1e18 && Math.abs(span - whole) < 1e-3 ? whole : undefined;
}

function weekly(alias: string): Grid | undefined {
  const [matched, name = "SUN"] = /^W(?:-(\w+))?$/.exec(alias) ?? [];
  const weekday = WEEKDAYS.indexOf(name);
  if (!matched || weekday < 0) return undefined;
  return { spacing: 7, day: (index) => 7 * index + weekday - 3 };
}

/** `WOM-3FRI` is the third Friday of each month. */
function weekOfMonth(alias: string): Grid | undefined {
  const [, week, name] = /^WOM-([1-4])(\w+)$/.exec(alias) ?? [];
  const weekday = WEEKDAYS.indexOf(name);
  if (weekday < 0) return undefined;
  return {
    spacing: DAYS_A_MONTH,
    day(index) {
      const earliest = dayOf(1970, index, 7 * Number(week) - 6);
      return earliest + (weekday - weekdayOf(earliest) + 7) % 7;
    },
  };
}

/** The 15th, or the day that is named, and the first or the last day of each month. */
function semiMonthly(alias: string): Grid | undefined {
  const [matched, edge, digits = "15"] = /^SM([SE]?)(?:-(\d+))?$/.exec(alias) ?? [];
  const middle = Number(digits);
  const first = edge === "S";
  if (!matched || middle < (first ? 2 : 1) || middle > 27) return undefined;
  return {
    spacing: DAYS_A_MONTH / 2,
    day(index) {
      const month = Math.floor(index / 2);
      // Day 0 is the last of the month before.
      return dayOf(1970, month, index % 2 ? middle : Number(first));
    },
  };
}

/** The first or last day, or weekday, of each month, quarter or year. */
function monthly(alias: string): Grid | undefined {
  const [, business, unit, edge, month] = /^(B?)([MQYA])([SE]?)(?:-(\w+))?$/.exec(alias) ?? [];
  const first = edge === "S";
  const anchor = MONTHS.indexOf(month ?? (first ? "JAN" : "DEC"));
  if (!unit || anchor < 0 || (unit === "M" && month)) return undefined;
  return {
    spacing: MONTHS_APART[unit] * DAYS_A_MONTH,
    day(index) {
      const months = index * MONTHS_APART[unit] + anchor;
      let day = first ? dayOf(1970, months, 1) : dayOf(1970, months + 1, 0);
      while (business && weekdayOf(day) > 4) day += first ? 1 : -1;
      return day;
    },
  };
}

function parseGrid(alias: string): Grid | undefined {
  if (alias === "B") return BUSINESS_DAYS;
  return weekly(alias) ?? weekOfMonth(alias) ?? semiMonthly(alias) ?? monthly(alias);
}

/** The number of the grid's first day that is not before `day`. */
function indexFrom(grid: Grid, day: number): number {
  let index = Math.floor(day / grid.spacing);
  while (grid.day(index) >= day) index--;
  while (grid.day(index) < day) index++;
  return index;
}

function timeOn(day: number, sinceMidnight: bigint): bigint {
  return Number.isFinite(day) ? BigInt(day) * MICROS_A_DAY + sinceMidnight : END_OF_TIME;
}

function gridSteps(grid: Grid, count: number, start: bigint): (step: number) => bigint {
  const first = indexFrom(grid, dayAt(start));
  const sinceMidnight = timeOfDay(start);
  return (step) => timeOn(grid.day(first + step * count), sinceMidnight);
}

function businessHours(count: number, start: bigint): (step: number) => bigint {
  const firstDay = indexFrom(BUSINESS_DAYS, dayAt(start));
  const sinceOpening = timeOfDay(start) - BigInt(OPENING_HOUR) * MICROS_AN_HOUR;
  const wholeDay = BigInt(OPEN_HOURS) * MICROS_AN_HOUR;
  const hasOpened = BUSINESS_DAYS.day(firstDay) === dayAt(start) && sinceOpening >= 0n;
  const untilClosing = sinceOpening < wholeDay ? sinceOpening : wholeDay;
  const worked = hasOpened ? untilClosing : 0n;
  const firstHour = firstDay * OPEN_HOURS + Number(worked / MICROS_AN_HOUR);
  // Closing time is a business hour only as a start.
  const startsAtClosing = hasOpened && sinceOpening === wholeDay;
  return (step) => {
    if (step === 0 && startsAtClosing) return start;
    const hours = firstHour + step * count;
    if (!Number.isSafeInteger(hours)) return END_OF_TIME;
    const days = Math.floor(hours / OPEN_HOURS);
    const hour = BigInt(OPENING_HOUR + hours - days * OPEN_HOURS);
    return timeOn(BUSINESS_DAYS.day(days), hour * MICROS_AN_HOUR + worked % MICROS_AN_HOUR);
  };
}

function hintFor(alias: string): string {
  if (/^WOM/i.test(alias)) return "name a week from 1 to 4 and a weekday, as in WOM-3FRI";
  if (/^SM[SE]?-/i.test(alias)) return "SMS takes a day from 2 to 27, and SME one from 1 to 27";
  const known = [...ALIASES, ...RARER_ALIASES];
  const guess = alias.length > 2 ? didYouMean(alias, known) : undefined;
  return guess ?? `use one of ${known.join(", ")}, as in 15min, 2h, W-MON or QE-NOV`;
}

export function parseFrequency(freq: string): Frequency {
  const span = parseSpan(freq);
  if (span) {
    const length = BigInt(span);
    const countsDays = /d/i.test(freq) && length % MICROS_A_DAY === 0n;
    return { isAbsolute: !countsDays, from: (start) => (step) => start + BigInt(step) * length };
  }
  const [, digits, alias] = /^(\d*)(.*)$/s.exec(freq)!;
  const count = Number(digits || 1);
  if (count > 0 && alias.toLowerCase() === "bh") {
    return { isAbsolute: false, from: (start) => businessHours(count, start) };
  }
  // A lone `m` means minutes to some and months to others.
  const grid = alias === "m" ? undefined : parseGrid(alias.toUpperCase());
  if (!grid || count === 0) {
    throw new InputError(`"${freq}" is not a frequency`, { key: ["freq"], hint: hintFor(alias) });
  }
  return { isAbsolute: false, from: (start) => gridSteps(grid, count, start) };
}
