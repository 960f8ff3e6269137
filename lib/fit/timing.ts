/** When a file's steps are: the config's `start` and `freq`, and the calendar's cycles. */
import type { SeriesFile } from "../formats/series/mod.ts";
import { type Calendar, calendarOf } from "../time/calendar.ts";
import { toDate } from "../time/days.ts";
import { inferCalendar } from "../time/infer.ts";
import { spellStart } from "../time/start.ts";
import { Zone } from "../time/zone.ts";
import type { CycleName } from "./model.ts";
import { mapRows, median, range, type Rows } from "./numbers.ts";

const DAY = 86_400e6;
const SPANS = { daily: DAY, weekly: 7 * DAY, yearly: 365.25 * DAY } as const;
/** As in `datagen.YearlySeasonality`, a date has one place in every year. */
const MONTH_DAYS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/** A cycle is told from a trend only if about two have passed. */
const LEAST_CYCLES = 1.9;

export interface Cycle {
  readonly name: CycleName;
  /** In steps. */
  readonly period: number;
  /** The share of the cycle that has passed at each step of the sample. */
  readonly phases: Rows;
}

export interface Timing {
  readonly timeName?: string;
  readonly dates?: { readonly start: string; readonly freq: string };
  /** Set where the times are mere numbers. */
  readonly numbers?: { readonly first: number; readonly step: number };
  readonly cycles: readonly Cycle[];
  readonly shortfalls: readonly string[];
}

function phaseOf(name: CycleName, wall: number): number {
  const share = (time: number, span: number): number => (time % span + span) % span / span;
  if (name === "daily") return share(wall, DAY);
  // 1970 began on a Thursday.
  if (name === "weekly") return share(wall + 3 * DAY, SPANS.weekly);
  const date = toDate(BigInt(wall));
  const month = date.getUTCMonth();
  return (month + (date.getUTCDate() - 1 + share(wall, DAY)) / MONTH_DAYS[month]) / 12;
}

function cyclesOf(calendar: Calendar, places: Rows): Cycle[] {
  const walls = mapRows(places, (place) => Number(calendar.wall(place)));
  const longest = walls.reduce((a, b) => b.length > a.length ? b : a);
  const span = longest.at(-1)! - longest[0];
  const pace = span / (longest.length - 1);
  return (["daily", "weekly", "yearly"] as const).flatMap((name) => {
    const steps = SPANS[name] / pace;
    if (!(steps > 1.9 && span + pace >= LEAST_CYCLES * SPANS[name])) return [];
    const isWhole = Math.abs(steps / Math.round(steps) - 1) < 0.002 || steps < 30;
    const period = isWhole ? Math.round(steps) : steps;
    return [{ name, period, phases: mapRows(walls, (wall) => phaseOf(name, wall)) }];
  });
}

/** A fixed span near `micros`, in the largest unit that suits. */
function freqNear(micros: number): string {
  const units = [["D", DAY], ["h", 3600e6], ["min", 60e6], ["s", 1e6], ["ms", 1e3]] as const;
  const fits = (size: number): boolean =>
    Math.abs(Math.round(micros / size) * size / micros - 1) < 0.05;
  const [unit, size] = units.find(([, size]) => fits(size)) ?? ["us", 1];
  return `${Math.max(1, Math.round(micros / size))}${unit}`;
}

function datesOf(
  { axis }: SeriesFile,
  calendar: Calendar,
  first: number,
  pace: number,
): Timing["dates"] {
  const zone = calendar.zone === undefined ? undefined : new Zone(calendar.zone);
  const start = spellStart(calendar.at(first), zone).replace(/T00:00:00$/, "");
  if (axis.stride === 0) return { start, freq: freqNear(pace) };
  const own = axis.calendar?.kind === "range" && axis.stride === 1 ? axis.calendar.freq : undefined;
  const times = BigInt64Array.from(range(64), (i) => calendar.at(first + i * axis.stride));
  return { start, freq: own ?? inferCalendar(times, calendar.zone)!.calendar.freq };
}

/** `places` are those of the sampled series. */
export function timingOf(file: SeriesFile, places: Rows): Timing {
  const { axis, extents, time } = file;
  const gaps = extents.map(({ earliest, latest }, i) =>
    (latest - earliest) / (axis.lengths[i] - 1)
  );
  const pace = median(gaps);
  const isTimed = Boolean(time || axis.calendar);
  const isIrregular = isTimed && axis.stride === 0 && pace > 0 && axis.calendar !== undefined;
  const startsDiffer = extents.some(({ earliest }) => earliest !== extents[0].earliest);
  const shortfalls = [
    isIrregular && "irregular times: the config's steps are even",
    isTimed && startsDiffer && "different starts: the config's series start together",
    axis.hasGaps && "times that have no line: the config writes lines with missing values",
  ].filter((text) => text !== false);
  const common = { timeName: time?.name, shortfalls };
  if (!axis.calendar) {
    const numbers = { first: median(extents.map(({ earliest }) => earliest)), step: pace || 1 };
    return { ...common, cycles: [], numbers: time && numbers };
  }
  const calendar = calendarOf(axis.calendar);
  const dates = datesOf(file, calendar, median(places.map((row) => row[0])), pace || DAY);
  return { ...common, dates, cycles: cyclesOf(calendar, places) };
}
