/** Times as ISO 8601. */
import { calendarOf, MICROS_A_DAY, toDate } from "../../time/calendar.ts";
import type { Time } from "../table/mod.ts";

const SECOND = 1_000_000n;
const TWO = Array.from({ length: 100 }, (_, i) => String(i).padStart(2, "0"));

/** This is several times faster than `toISOString`. */
function dayText(date: Date): string {
  const year = date.getUTCFullYear();
  const century = TWO[Math.floor(year / 100)];
  return `${century}${TWO[year % 100]}-${TWO[date.getUTCMonth() + 1]}-${TWO[date.getUTCDate()]}`;
}

function clockText(date: Date): string {
  return `${TWO[date.getUTCHours()]}:${TWO[date.getUTCMinutes()]}:${TWO[date.getUTCSeconds()]}`;
}

/** Seconds appear only in the offsets of local mean time. */
function offsetText(offset: bigint): string {
  const clock = clockText(toDate(offset < 0n ? -offset : offset));
  return (offset < 0n ? "-" : "+") + clock.replace(/:00$/, "");
}

/** Prints a column's values, with microseconds throughout if it is known that some need them. */
export function timeFormat(
  { zone, dateOnly, fractions }: Time,
): (value: number | bigint) => string {
  if (dateOnly) return (day) => dayText(toDate(BigInt(day) * MICROS_A_DAY));
  const wallText = (time: bigint): string => {
    const date = toDate(time);
    const micros = (time % SECOND + SECOND) % SECOND;
    const fraction = fractions || micros ? `.${String(micros).padStart(6, "0")}` : "";
    return `${dayText(date)}T${clockText(date)}${fraction}`;
  };
  if (zone === undefined) return (time) => wallText(time as bigint);
  if (zone === "UTC") return (time) => `${wallText(time as bigint)}Z`;
  const calendar = calendarOf({ kind: "micros", zone });
  return (time) => {
    const offset = calendar.offset(time as bigint);
    return wallText(time as bigint + offset) + offsetText(offset);
  };
}
