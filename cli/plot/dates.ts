/** Ticks at round times of the wall clock. All times are microseconds since 1970. */
import type { Offset } from "./panel.ts";

const SECOND = 1e6;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const MONTH = 30.436875 * DAY;
const YEAR = 12 * MONTH;
const FIRST_MONDAY = 4 * DAY;

/** The distances that ticks may have, from the least. */
const SPACINGS = [
  ...[1, 10, 100, 1e3, 1e4, 1e5].flatMap((unit) => [unit, 2 * unit, 5 * unit]),
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 4, 7, 14].map((count) => count * DAY),
  ...[1, 2, 3, 6].map((count) => count * MONTH),
  ...[1, 10, 100, 1000].flatMap((unit) => [1, 2, 5].map((count) => count * unit * YEAR)),
];

function dateOf(wall: number): Date {
  return new Date(Math.floor(wall / 1000));
}

/** The round readings of a clock from `low` to `high`, and perhaps one before. */
function roundTimes(low: number, high: number, spacing: number): number[] {
  const months = Math.round(spacing / MONTH);
  const origin = spacing % (7 * DAY) === 0 ? FIRST_MONDAY : 0;
  const start = dateOf(low);
  const inMonths = spacing >= MONTH;
  const first = inMonths
    ? Math.floor((start.getUTCFullYear() * 12 + start.getUTCMonth()) / months)
    : Math.floor((low - origin) / spacing);
  const timeOf = (n: number): number =>
    inMonths ? new Date(0).setUTCFullYear(0, n * months, 1) * 1000 : origin + n * spacing;
  const count = Math.ceil((high - low) / spacing) + 2;
  return Array.from({ length: count }, (_, i) => timeOf(first + i)).filter((time) => time <= high);
}

/** The date and the time of day, as finely as `spacing` needs. */
function spell(wall: number, spacing: number): [date: string, clock: string] {
  const [date, time] = dateOf(wall).toISOString().split("T");
  if (spacing >= YEAR) return [date.slice(0, -6), ""];
  if (spacing >= MONTH) return [date.slice(0, -3), ""];
  if (spacing >= DAY) return [date, ""];
  if (spacing >= SECOND) return [date, time.slice(0, spacing >= MINUTE ? 5 : 8)];
  const micros = String((wall % SECOND + SECOND) % SECOND).padStart(6, "0");
  const digits = 6 - Math.floor(Math.log10(spacing));
  return [date, `${time.slice(0, 8)}.${micros.slice(0, digits)}`];
}

/** At most about `count` ticks. The first has its date, and so has the first of each later day. */
export function dateTicks(
  [low, high]: readonly [number, number],
  count: number,
  offset: Offset,
): { time: number; label: string }[] {
  const fitting = (spacing: number): boolean => (high - low) / spacing <= count;
  const spacing = SPACINGS.find(fitting) ?? SPACINGS.at(-1)!;
  // When the clocks go back a reading comes twice, and when they go forward some never come.
  const offsets = new Set([low, high].map(offset));
  const instantsOf = (wall: number): number[] => {
    const near = wall - offset(wall - offset(wall));
    if (spacing >= DAY) return [near];
    return [...offsets].map((ahead) => wall - ahead).filter((time) => time + offset(time) === wall);
  };
  const ticks = [...offsets].flatMap((ahead) => roundTimes(low + ahead, high + ahead, spacing))
    .flatMap((wall) => instantsOf(wall).map((time) => [time, wall] as const))
    .filter(([time]) => time >= low && time <= high)
    .sort(([a], [b]) => a - b);
  let lastDate: string | undefined;
  return [...new Map(ticks)].map(([time, wall]) => {
    const [date, clock] = spell(wall, spacing);
    const isNew = date !== lastDate;
    lastDate = date;
    if (!clock || (isNew && clock === "00:00")) return { time, label: date };
    return { time, label: isNew ? `${date} ${clock}` : clock };
  });
}
