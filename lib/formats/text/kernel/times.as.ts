// Times of the years 0 to 9999 as ISO 8601.
import { eightDigits, MINUS, POINT, ZEROS } from "./digits.as";

const FIRST_DAY: i64 = -719528;
const DAYS: u64 = 3652425;
const MICROS_A_DAY: u64 = 86400000000;
const DAYS_IN_400_YEARS: u32 = 146097;
const LETTER_T: u8 = 84;
const COLON: u8 = 58;

@inline export function isUsualDay(day: i64): bool {
  return <u64>(day - FIRST_DAY) < DAYS;
}

@inline export function isUsualTime(time: i64): bool {
  return <u64>time - FIRST_DAY * MICROS_A_DAY < DAYS * MICROS_A_DAY;
}

/** `day` counts from 1970-01-01. */
export function putDay(out: usize, day: i64): usize {
  // Years that start in March end with their leap day. These count from March of the year -400.
  const quarters = 4 * (<u32>(day - FIRST_DAY) + DAYS_IN_400_YEARS - 60) + 3;
  const century = quarters / DAYS_IN_400_YEARS;
  const inCentury = (quarters % DAYS_IN_400_YEARS) | 3;
  const inYear = inCentury % 1461 / 4;
  const sinceMarch = (5 * inYear + 2) / 153;
  const nextYear = u32(sinceMarch >= 10);
  const year = 100 * century + inCentury / 1461 + nextYear - 400;
  const month = sinceMarch + 3 - 12 * nextYear;
  const inMonth = inYear - (153 * sinceMarch + 2) / 5 + 1;
  const digits = eightDigits(year * 10000 + month * 100 + inMonth) | ZEROS;
  store<u32>(out, <u32>digits);
  store<u8>(out, MINUS, 4);
  store<u16>(out, <u16>(digits >> 32), 5);
  store<u8>(out, MINUS, 7);
  store<u16>(out, <u16>(digits >> 48), 8);
  return out + 10;
}

/** `time` is in microseconds, which are shown if there are some, or with `fractions`. */
export function putTime(out: usize, time: i64, fractions: bool): usize {
  const sinceFirst = <u64>time - FIRST_DAY * MICROS_A_DAY;
  const inDay = sinceFirst % MICROS_A_DAY;
  const seconds = <u32>(inDay / 1000000);
  const micros = <u32>(inDay % 1000000);
  const clock = seconds / 3600 * 10000 + seconds / 60 % 60 * 100 + seconds % 60;
  const digits = eightDigits(clock) | ZEROS;
  out = putDay(out, <i64>(sinceFirst / MICROS_A_DAY) + FIRST_DAY);
  store<u8>(out, LETTER_T);
  store<u16>(out, <u16>(digits >> 16), 1);
  store<u8>(out, COLON, 3);
  store<u16>(out, <u16>(digits >> 32), 4);
  store<u8>(out, COLON, 6);
  store<u16>(out, <u16>(digits >> 48), 7);
  if (!fractions && micros == 0) return out + 9;
  store<u8>(out, POINT, 9);
  store<u64>(out, (eightDigits(micros) | ZEROS) >> 16, 10);
  return out + 16;
}
