/**
 * Correctly rounded real functions. `Math.pow(10, -4)`, `Math.exp` and `Math.log` can be one unit
 * in the last place away from the C library's results, which would show in file names and hashes.
 * These work in fixed point with ample bits to spare, and round once.
 */

const BITS = 192n;
const ONE = 1n << BITS;

/** A rational number; the denominator is positive. */
export type Ratio = readonly [numerator: bigint, denominator: bigint];

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

function bitLength(value: bigint): number {
  return value.toString(2).length;
}

/** The exact value of a finite float. */
export function ratioOf(value: number): Ratio {
  let shift = 0n;
  for (; !Number.isInteger(value); value *= 2) shift++;
  return [BigInt(value), 1n << shift];
}

/** The nearest integer to a ratio, and the even one of two equally near. */
export function roundRatio([numerator, denominator]: Ratio): bigint {
  if (numerator < 0n) return -roundRatio([-numerator, denominator]);
  const whole = numerator / denominator;
  const twice = 2n * (numerator % denominator);
  return twice > denominator || (twice === denominator && whole % 2n === 1n) ? whole + 1n : whole;
}

function shifted([numerator, denominator]: Ratio, bits: number): Ratio {
  return bits < 0
    ? [numerator, denominator << BigInt(-bits)]
    : [numerator << BigInt(bits), denominator];
}

/** The exponent of the greatest power of two that is at most a positive ratio. */
export function exponentOf(ratio: Ratio): number {
  const guess = bitLength(ratio[0]) - bitLength(ratio[1]);
  const [numerator, denominator] = shifted(ratio, -guess);
  return numerator < denominator ? guess - 1 : guess;
}

/** The float nearest to a ratio. */
export function floatOf(ratio: Ratio): number {
  if (ratio[0] < 0n) return -floatOf([-ratio[0], ratio[1]]);
  const unit = Math.max(exponentOf(ratio) - 52, -1074);
  const scale = Number(1n << BigInt(Math.abs(unit) >> 1));
  const odd = unit % 2 ? 2 : 1;
  const digits = Number(roundRatio(shifted(ratio, -unit)));
  return unit < 0 ? digits / odd / scale / scale : digits * odd * scale * scale;
}

/** The logarithm of a fixed-point number from 1 to 2, as 2 atanh((x - 1) / (x + 1)). */
function logNearOne(x: bigint): bigint {
  const z = ((x - ONE) << BITS) / (x + ONE);
  const square = z * z >> BITS;
  let sum = 0n;
  let power = z;
  for (let n = 1n; power > 0n; n += 2n) {
    sum += power / n;
    power = power * square >> BITS;
  }
  return 2n * sum;
}

function fixedLog(ratio: Ratio): bigint {
  const exponent = exponentOf(ratio);
  const [numerator, denominator] = shifted(ratio, Number(BITS) - exponent);
  return logNearOne(numerator / denominator) + BigInt(exponent) * logNearOne(2n * ONE);
}

function fixedExp(x: bigint): number {
  if (abs(x) > 800n * ONE) return x > 0n ? Infinity : 0;
  const log2 = logNearOne(2n * ONE);
  const exponent = x / log2;
  const rest = x - exponent * log2;
  let sum = 0n;
  let term = ONE;
  for (let n = 1n; term !== 0n; n++) {
    sum += term;
    term = term * rest / (n << BITS);
  }
  return floatOf(shifted([sum, ONE], Number(exponent)));
}

export function exp(x: number): number {
  if (!Number.isFinite(x)) return Math.exp(x);
  const [numerator, denominator] = ratioOf(x);
  return fixedExp((numerator << BITS) / denominator);
}

/** The natural logarithm of a positive number. */
export function log(x: number | bigint): number {
  if (typeof x === "number" && !Number.isFinite(x)) return x;
  return floatOf([fixedLog(typeof x === "bigint" ? [x, 1n] : ratioOf(x)), ONE]);
}

export function pow(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  if (base === 0 || !Number.isFinite(base) || !Number.isFinite(exponent)) return base ** exponent;
  if (base < 0) return (-1) ** exponent * pow(-base, exponent);
  const [numerator, denominator] = ratioOf(exponent);
  const [above, below] = ratioOf(base);
  // A small whole power may fall exactly between two floats, which only exact arithmetic shows.
  if (denominator === 1n && numerator >= 0n && numerator <= 64n) {
    return floatOf([above ** numerator, below ** numerator]);
  }
  return fixedExp(fixedLog([above, below]) * numerator / denominator);
}
