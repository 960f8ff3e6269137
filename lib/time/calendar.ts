/** The times of a series' steps, from a `start` and a `freq` as pandas spells them. */
import { didYouMean, InputError } from "../errors.ts";

/** Times are microseconds since 1970-01-01 00:00, with no leap seconds and no daylight saving. */
export interface Calendar {
  /** Whether `start` named an offset from UTC. Times are then in UTC, and otherwise wall-clock. */
  readonly zoned: boolean;
  /** The name of its time zone, where it has one. A `start` with a mere offset has none. */
  readonly zone?: string;
  /** The microseconds by which the clocks of `zone` are ahead of UTC at `time`; else 0. */
  offset(time: bigint): bigint;
  /** The time of a step. Step 0 is the first time at or after `start` that `freq` allows. */
  at(step: number): bigint;
  /** What the clock that seasons follow shows at a step, counted as if it were UTC. */
  wall(step: number): bigint;
}

/** A calendar as plain data. A step on it is called a place, and may be negative. */
export type CalendarSpec =
  /** The run keys of these names. */
  | { readonly kind: "range"; readonly start?: string; readonly freq?: string }
  /** Place `i` is at `times[i]`, which ascend. Beyond them, the nearest gap repeats. */
  | { readonly kind: "list"; readonly times: BigInt64Array; readonly zone?: string }
  /** A place is its own time. */
  | { readonly kind: "micros"; readonly zone?: string };

export const MICROS_A_DAY = 86_400_000_000n;
const MS_A_DAY = 86_400_000;
/** The start of the year 10000, where ISO 8601 and most readers stop. */
export const END_OF_TIME = 2_932_897n * MICROS_A_DAY;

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
const WEEKDAYS = ["MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"];
const MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];
const MONTHS_APART: Readonly<Record<string, number>> = { M: 1, Q: 3, Y: 12, A: 12 };
const ALIASES = ["us", "ms", "s", "min", "h", "D", "B", "W", "MS", "ME", "QS", "QE", "YS", "YE"];

/** Days that a frequency allows, numbered in order, and about how many days lie between two. */
interface Grid {
  readonly spacing: number;
  day(index: number): number;
}

/** Days since 1970-01-01. A month or day beyond its range carries over. */
function dayOf(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month, day) / MS_A_DAY;
}

/** 0 for Monday. */
function weekdayOf(day: number): number {
  return ((day + 3) % 7 + 7) % 7;
}

/** A date, of which only the year is needed, then perhaps a time of day and an offset from UTC. */
const START =
  /^(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[T ](\d\d?)(?::(\d\d)(?::(\d\d)(?:\.(\d{1,6})0*)?)?)? ?(Z|UTC|([+-])(\d\d):?(\d\d)?)?)?)?)?$/;

/** A wall-clock time, and the minutes by which it is ahead of UTC if it says so. */
function parseStart(start: string): { time: bigint; offset?: number } {
  const dashed = start.trim().replace(/^(\d{4})\/?(\d\d)\/?(\d\d)\b/, "$1-$2-$3");
  const match = START.exec(dashed);
  const part = (group: number, absent = 0): number => Number(match?.[group] ?? absent);
  const year = part(1);
  const month = part(2, 1);
  const day = dayOf(year, month - 1, part(3, 1));
  const hours = part(4);
  const minutes = part(5);
  const seconds = part(6);
  const offsetHours = part(10);
  const offsetMinutes = part(11);
  const staysInMonth = new Date(day * MS_A_DAY).getUTCMonth() === month - 1;
  const realDate = year > 0 && month <= 12 && staysInMonth;
  const realTime = hours < 24 && minutes < 60 && seconds < 60;
  const realOffset = offsetHours < 24 && offsetMinutes < 60;
  if (!match || !realDate || !realTime || !realOffset) {
    throw new InputError(`"${start}" is not a date`, {
      key: ["start"],
      hint: "write it as 2024-01-31, 2024-01-31T09:30:00 or 2024-01-31T09:30:00+01:00",
    });
  }
  const [fraction = "", zone, sign] = match.slice(7);
  const offset = (sign === "-" ? -1 : 1) * (offsetHours * 60 + offsetMinutes);
  const secondOfDay = (hours * 60 + minutes) * 60 + seconds;
  const micros = BigInt(secondOfDay * 1e6 + Number(fraction.padEnd(6, "0")));
  return { time: BigInt(day) * MICROS_A_DAY + micros, offset: zone ? offset : undefined };
}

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

function parseGrid(alias: string): Grid | undefined {
  if (alias === "B") {
    return { spacing: 7 / 5, day: (index) => index + 2 * Math.floor(index / 5) - 3 };
  }
  const [, weekly, weekday = "SUN"] = /^(W)(?:-(\w+))?$/.exec(alias) ?? [];
  if (weekly && WEEKDAYS.includes(weekday)) {
    return { spacing: 7, day: (index) => 7 * index + WEEKDAYS.indexOf(weekday) - 3 };
  }
  const [, business, unit, edge, month] = /^(B?)([MQYA])([SE]?)(?:-(\w+))?$/.exec(alias) ?? [];
  const first = edge === "S";
  const anchor = MONTHS.indexOf(month ?? (first ? "JAN" : "DEC"));
  if (!unit || anchor < 0 || (unit === "M" && month)) return undefined;
  return {
    spacing: MONTHS_APART[unit] * 365.25 / 12,
    day(index) {
      const months = index * MONTHS_APART[unit] + anchor;
      let day = first ? dayOf(1970, months, 1) : dayOf(1970, months + 1, 0);
      while (business && weekdayOf(day) > 4) day += first ? 1 : -1;
      return day;
    },
  };
}

/** The wall-clock time of each step, from the wall-clock time `start`. */
function parseSteps(start: bigint, freq: string): (step: number) => bigint {
  const span = parseSpan(freq);
  if (span) return (step) => start + BigInt(step) * BigInt(span);

  const [, digits, alias] = /^(\d*)(.*)$/s.exec(freq)!;
  const count = Number(digits || 1);
  // A lone `m` means minutes to some and months to others.
  const grid = alias === "m" ? undefined : parseGrid(alias.toUpperCase());
  if (!grid || count === 0) {
    const guess = alias.length > 2 ? didYouMean(alias, ALIASES) : undefined;
    throw new InputError(`"${freq}" is not a frequency`, {
      key: ["freq"],
      hint: guess ?? `use one of ${ALIASES.join(", ")}, as in 15min, 2h, W-MON or QE-NOV`,
    });
  }
  const timeOfDay = (start % MICROS_A_DAY + MICROS_A_DAY) % MICROS_A_DAY;
  const startDay = Number((start - timeOfDay) / MICROS_A_DAY);
  let first = Math.floor(startDay / grid.spacing);
  while (grid.day(first) >= startDay) first--;
  while (grid.day(first) < startDay) first++;
  return (step) => {
    const day = grid.day(first + step * count);
    return Number.isFinite(day) ? BigInt(day) * MICROS_A_DAY + timeOfDay : END_OF_TIME;
  };
}

/**
 * The calendar of `pandas.date_range(start, freq=freq)`. Either may be left out: a series then
 * starts on 2000-01-01, or is daily. Throws an `InputError` that names the key at fault.
 */
export function parseCalendar(start = "2000-01-01", freq = "D"): Calendar {
  const { time, offset } = parseStart(start);
  const local = parseSteps(time, freq.trim());
  const shift = BigInt(offset ?? 0) * 60_000_000n;
  const at = (step: number): bigint => local(step) - shift;
  return { zoned: offset !== undefined, offset: () => 0n, at, wall: at };
}

function listed(times: BigInt64Array): (place: number) => bigint {
  const last = times.length - 1;
  return (place) => {
    const nearest = Math.min(last, Math.max(0, place));
    if (place === nearest || last === 0) return times[nearest];
    const gap = place < 0 ? times[1] - times[0] : times[last] - times[last - 1];
    return times[nearest] + BigInt(place - nearest) * gap;
  };
}

export function calendarOf(spec: CalendarSpec): Calendar {
  if (spec.kind === "range") return parseCalendar(spec.start, spec.freq);
  const at = spec.kind === "list" ? listed(spec.times) : BigInt;
  const { zone } = spec;
  const offset = (time: bigint): bigint => {
    if (zone === undefined) return 0n;
    return BigInt(new Temporal.ZonedDateTime(time * 1000n, zone).offsetNanoseconds / 1000);
  };
  return { zoned: zone !== undefined, zone, offset, at, wall: at };
}

/** A time as a `Date`, whose UTC getters give its year, month, weekday and hour. */
export function toDate(time: bigint): Date {
  const spareMicros = (time % 1000n + 1000n) % 1000n;
  const milliseconds = (time - spareMicros) / 1000n;
  return new Date(Number(milliseconds));
}
