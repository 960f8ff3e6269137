/** The kind and value of a number's text. */
import type { DType } from "../../../tensor/dtype.ts";

/** The kinds of value, as bits, so that a column's kinds are their union. */
export const BOOL = 1;
export const INTEGER = 2;
export const NEGATIVE = 4;
const UNSIGNED = 8;
export const FLOAT = 16;
export const TEXT = 32;
/** Digits that would not come back from a number: `007`, or more than 64 bits hold. */
export const CODE = 64;

/** How pandas, Excel, R and SQL write a missing value. NaN is a float. */
export const MISSING_WORDS: ReadonlySet<string> = new Set([
  ...["NA", "N/A", "n/a", "<NA>", "NaT", "null", "NULL", "None", "\\N", "#NA", "#N/A N/A"],
  ...["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"],
  ...["1.#IND", "-1.#IND", "1.#QNAN", "-1.#QNAN"],
]);

const MINUS = 45;
export const POINT = 46;
const ZERO = 48;
export const NOT_FINITE = /^[-+]?(nan|inf|infinity)$/i;
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const GROUPED = {
  ".": /^[-+]?[1-9]\d{0,2}([,'’ \u00a0\u202f])(\d{2,3}\1)*\d{3}(\.\d*)?$/,
  ",": /^[-+]?[1-9]\d{0,2}([.'’ \u00a0\u202f])(\d{3}\1)*\d{3}(,\d*)?$/,
};

/** `token` with a point for its `decimal` mark, and no thousands. One that is no number stays none. */
export function plainSpelling(token: string, decimal: "." | ",", thousands?: string): string {
  const signed = token.trim().replace("\u2212", "-");
  const mark = thousands ?? GROUPED[decimal].exec(signed)?.[1];
  const bare = mark === undefined ? signed : signed.replaceAll(mark, "");
  if (decimal === ".") return bare;
  return bare.includes(".") ? "?" : bare.replace(",", ".");
}

/** Of a plain spelling. */
export function kindOf(token: string): number {
  if (/^-?\d+$/.test(token) && token !== "-0") {
    const value = token.length < 22 ? BigInt(token) : Infinity;
    if (value < -(2 ** 63) || value >= 2 ** 64) return CODE | FLOAT;
    if (value < 0) return NEGATIVE;
    return (value >= 2 ** 63 ? UNSIGNED : INTEGER) | (/^0\d/.test(token) ? CODE : 0);
  }
  if (DECIMAL.test(token) || NOT_FINITE.test(token)) return FLOAT;
  return /^(true|false)$/i.test(token) ? BOOL : TEXT;
}

/** Whether `codes` hold an integer there that is short, and has no leading zero. */
export function isPlainInteger(codes: Uint8Array, start: number, end: number): boolean {
  const first = codes[start] === MINUS ? start + 1 : start;
  for (let at = first; at < end; at++) if ((codes[at] - ZERO) >>> 0 > 9) return false;
  return first < end && end - first <= 15 && (codes[first] !== ZERO || end - start === 1);
}

/** The dtypes that text is read as, narrowest first, with the kinds that each can hold. */
const HOLDS: ReadonlyMap<DType, number> = new Map([
  ["bool", BOOL],
  ["int64", CODE | INTEGER | NEGATIVE],
  ["uint64", CODE | INTEGER | UNSIGNED],
  ["float64", CODE | INTEGER | NEGATIVE | UNSIGNED | FLOAT],
]);

export function holds(dtype: DType, kinds: number): boolean {
  return !(kinds & ~HOLDS.get(dtype)!);
}

export function dtypeFor(kinds: number): DType | undefined {
  return kinds ? [...HOLDS.keys()].find((dtype) => holds(dtype, kinds)) : "float64";
}

/** Of a plain spelling that `dtype` holds. */
export function valueOf(token: string, dtype: DType): number | bigint {
  if (dtype === "bool") return Number(token.length === "true".length);
  if (dtype !== "float64") return BigInt(token);
  const value = Number(token);
  if (!Number.isNaN(value) || !/inf/i.test(token)) return value;
  return token.includes("-") ? -Infinity : Infinity;
}

/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));

function upperHalf(x: number): number {
  const scaled = x * (2 ** 27 + 1);
  return scaled - (scaled - x);
}

/** What rounding takes from `a * b`, by Dekker's product. */
function productError(a: number, b: number): number {
  const a1 = upperHalf(a);
  const b1 = upperHalf(b);
  return a1 * b1 - a * b + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
}

/** `(high * shift + low) / divisor`, correctly rounded; NaN where it is too near a tie to tell. */
function longQuotient(high: number, shift: number, low: number, divisor: number): number {
  const product = high * shift;
  const sum = product + low;
  const lost = product - sum + low + productError(high, shift);
  const quotient = sum / divisor;
  const rest = (sum - quotient * divisor - productError(quotient, divisor) + lost) / divisor;
  const value = quotient + rest * (1 + 1e-9);
  return value === quotient + rest * (1 - 1e-9) ? value : NaN;
}

/** What `Number` gives for digits and perhaps a decimal `mark`, or else NaN. It makes no string. */
export function quickNumber(codes: Uint8Array, start: number, end: number, mark: number): number {
  const first = codes[start] === MINUS ? start + 1 : start;
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  let point = -1;
  for (let at = first; at < end; at++) {
    const digit = codes[at] - ZERO;
    if (digit >>> 0 > 9) {
      if (digit + ZERO !== mark || point >= 0 || at === first) return NaN;
      point = at;
    } else if (high < 1e8) high = high * 10 + digit | 0;
    else {
      low = low * 10 + digit | 0;
      lowDigits++;
    }
  }
  const places = point < 0 ? 0 : end - point - 1;
  if (first >= end || places > 22 || lowDigits > 9) return NaN;
  const divisor = POWERS[places];
  const shift = POWERS[lowDigits];
  const isExact = lowDigits <= 6;
  const size = isExact ? (high * shift + low) / divisor : longQuotient(high, shift, low, divisor);
  return first > start ? -size : size;
}
