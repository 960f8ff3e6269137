/**
 * Division, remainders and powers as torch and numpy define them. An integer divided by 0 gives 0,
 * as in numpy: a caller that would sooner refuse it tests the divisor itself.
 */
import { bounds, commonType, knownValue, lift, type Operand, type Sym } from "../graph/mod.ts";
import { isFloat } from "../tensor/dtype.ts";

/** A whole quotient below this, times a float32, is exact in float64. */
const EXACT_QUOTIENT = 2 ** 29;

/** The greatest magnitude that `x` can have. Infinite where nothing is known. */
export function magnitude(x: Sym): number {
  return Math.max(...bounds(x).map(Math.abs));
}

/** Both in the dtype in which they meet, where bools count as integers. */
function met(a: Operand, b: Operand): [Sym, Sym] {
  const dtype = commonType([a, b, 0]);
  return [lift(a, dtype), lift(b, dtype)];
}

/** The divisor with 1 for the values that would trap: 0, and -1 under the least integer. */
function harmless(divisor: Sym): Sym {
  const [low, high] = bounds(divisor);
  if (low > 0 || high < -1) return divisor;
  const traps = divisor.eq(0).or(divisor.add(1).eq(0));
  return traps.where(1, divisor);
}

function integerQuotient(a: Sym, b: Sym): Sym {
  const divisor = harmless(b);
  if (divisor === b) return a.quotient(b);
  // Where 1 stood in for 0 or -1, multiplying by that value gives the quotient.
  const correction = divisor.eq(b).where(1, b);
  return a.quotient(divisor).mul(correction);
}

/** Whether a remainder that has the sign of the dividend lies on the wrong side of 0 for `b`. */
function opposes(rest: Sym, b: Sym): Sym {
  return rest.lt(0).and(b.gt(0)).or(rest.gt(0).and(b.lt(0)));
}

/** The remainder with the sign of the dividend. */
export function fmod(dividend: Operand, divisor: Operand): Sym {
  const [a, b] = met(dividend, divisor);
  if (!isFloat(a.dtype)) return a.fmod(harmless(b));
  const [low, high] = bounds(b);
  const most = magnitude(a) / Math.max(0, low, -high);
  if (a.dtype !== "float32" || !(most < EXACT_QUOTIENT) || magnitude(b) === Infinity) {
    return a.fmod(b);
  }
  // The `Mod` kernel is scalar; this is as exact, and vectorised.
  const x = a.cast("float64");
  const y = b.cast("float64");
  const quotient = x.div(y).cast("int32").cast("float64");
  const rest = x.sub(quotient.mul(y));
  return rest.cast("float32").within(...bounds(a.fmod(b)));
}

/** The remainder with the sign of the divisor, as Python's `%`. */
export function remainder(dividend: Operand, divisor: Operand): Sym {
  const [a, b] = met(dividend, divisor);
  const rest = fmod(a, b);
  return opposes(rest, b).where(rest.add(b), rest);
}

/** The quotient, rounded toward zero. */
export function truncDivide(dividend: Operand, divisor: Operand): Sym {
  const [a, b] = met(dividend, divisor);
  if (!isFloat(a.dtype)) return integerQuotient(a, b);
  const ratio = a.div(b);
  return ratio.lt(0).where(ratio.ceil(), ratio.floor());
}

/** The quotient, rounded down, as Python's `//`: 1 // 0.1 is 9, though 1 / 0.1 rounds to 10. */
export function floorDivide(dividend: Operand, divisor: Operand): Sym {
  const [a, b] = met(dividend, divisor);
  const rest = fmod(a, b);
  const below = opposes(rest, b);
  if (!isFloat(a.dtype)) return integerQuotient(a, b).sub(below);
  const quotient = a.sub(rest).div(b).sub(below).round();
  return b.eq(0).where(a.div(b), quotient);
}

/** By squaring, which wraps around as integer powers do. */
function wholePower(base: Sym, exponent: number): Sym {
  if (exponent === 1) return base;
  const half = wholePower(base.mul(base), Math.floor(exponent / 2));
  return exponent % 2 ? half.mul(base) : half;
}

function integerPower(base: Sym, exponent: Sym): Sym {
  const places = Math.min(63, Math.ceil(Math.log2(magnitude(exponent) + 1)));
  let result = lift(1, base.dtype);
  let square = base;
  let left = exponent.abs();
  for (let place = 0; place < Math.max(1, places); place++) {
    // The factor is `square` where the exponent's bit is set, and 1 where it is not.
    const bit = left.fmod(2);
    const factor = bit.mul(square.sub(1)).add(1);
    result = result.mul(factor);
    square = square.mul(square);
    left = left.quotient(2);
  }
  const [least] = bounds(exponent);
  if (least >= 0) return result;
  // A negative power is a fraction, and so 0, unless the base is 1 or -1.
  const isWhole = exponent.ge(0).or(base.abs().eq(1));
  return result.mul(isWhole);
}

/** An integer to a negative integer power is rounded toward zero, as in torch. */
export function power(base: Operand, exponent: Operand): Sym {
  const [x, y] = met(base, exponent);
  const known = y.rank ? undefined : knownValue(y);
  if (!isFloat(x.dtype)) {
    return known && known > 0 && Number.isSafeInteger(known)
      ? wholePower(x, known)
      : integerPower(x, y);
  }
  if (known === 0.5) return x.sqrt();
  if (known === -1) return x.reciprocal();
  return known === 1 || known === 2 || known === 3 ? wholePower(x, known) : x.pow(y);
}
