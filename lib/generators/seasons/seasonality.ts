/** Seasonality that follows the calendar of the run keys `start` and `freq`. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import type { Sym } from "../../graph/mod.ts";
import { dayOf, MICROS_A_DAY, timeOfDay, toDate } from "../../time/days.ts";
import { daysApart, readCalendar } from "../calendar.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { featureSize, real, text } from "../params.ts";
import { resolve, varying } from "../varying.ts";
import { curveThrough, INTERPOLATIONS, type Point } from "./profile.ts";
import { warnOfLostSpread } from "../precision.ts";

interface Cycle {
  /** Its length, in its own unit. */
  readonly span: number;
  /** What a profile's keys are, in words. */
  readonly keys: string;
  /** The place of a key, which is outside `[0, span)` or NaN if the key is none. */
  parse(key: string): number;
  /** `day` is the share of the day that has passed. */
  place(date: Date, day: number): number;
  /** What to use for `place` where it has a jump, which a curve through `keys` must not show. */
  seamless?(keys: readonly string[]): Cycle["place"];
}

type Profile = number[] | Record<string, number>;

const WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/** February always has 29, so that a date has one place in every year. */
const MONTH_DAYS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

const DAY: Cycle = {
  span: 24,
  keys: "hours, from 0 up to 24",
  parse: parseNumber,
  place: (_, day) => 24 * day,
};

const WEEK: Cycle = {
  span: 7,
  keys: "mon to sun, or days from 0 (Monday) up to 7",
  parse(key): number {
    const named = WEEKDAYS.findIndex((day) => [day, day.slice(0, 3)].includes(key.toLowerCase()));
    return named < 0 ? parseNumber(key) : named;
  },
  place: (date, day) => (date.getUTCDay() + 6) % 7 + day,
};

const YEAR: Cycle = {
  span: 12,
  keys: "dates as MM-DD, or months from 1 (January) up to 13",
  parse(key): number {
    const date = /^(\d\d?)-(\d\d?)$/.exec(key);
    if (!date) return parseNumber(key) - 1;
    const month = Number(date[1]) - 1;
    const day = Number(date[2]) - 1;
    return day >= 0 && day < MONTH_DAYS[month] ? month + day / MONTH_DAYS[month] : NaN;
  },
  place: (date, day) =>
    date.getUTCMonth() + (date.getUTCDate() - 1 + day) / MONTH_DAYS[date.getUTCMonth()],
  // A February of 28 days is stretched over the 29, after the last of its dates that is a key.
  seamless(keys): Cycle["place"] {
    const named = keys.map((key) => Number(/^0?2-(\d+)$/.exec(key)?.[1]));
    const kept = Math.max(1, ...named.filter((date) => date <= 28)) - 1;
    return (date, day) => {
      const passed = date.getUTCDate() - 1 + day;
      const isStretched = date.getUTCMonth() === 1 && passed > kept && !isLeap(date);
      const gained = isStretched ? (passed - kept) / (28 - kept) : 0;
      return YEAR.place(date, day + gained);
    };
  },
};

function isLeap(date: Date): boolean {
  const year = date.getUTCFullYear();
  return dayOf(year, 2, 1) - dayOf(year, 1, 1) === 29;
}

function parseNumber(key: string): number {
  return key.trim() ? Number(key) : NaN;
}

function pointsOf(profile: Profile, { span, keys, parse }: Cycle): Point[] {
  if (Array.isArray(profile)) return profile.map((value, i) => [i * span / profile.length, value]);
  const points = new Map<number, number>();
  for (const [key, value] of Object.entries(profile)) {
    const place = parse(key);
    demand(place >= 0 && place < span, ["profile", key], `is no time in the cycle; use ${keys}`);
    demand(!points.has(place), ["profile", key], "is the same time as another key");
    points.set(place, value);
  }
  return [...points];
}

function seasonality(name: string, noun: string, cycle: Cycle): GeneratorTarget {
  return defineGenerator("sequence", `datagen.${name}Seasonality`, {
    doc: `offset + amplitude * profile(time of ${noun}), at the times that start and freq give`,
    params: () => ({
      profile: z.union([z.array(real), z.record(text, real)]).nullable().default(null).describe(
        `values evenly spread over the ${noun}, or a mapping whose keys are ${cycle.keys}; ` +
          `by default a sine wave from -1 at the start of the ${noun} to 1 at its middle`,
      ),
      amplitude: varying().default(1),
      offset: varying().default(0),
      interpolation: z.enum(INTERPOLATIONS).default("smooth"),
      feature_size: featureSize(),
    }),
    check({ profile }): void {
      demand(
        !profile || pointsOf(profile, cycle).length,
        "profile",
        "must have at least one value",
      );
    },
    build({ profile, interpolation, feature_size, ...params }, at): Sym {
      const [shape, amplitude, offset] = resolve(at, feature_size, params.amplitude, params.offset);
      const curve = profile
        ? curveThrough(pointsOf(profile, cycle), cycle.span, interpolation)
        : (place: number): number => -Math.cos(2 * Math.PI * place / cycle.span);
      const isCurved = !profile || interpolation !== "step";
      // Steps of a day or more keep one value for a date in every year.
      const placeOf = cycle.seamless && isCurved && daysApart(at) < 1
        ? cycle.seamless(Object.keys(profile ?? {}))
        : cycle.place;
      const values = readCalendar(at, (time) => {
        const day = Number(timeOfDay(time)) / Number(MICROS_A_DAY);
        return curve(placeOf(toDate(time), day));
      });
      if (!profile) warnOfLostSpread(at, "offset", params.offset, params.amplitude);
      const wave = values.cast(at.float).toRank(shape.length);
      return wave.mul(amplitude.cast(at.float)).add(offset.cast(at.float)).broadcastTo(shape);
    },
  });
}

export const seasonalities: readonly GeneratorTarget[] = [
  seasonality("Daily", "day", DAY),
  seasonality("Weekly", "week", WEEK),
  seasonality("Yearly", "year", YEAR),
];
