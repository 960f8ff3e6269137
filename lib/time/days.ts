/** Days and times of day, on a clock that is never put forward or back. */

export const MICROS_A_DAY = 86_400_000_000n;
export const MS_A_DAY = 86_400_000;
/** The start of the year 10000, where ISO 8601 and most readers stop. */
export const END_OF_TIME = 2_932_897n * MICROS_A_DAY;

/** Days since 1970-01-01. A month or day beyond its range carries over. */
export function dayOf(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month, day) / MS_A_DAY;
}

/** 0 for Monday. */
export function weekdayOf(day: number): number {
  return ((day + 3) % 7 + 7) % 7;
}

/** The microseconds since the midnight before `time`. */
export function timeOfDay(time: bigint): bigint {
  return (time % MICROS_A_DAY + MICROS_A_DAY) % MICROS_A_DAY;
}

/** The day on which `time` falls, counted from 1970-01-01. */
export function dayAt(time: bigint): number {
  return Number((time - timeOfDay(time)) / MICROS_A_DAY);
}

/** A time as a `Date`, whose UTC getters give its year, month, weekday and hour. */
export function toDate(time: bigint): Date {
  const spareMicros = (time % 1000n + 1000n) % 1000n;
  const milliseconds = (time - spareMicros) / 1000n;
  return new Date(Number(milliseconds));
}
