/** Public holidays and listed dates. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import type { Sym } from "../../graph/mod.ts";
import { dayAt, dayOf, MS_A_DAY } from "../../time/days.ts";
import { daysApart, readCalendar } from "../calendar.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { featureSize, natural, text } from "../params.ts";
import { KNOWN_YEARS, loadPublicHolidays, publicHolidays } from "./public_holidays.ts";
import { HOLIDAYS, recordKey } from "./recorded.ts";

interface Sources {
  readonly country: string | null;
  readonly region: string | null;
  readonly dates: readonly string[];
  readonly recorded: Readonly<Record<string, string>>;
}

const CODE_EXPECTED =
  'expected a code; put one that YAML reads as a bool in quotes, as in "NO" or "ON"';
const LEAP_YEAR = "2000";
const LONGEST_WINDOW = 366;

/** `YYYY-MM-DD`. */
function spellDay(day: number): string {
  return new Date(day * MS_A_DAY).toISOString().slice(0, -14);
}

function yearOf(day: number): number {
  return new Date(day * MS_A_DAY).getUTCFullYear();
}

/** The day that `YYYY-MM-DD` or `MM-DD` names in `year`, if it names one. */
function dayIn(year: number, date: string): number | undefined {
  const [, month, dayOfMonth] = /(\d\d)-(\d\d)$/.exec(date) ?? [];
  if (!month) return undefined;
  const day = dayOf(year, Number(month) - 1, Number(dayOfMonth));
  const spelled = spellDay(day);
  return [spelled, spelled.slice(-5)].includes(date) ? day : undefined;
}

function isDate(date: string): boolean {
  return dayIn(Number(/^\d{4}/.exec(date)?.[0] ?? LEAP_YEAR), date) !== undefined;
}

/** A year's public holidays as `MM-DD`: those on record, or else the library's, which go on record. */
function publicDates(at: Frame, year: number, { country, region, recorded }: Sources): string[] {
  if (country === null) return [];
  const [earliest, latest] = KNOWN_YEARS;
  if (year < earliest || year > latest) {
    const reason =
      `has holidays that may be wrong or missing before ${earliest} and after ${latest}`;
    at.warn("country", reason, "keep the steps within those years, or list the days in dates");
  }
  const key = recordKey(country, region, year);
  const fromLibrary = (): string =>
    publicHolidays(year, country, region ?? undefined).map((day) => spellDay(day).slice(-5)).join(
      " ",
    );
  const dates = at.trace.holidays.get(key) ?? recorded[key] ?? fromLibrary();
  at.trace.holidays.set(key, dates);
  return dates.split(" ");
}

/** Gives whether any day from `first` to `last` is a holiday. */
function finderOf(at: Frame, sources: Sources): (first: number, last: number) => boolean {
  const years = new Map<number, number[]>();
  const daysOf = (year: number): number[] => {
    if (years.has(year)) return years.get(year)!;
    const dates = [...sources.dates, ...publicDates(at, year, sources)];
    years.set(year, dates.flatMap((date) => dayIn(year, date) ?? []));
    return years.get(year)!;
  };
  return (first, last) => {
    for (let year = yearOf(first); year <= yearOf(last); year++) {
      if (daysOf(year).some((day) => day >= first && day <= last)) return true;
    }
    return false;
  };
}

export const holidays: GeneratorTarget = defineGenerator("sequence", HOLIDAYS, {
  doc: "1 on the public holidays of a country and on listed dates, and 0 on other days",
  params: () => ({
    country: z.string(CODE_EXPECTED).min(1).nullable().default(null)
      .describe("an ISO 3166 code, such as US"),
    region: z.union([text.min(1), z.int().transform(String)], CODE_EXPECTED).nullable().default(
      null,
    )
      .describe("the code of a state or province, such as CA"),
    dates: z.array(
      text.refine(isDate, "expected a date such as 2024-11-29, or 12-24 for every year"),
    )
      .default([]).describe("more days, as YYYY-MM-DD, or as MM-DD for every year"),
    before: natural.max(LONGEST_WINDOW).default(0).describe("days before each that are 1 too"),
    after: natural.max(LONGEST_WINDOW).default(0).describe("days after each that are 1 too"),
    feature_size: featureSize(),
    recorded: z.record(text, text).default({})
      .describe("where a manifest keeps the country's dates that were used"),
  }),
  example: { dates: ["01-06", "2000-01-10"] },
  check({ country, region, dates }): void {
    demand(country !== null || region === null, "region", "needs a country");
    demand(country !== null || dates.length > 0, "country", "is required, unless there are dates");
  },
  async prepare({ country }): Promise<void> {
    if (country !== null) await loadPublicHolidays();
  },
  build({ before, after, feature_size, ...sources }, at): Sym {
    if (before + after === 0 && daysApart(at) >= 7) {
      const reason = "is 0 and steps are a week or more apart, so holidays between them are missed";
      at.warn(
        "after",
        reason,
        "after: 6 marks the week that ends on a step, and before: 6 the one that starts",
      );
    }
    const hasHoliday = finderOf(at, sources);
    let latestDay = NaN;
    let value = 0;
    const values = readCalendar(at, (wall) => {
      const day = dayAt(wall);
      if (day !== latestDay) value = Number(hasHoliday(day - after, day + before));
      latestDay = day;
      return value;
    });
    const shape = [at.rows, at.steps, ...feature_size];
    return values.cast(at.float).toRank(shape.length).broadcastTo(shape);
  },
});
