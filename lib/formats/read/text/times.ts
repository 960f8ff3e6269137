/** The usual spellings of dates and times. */
import type { DateOrder } from "../options.ts";

export interface ParsedTime {
  /** Since 1970: in UTC where there is a `zone`, else on the wall clock. */
  readonly seconds: number;
  readonly micros: number;
  /** `UTC`, or an offset such as `+01:00`. */
  readonly zone?: string;
  readonly dateOnly: boolean;
}

const DAY = 86_400;
const MONTHS = ["january", "february", "march", "april", "may", "june", "july", "august"]
  .concat("september", "october", "november", "december");
const DAYS_BEFORE = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const CLOCK =
  /(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,6})0*)?)?\s?([ap]m)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;

/** Days since 1970; NaN if there is no such date. */
function dayOf(year: number, month: number, day: number): number {
  if (!(year >= 1 && month >= 1 && month <= 12 && day >= 1)) return NaN;
  const leap = Number(year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0));
  if (day > DAYS_BEFORE[month] - DAYS_BEFORE[month - 1] + (month === 2 ? leap : 0)) return NaN;
  const past = year - 1;
  const leapDays = (past >> 2) - (past / 100 | 0) + (past / 400 | 0) + (month > 2 ? leap : 0);
  return 365 * past + leapDays + DAYS_BEFORE[month - 1] + day - 719_163;
}

/** Two digits; far below zero if they are not. */
function pairAt(codes: Uint8Array, at: number): number {
  const tens = codes[at] - 48;
  const ones = codes[at + 1] - 48;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? 10 * tens + ones : -10_000;
}

/** The seconds of `2024-01-31` or `2024-01-31 09:30:00` where it lies in `codes`, or else NaN. */
export function quickSeconds(codes: Uint8Array, at: number, end: number): number {
  const length = end - at;
  if (length !== 10 && length !== 19) return NaN;
  if (codes[at + 4] !== 45 || codes[at + 7] !== 45) return NaN;
  const year = 100 * pairAt(codes, at) + pairAt(codes, at + 2);
  const midnight = DAY * dayOf(year, pairAt(codes, at + 5), pairAt(codes, at + 8));
  if (length === 10) return midnight;
  const gap = codes[at + 10];
  const hours = pairAt(codes, at + 11);
  const minutes = pairAt(codes, at + 14);
  const seconds = pairAt(codes, at + 17);
  const isMarked = (gap === 32 || gap === 84) && codes[at + 13] === 58 &&
    codes[at + 16] === 58;
  const isReal = hours >>> 0 < 24 && minutes >>> 0 < 60 && seconds >>> 0 < 60;
  return isMarked && isReal ? midnight + 3600 * hours + 60 * minutes + seconds : NaN;
}

function monthOf(word: string): number {
  if (/^\d\d?$/.test(word)) return Number(word);
  return word.length < 3
    ? NaN
    : 1 + MONTHS.findIndex((name) => name.startsWith(word.toLowerCase()));
}

function dateOf(year: string, month: string, day: string): number {
  if (!/^(\d\d){1,2}$/.test(year) || !/^\d\d?(st|nd|rd|th)?$/.test(day)) return NaN;
  const century = Number(year) < 69 ? 2000 : 1900;
  return dayOf(Number(year) + (year.length === 2 ? century : 0), monthOf(month), parseInt(day));
}

function parseDate(text: string, order: DateOrder): number {
  const numeric = /^(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})$/.exec(text);
  if (numeric) {
    const [, a, mark, b, c] = numeric;
    if (a.length === 4 || order === "ymd") return dateOf(a, b, c);
    // `1.2.24` is more often a version.
    if (mark === "." && c.length === 2 && text.length < 8) return NaN;
    return order === "dmy" ? dateOf(c, b, a) : dateOf(c, a, b);
  }
  const words = text.replace(WEEKDAY, "").split(/[-/., ]+/);
  if (words.length !== 3) return NaN;
  const [a, b, c] = words;
  if (/^[a-z]/i.test(a)) return dateOf(c, a, b);
  if (!/^[a-z]/i.test(b)) return NaN;
  return a.length === 4 && /^\d+$/.test(a) ? dateOf(a, b, c) : dateOf(c, b, a);
}

/** A date, perhaps with a time of day and an offset. `order` is for one that starts with no year. */
export function parseTime(text: string, order: DateOrder): ParsedTime | undefined {
  if (text.length < 6 || text.length > 64) return undefined;
  const clock = CLOCK.exec(text);
  const midnight = DAY * parseDate(clock ? text.slice(0, clock.index) : text, order);
  if (Number.isNaN(midnight)) return undefined;
  if (!clock) return { seconds: midnight, micros: 0, dateOnly: true };
  const [, hour, minute, second = "0", fraction = "", half, named = ""] = clock;
  const [given, minutes, seconds] = [hour, minute, second].map(Number);
  if (given > (half ? 12 : 23) || minutes > 59 || seconds > 59) return undefined;
  const hours = half ? given % 12 + (/p/i.test(half) ? 12 : 0) : given;
  const [, sign, zoneHours = "00", zoneMinutes = "00"] = /([+-])(\d\d):?(\d\d)?/.exec(named) ?? [];
  if (Number(zoneHours) > 23 || Number(zoneMinutes) > 59) return undefined;
  const offset = (sign === "-" ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const zone = offset ? `${sign}${zoneHours}:${zoneMinutes}` : "UTC";
  return {
    seconds: midnight + 3600 * hours + 60 * minutes + seconds - offset,
    micros: Number(fraction.padEnd(6, "0")),
    zone: named ? zone : undefined,
    dateOnly: false,
  };
}

/** An epoch's unit is the one that puts it before the year 5138. */
function parseEpoch(text: string): ParsedTime | undefined {
  const [, whole, fraction = ""] = /^(-?\d{1,19})(?:\.(\d{1,6})\d*)?$/.exec(text) ?? [];
  if (whole === undefined) return undefined;
  let micros = BigInt(whole + fraction.padEnd(6, "0"));
  while (micros >= 10n ** 17n || micros <= -(10n ** 17n)) micros /= 1000n;
  const spare = (micros % 1_000_000n + 1_000_000n) % 1_000_000n;
  return { seconds: Number((micros - spare) / 1_000_000n), micros: Number(spare), dateOnly: false };
}

/** Excel counts days from the end of 1899. */
function parseSerial(text: string): ParsedTime | undefined {
  if (!/^[2-7]\d{4}(\.\d+)?$/.test(text)) return undefined;
  const seconds = Math.round((Number(text) - 25_569) * DAY);
  return { seconds, micros: 0, dateOnly: !text.includes(".") };
}

/** For a column known to hold times: also years, months, quarters, `20240131` and counts. */
export function parseAnyTime(text: string, order: DateOrder): ParsedTime | undefined {
  const spelled = text
    .replace(/^(\d{4})$/, "$1-01")
    .replace(/^(\d{4})[- ]?Q([1-4])$/i, (_, year, quarter) => `${year}-${3 * quarter - 2}`)
    .replace(/^(\d{4})[-/M](\d\d?)$/, "$1-$2-01")
    .replace(/^(\d\d?)[-/.](\d{4})$/, "$2-$1-01")
    .replace(/^([a-z]{3,9})[- ](\d{4}|\d\d)$/i, "1 $1 $2")
    .replace(/^([12]\d{3})(\d\d)(\d\d)$/, "$1-$2-$3")
    .replace(/^([12]\d{3})(\d\d)(\d\d)T?(\d\d)(\d\d)(\d\d)(Z?)$/, "$1-$2-$3 $4:$5:$6$7");
  return parseTime(spelled, order) ?? parseSerial(text) ?? parseEpoch(text);
}
