/** Countries' public holidays. This is the only module that knows the library `date-holidays`. */
import type Holidays from "date-holidays";
import { InputError, nearest } from "../../errors.ts";
import { dayOf, MS_A_DAY } from "../../time/days.ts";

/** The years for which the library's tables of the Islamic and Hebrew calendars are whole. */
export const KNOWN_YEARS = [1970, 2075] as const;

let Library: typeof Holidays | undefined;
/** A graph is traced several times, and lunar dates are slow to work out. */
const places = new Map<string, (year: number) => number[]>();

export async function loadPublicHolidays(): Promise<void> {
  Library ??= (await import("date-holidays")).default;
}

/** The code among those of `names` that `given` is. `what` says what it should be. */
function codeOf(given: string, names: Record<string, string>, key: string, what: string): string {
  const plain = (code: string): string => code.toUpperCase().replace(/^0+/, "");
  const codes = Object.keys(names);
  const code = codes.find((code) => plain(code) === plain(given));
  if (code !== undefined) return code;
  const meanings = new Map(codes.flatMap((code) => [[code, code], [plain(names[code]), code]]));
  if (key === "country") meanings.set("UK", "GB").set("USA", "US");
  const meant = meanings.get(plain(given)) ??
    meanings.get([...meanings.keys()].find((name) => name.startsWith(plain(given))) ?? "") ??
    meanings.get(nearest(plain(given), meanings.keys()) ?? "");
  const choices = codes.length ? `use one of ${codes.join(", ")}` : "it has none, so leave it out";
  const others = key === "country"
    ? "give its two-letter code, such as US, or list the days in dates"
    : choices;
  throw new InputError(`"${given}" is not the code of ${what} whose holidays are known`, {
    key: [key],
    hint: meant === undefined ? others : `did you mean ${meant} (${names[meant]})?`,
  });
}

/** `region` is a state, or a state and a part of it, as in `BY-A`. */
function open(givenCountry: string, region?: string): Holidays {
  if (!Library) throw new Error("datagen.Holidays was traced before it was prepared");
  const world = new Library();
  const country = codeOf(givenCountry, world.getCountries("en"), "country", "a country");
  // In UTC, a holiday's start and end read as the local clock does.
  const options: ConstructorParameters<typeof Holidays>[3] = { timezone: "UTC", types: ["public"] };
  if (region === undefined) return new Library({ country }, options);

  const states = world.getStates(country, "en") ?? {};
  const own = region.replace(new RegExp(`^${country}-`, "i"), "");
  const isState = Object.hasOwn(states, own.toUpperCase());
  const [, first = own, rest] = (isState ? null : /^(\w{1,3})-(.+)$/.exec(own)) ?? [];
  const state = codeOf(first, states, "region", `a region of ${country}`);
  if (rest === undefined) return new Library({ country, state }, options);
  const parts = world.getRegions(country, state, "en") ?? {};
  const part = codeOf(rest, parts, "region", `a part of ${country}-${state}`);
  return new Library({ country, state, region: part }, options);
}

/** Some calendars, such as the Persian one, are known only for a range of years. */
function listed(holidays: Holidays, year: number): ReturnType<Holidays["getHolidays"]> {
  try {
    return holidays.getHolidays(year);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new InputError(`has holidays that cannot be worked out for the year ${year}`, {
      key: ["country"],
      hint: `keep the steps within ${KNOWN_YEARS.join(" to ")}`,
      cause,
    });
  }
}

/** The days that are more than half covered by the holidays that are listed under `year`. */
function daysListed(holidays: Holidays, year: number): number[] {
  return listed(holidays, year).flatMap(({ start, end }) => {
    const first = Math.floor(start.getTime() / MS_A_DAY + 0.5);
    const past = Math.ceil(end.getTime() / MS_A_DAY - 0.5);
    return Array.from({ length: Math.max(0, past - first) }, (_, i) => first + i);
  });
}

function listingOf(country: string, region?: string): (year: number) => number[] {
  const holidays = open(country, region);
  const years = new Map<number, number[]>();
  return (year) => {
    if (!years.has(year)) years.set(year, daysListed(holidays, year));
    return years.get(year)!;
  };
}

/** The public holidays that fall in `year`, in order, as days since 1970-01-01. */
export function publicHolidays(year: number, country: string, region?: string): number[] {
  const key = JSON.stringify([country, region]);
  if (!places.has(key)) places.set(key, listingOf(country, region));
  // A holiday may run on into the next year, or be observed in the one before.
  const days = new Set([year - 1, year, year + 1].flatMap(places.get(key)!));
  const isInYear = (day: number): boolean =>
    day >= dayOf(year, 0, 1) && day < dayOf(year + 1, 0, 1);
  return [...days].filter(isInYear).sort((a, b) => a - b);
}
