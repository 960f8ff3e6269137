/** Python's operators, on config values. */
import { InputError } from "../../errors.ts";
import {
  checkDigits,
  checkInteger,
  checkTextLength,
  digitsOf,
  LIMITS,
  overLimit,
} from "../limits.ts";
import { ConfigArray, type Value } from "../value.ts";
import * as real from "./real.ts";
import { kindOf, repr } from "./text.ts";

export type Numeric = bigint | number;

function isNumeric(value: Value): value is Numeric | boolean {
  return typeof value === "bigint" || typeof value === "number" || typeof value === "boolean";
}

export function numeric(value: Value): Numeric {
  if (!isNumeric(value)) throw new InputError(`expected a number, got ${kindOf(value)}`);
  return typeof value === "boolean" ? BigInt(value) : value;
}

export function float(value: Value): number {
  const result = Number(numeric(value));
  if (typeof value === "bigint" && !Number.isFinite(result)) {
    throw new InputError("the integer is too large for a float");
  }
  return result;
}

/** Drops the fraction. */
export function integer(value: Value): bigint {
  const number = numeric(value);
  if (typeof number === "bigint") return number;
  if (!Number.isFinite(number)) throw new InputError(`${repr(number)} is not an integer`);
  return BigInt(Math.trunc(number));
}

/** Refuses a result that overflowed, as Python's `math` does. */
export function finite(result: number, ...inputs: number[]): number {
  if (Number.isFinite(result) || !inputs.every(Number.isFinite)) return result;
  throw new InputError(
    Number.isNaN(result)
      ? "the result is not a real number"
      : "the result is too large for a float",
  );
}

function apply(
  a: Value,
  b: Value,
  onIntegers: (a: bigint, b: bigint) => Numeric,
  onFloats: (a: number, b: number) => number,
): Numeric {
  const x = numeric(a);
  const y = numeric(b);
  if (typeof x === "number" || typeof y === "number") return onFloats(float(x), float(y));
  const result = onIntegers(x, y);
  return typeof result === "bigint" ? checkInteger(result) : result;
}

function divisor(value: Value): Value {
  if (Number(numeric(value)) === 0) throw new InputError("division by zero");
  return value;
}

export function add(a: Value, b: Value): Value {
  if (typeof a === "string" && typeof b === "string") {
    checkTextLength(a.length + b.length);
    return a + b;
  }
  if (Array.isArray(a) && Array.isArray(b)) return a.concat(b);
  return apply(a, b, (x, y) => x + y, (x, y) => x + y);
}

export function subtract(a: Value, b: Value): Numeric {
  return apply(a, b, (x, y) => x - y, (x, y) => x - y);
}

function repeat(items: string | Value[], times: Value): Value {
  const count = numeric(times);
  if (typeof count === "number") throw new InputError(`cannot repeat ${kindOf(items)} by a float`);
  const copies = items.length ? Math.max(0, Number(count)) : 0;
  const length = copies * items.length;
  if (typeof items === "string") {
    checkTextLength(length);
    return items.repeat(copies);
  }
  if (length > LIMITS.values) throw overLimit("the list", LIMITS.values, "values");
  return Array.from({ length }, (_, i) => items[i % items.length]);
}

export function multiply(a: Value, b: Value): Value {
  if (typeof a === "string" || Array.isArray(a)) return repeat(a, b);
  if (typeof b === "string" || Array.isArray(b)) return repeat(b, a);
  return apply(a, b, (x, y) => x * y, (x, y) => x * y);
}

export function negate(value: Value): Numeric {
  return -numeric(value);
}

export function divide(a: Value, b: Value): Numeric {
  const exactly = (x: bigint, y: bigint): number =>
    finite(real.floatOf([x, real.abs(y)]) * (y < 0n ? -1 : 1));
  return apply(a, divisor(b), exactly, (x, y) => x / y);
}

function integerModulo(x: bigint, y: bigint): bigint {
  return (x % y + y) % y;
}

export function modulo(a: Value, b: Value): Numeric {
  return apply(a, divisor(b), integerModulo, (x, y) => {
    const rest = x % y;
    if (rest === 0) return 0 * Math.sign(y);
    const signsDiffer = rest < 0 !== y < 0;
    return signsDiffer ? rest + y : rest;
  });
}

export function floorDivide(a: Value, b: Value): Numeric {
  return apply(a, divisor(b), (x, y) => (x - integerModulo(x, y)) / y, (x, y) => {
    // Taking the remainder off first is what makes 1 // 0.1 equal 9.
    const rest = x % y;
    const signsDiffer = rest !== 0 && rest < 0 !== y < 0;
    const quotient = (x - rest) / y - Number(signsDiffer);
    return quotient === 0 ? 0 * (x / y) : Math.round(quotient);
  });
}

export function power(a: Value, b: Value): Numeric {
  const onFloats = (x: number, y: number): number =>
    finite(real.pow(y < 0 ? float(divisor(x)) : x, y), x, y);
  return apply(a, b, (x, y) => {
    if (y < 0n) return onFloats(float(x), float(y));
    if (real.abs(x) <= 1n) return y === 0n ? 1n : x ** (2n - y % 2n);
    // A lower bound, so that a huge power is refused before it is computed.
    checkDigits(Math.max(digitsOf(x) - 1, 0.3) * Number(y));
    return x ** y;
  }, onFloats);
}

export function equal(a: Value, b: Value): boolean {
  if (a instanceof ConfigArray) return equal(a.items, b);
  if (isNumeric(a) && isNumeric(b)) return numeric(a) <= numeric(b) && numeric(a) >= numeric(b);
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, i) => equal(item, b[i]));
  }
  if (a instanceof Map && b instanceof Map) {
    return a.size === b.size &&
      [...a].every(([key, item]) => b.has(key) && equal(item, b.get(key)!));
  }
  return a === b;
}

export function less(a: Value, b: Value): boolean {
  if (isNumeric(a) && isNumeric(b)) return numeric(a) < numeric(b);
  if (typeof a === "string" && typeof b === "string") return a < b;
  if (Array.isArray(a) && Array.isArray(b)) {
    const i = a.findIndex((item, at) => at >= b.length || !equal(item, b[at]));
    if (i < 0) return a.length < b.length;
    return i < b.length && less(a[i], b[i]);
  }
  throw new InputError(`cannot compare ${kindOf(a)} with ${kindOf(b)}`);
}

/** What a `for` loop over the value yields. */
export function itemsOf(value: Value): Value[] {
  if (value instanceof ConfigArray) return itemsOf(value.items);
  if (value instanceof Map) return [...value.keys()];
  if (typeof value === "string" || Array.isArray(value)) return [...value];
  throw new InputError(`expected a list, a mapping or a string, got ${kindOf(value)}`);
}
