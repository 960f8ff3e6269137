/** Python's numeric built-ins and `math` functions, on config values. */
import { InputError } from "../../errors.ts";
import { checkDigits } from "../limits.ts";
import type { Value } from "../value.ts";
import { divide, finite, float, integer, itemsOf, less, numeric } from "./arithmetic.ts";
import * as real from "./real.ts";
import { repr } from "./text.ts";

/** A function of one float whose result must be real and finite. */
export function realFunction(compute: (x: number) => number): (value: Value) => number {
  return (value) => finite(compute(float(value)), float(value));
}

function positive(value: Value): bigint | number {
  const number = numeric(value);
  if (number <= 0) throw new InputError(`${repr(value)} has no logarithm`);
  return number;
}

export function log(value: Value, base?: Value): Value {
  const natural = real.log(positive(value));
  return base === undefined ? natural : divide(natural, real.log(positive(base)));
}

/** log10(2), split so that a whole multiple of the first part is exact. */
const LOG10_2 = [0.30102999566361177, 3.694239077158931e-13];

/** Rounds at the same steps as the C library, so that the last digit agrees with Python's. */
export function log10(value: Value): number {
  const x = float(positive(value));
  if (!Number.isFinite(x)) return x;
  const exponent = real.exponentOf(real.ratioOf(x));
  const twos = exponent + Number(exponent < 0);
  const rest = real.log(x / real.pow(2, twos));
  return twos * LOG10_2[1] + Math.LOG10E * rest + twos * LOG10_2[0];
}

function extreme(args: Value[], beats: (a: Value, b: Value) => boolean): Value {
  const items = args.length === 1 ? itemsOf(args[0]) : args;
  if (items.length === 0) throw new InputError("there is nothing to compare");
  return items.reduce((best, item) => beats(item, best) ? item : best);
}

export function min(args: Value[]): Value {
  return extreme(args, less);
}

export function max(args: Value[]): Value {
  return extreme(args, (a, b) => less(b, a));
}

/** Rounds halves to even: to an integer, or to `places` decimals. */
export function round(value: Value, places?: Value): Value {
  const number = numeric(value);
  const digits = integer(places ?? 0n);
  if (typeof number === "number" && !Number.isFinite(number)) {
    return places === undefined ? integer(number) : number;
  }
  checkDigits(Number(real.abs(digits)));
  const [above, below] = typeof number === "bigint" ? [number, 1n] : real.ratioOf(number);
  const [up, down] = digits < 0n ? [1n, 10n ** -digits] : [10n ** digits, 1n];
  const rounded = real.roundRatio([above * up, below * down]) * down;
  if (places === undefined || typeof number === "bigint") return rounded / up;
  return rounded === 0n ? 0 * number : real.floatOf([rounded, up]);
}
