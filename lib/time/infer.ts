/** Finds the `start` and `freq` that some times follow. */
import { type Calendar, type CalendarSpec, parseCalendar } from "./calendar.ts";
import { dayAt, toDate, weekdayOf } from "./days.ts";
import { MONTHS, WEEKDAYS } from "./frequency.ts";
import { spellStart } from "./start.ts";
import { Zone } from "./zone.ts";

export interface Inferred {
  readonly calendar: Required<Extract<CalendarSpec, { kind: "range" }>>;
  /** The place of each time on it. The first is 0. */
  readonly places: Float64Array;
}

interface Fit {
  readonly freq: string;
  readonly places: Float64Array;
}

/** Times that fill less than this share of a calendar's steps are taken to be irregular. */
const LEAST_FILL = 0.01;

const UNITS = [["h", 3600e6], ["min", 60e6], ["s", 1e6], ["ms", 1e3], ["us", 1]] as const;

function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? a : gcd(b, a % b);
}

function multiple(count: number, alias: string): string {
  return count === 1 ? alias : `${count}${alias}`;
}

/** The place of `time`, which comes after the place `known`, if it has one. */
function placeAfter({ at }: Calendar, known: number, time: bigint): number | undefined {
  let stride = 1;
  while (at(known + stride) < time) stride *= 2;
  let place = known + stride;
  for (stride /= 2; stride >= 1; stride /= 2) {
    if (at(place - stride) >= time) place -= stride;
  }
  return at(place) === time ? place : undefined;
}

/** Months are named as quarters or years where they are such. */
function spell(count: number, alias: string, month: number): string {
  const [matched, business, edge] = /^(B?)M([SE])$/.exec(alias) ?? [];
  if (!matched || count % 3) return multiple(count, alias);
  if (count % 12 === 0) return multiple(count / 12, `${business}Y${edge}-${MONTHS[month]}`);
  const anchor = MONTHS[month % 3 + (edge === "E" ? 9 : 0)];
  return multiple(count / 3, `${business}Q${edge}-${anchor}`);
}

/** The greatest multiple of `alias` that has all of `times`. */
function fitAlias(times: BigInt64Array, start: string, alias: string): Fit | undefined {
  const calendar = parseCalendar(start, alias);
  if (calendar.at(0) !== times[0]) return undefined;
  const places = new Float64Array(times.length);
  let common = 0n;
  for (let i = 1; i < times.length; i++) {
    const place = placeAfter(calendar, places[i - 1], times[i]);
    if (place === undefined) return undefined;
    places[i] = place;
    if (common !== 1n) common = gcd(common, BigInt(place));
  }
  const count = Number(common);
  const freq = spell(count, alias, toDate(calendar.wall(0)).getUTCMonth());
  return { freq, places: places.map((place) => place / count) };
}

/** The longest fixed span that has all of `times`. */
function fitSpan(times: BigInt64Array): Fit {
  const span = times.reduce((common, time) => gcd(time - times[0], common), 0n);
  const [unit, size] = UNITS.find(([, size]) => span % BigInt(size) === 0n)!;
  const places = Float64Array.from(times, (time) => Number((time - times[0]) / span));
  return { freq: multiple(Number(span / BigInt(size)), unit), places };
}

/** The aliases of days that are worth a try for the local times `walls`, the likeliest first. */
function aliasesFor(walls: readonly bigint[]): string[] {
  const days = walls.map((wall) => toDate(wall).getUTCDate());
  const weekday = WEEKDAYS[weekdayOf(dayAt(walls[0]))];
  const week = Math.ceil(days[0] / 7);
  const halves = (alias: string, least: number): string[] => {
    const middle = days.find((day) => day >= least && day <= 27);
    if (middle === undefined) return [];
    return [middle === 15 ? alias : `${alias}-${middle}`];
  };
  const ofMonth = week <= 4 ? [`WOM-${week}${weekday}`] : [];
  const semiMonthly = [...halves("SMS", 2), ...halves("SME", 1)];
  return ["MS", "ME", `W-${weekday}`, "D", "BMS", "BME", ...semiMonthly, ...ofMonth, "B"];
}

/**
 * The calendar that has all of `times` with the fewest gaps. They ascend with no repeats, and are in
 * UTC if there is a `zone`. Undefined if they are irregular, or fewer than two.
 */
export function inferCalendar(times: BigInt64Array, zone?: string): Inferred | undefined {
  if (times.length < 2) return undefined;
  const clocks = zone === undefined ? undefined : new Zone(zone);
  const start = spellStart(times[0], clocks);
  const walls = Array.from(times.subarray(0, 64), (time) => time + (clocks?.offset(time) ?? 0n));
  const fits = [
    ...aliasesFor(walls).map((alias) => fitAlias(times, start, alias)),
    fitSpan(times),
    fitAlias(times, start, "bh"),
  ].filter((fit) => fit !== undefined);
  const steps = ({ places }: Fit): number => places.at(-1)! + 1;
  const best = fits.reduce((best, fit) => steps(fit) < steps(best) ? fit : best);
  if (times.length < LEAST_FILL * steps(best)) return undefined;
  return { calendar: { kind: "range", start, freq: best.freq }, places: best.places };
}
