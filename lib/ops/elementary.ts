/**
 * log, exp, sin and cos from the operations that IEEE 754 rounds exactly, so that every machine
 * gives the same bytes. Each takes float32 or float64, and is good to two units in the last place.
 */
import { polynomial } from "../graph/math.ts";
import { lift, type Sym } from "../graph/mod.ts";

/** Exact ways to take a float apart and to make one, which ONNX has no operators for. */
export interface FloatParts {
  /** A positive normal `x` as `mantissa * 2^exponent`, with the mantissa from √½ to √2. */
  split(x: Sym): { mantissa: Sym; exponent: Sym };
  /** 2^n, for a whole `n` at which that is a normal float. */
  twoTo(n: Sym): Sym;
}

/** `count` constants that add up to `value`. All but the last are multiples of a power of `step`. */
function pieces(value: number, step: number, count: number): number[] {
  if (count === 1) return [value];
  const head = Math.round(value / step) * step;
  return [head, ...pieces(value - head, step * step, count - 1)];
}

/** What π/2 and log 2 have beyond their nearest float64. */
const QUARTER_TURN_REST = 6.123233995736766e-17;
const LN2_REST = 2.3190468138462996e-17;

/** The limits of each float type, its series' lengths, and constants in pieces that multiply exactly. */
export const FLOATS = {
  float32: {
    digits: 24,
    leastNormal: 2 ** -126,
    /** Up to this magnitude exp gives a normal float, and past `expEnd` it gives 0 or infinity. */
    expNormal: 87,
    expEnd: 105,
    /** The greatest angle that `sinCos` takes. */
    maxAngle: 2 ** 12,
    terms: { log: 4, exp: 8, sin: 5, cos: 5 },
    ln2: pieces(Math.LN2, 2 ** -12, 2),
    quarterTurn: pieces(Math.PI / 2, 2 ** -11, 3),
  },
  float64: {
    digits: 53,
    leastNormal: 2 ** -1022,
    expNormal: 708,
    expEnd: 750,
    maxAngle: 2 ** 20,
    terms: { log: 10, exp: 14, sin: 9, cos: 9 },
    ln2: [...pieces(Math.LN2, 2 ** -30, 2), LN2_REST],
    quarterTurn: [...pieces(Math.PI / 2, 2 ** -30, 2), QUARTER_TURN_REST],
  },
} as const;

export type FloatType = keyof typeof FLOATS;

function series(x: Sym, length: number, coefficient: (power: number) => number): Sym {
  return polynomial(x, Array.from({ length }, (_, power) => coefficient(power)));
}

function factorial(n: number): number {
  return n > 1 ? n * factorial(n - 1) : 1;
}

/** `x` less `times` the sum of `constant`. */
function reduced(x: Sym, times: Sym, constant: readonly number[]): Sym {
  return constant.reduce((rest, piece) => rest.sub(times.mul(piece)), x);
}

/** The logarithm of `x / 2^shift`, for a positive normal `x`. */
export function logOfNormal(x: Sym, parts: FloatParts, shift: Sym | 0 = 0): Sym {
  const { terms } = FLOATS[x.dtype as FloatType];
  const { mantissa, exponent } = parts.split(x);
  // log(1 + f) = 2 atanh(s), whose first term 2s is f - sf. So the rounding of s hardly counts.
  const f = mantissa.sub(1);
  const s = f.div(mantissa.add(1));
  const square = s.mul(s);
  const rest = series(square, terms.log, (n) => 2 / (2 * n + 3)).mul(square);
  const ofMantissa = f.sub(s.mul(f.sub(rest)));
  return exponent.sub(shift).mul(Math.LN2).add(ofMantissa);
}

export function log(x: Sym, parts: FloatParts): Sym {
  const { digits, leastNormal } = FLOATS[x.dtype as FloatType];
  const shift = x.lt(leastNormal).cast(x.dtype).mul(digits);
  const usual = logOfNormal(x.mul(parts.twoTo(shift)), parts, shift);
  // The root is the right answer for a negative value, for NaN and for infinity.
  const special = x.eq(0).where(-Infinity, x.sqrt());
  return x.gt(0).and(x.lt(Infinity)).where(usual, special);
}

/** e^x as `factor * 2^power`. */
function expParts(x: Sym): { factor: Sym; power: Sym } {
  const { terms, ln2 } = FLOATS[x.dtype as FloatType];
  const power = x.mul(Math.LOG2E).round();
  const factor = series(reduced(x, power, ln2), terms.exp, (n) => 1 / factorial(n));
  return { factor, power };
}

/** e^x, for a magnitude of at most `expNormal`. */
export function expToNormal(x: Sym, parts: FloatParts): Sym {
  const { factor, power } = expParts(x);
  return factor.mul(parts.twoTo(power));
}

export function exp(x: Sym, parts: FloatParts): Sym {
  const { expEnd } = FLOATS[x.dtype as FloatType];
  const { factor, power } = expParts(x.clamp(-expEnd, expEnd));
  // In two steps, the product overflows and underflows as the true value does.
  const half = power.mul(0.5).floor();
  return factor.mul(parts.twoTo(half)).mul(parts.twoTo(power.sub(half)));
}

/** The sine and cosine of an angle of at most `maxAngle` in magnitude. */
export function sinCos(x: Sym): { sin: Sym; cos: Sym } {
  const { terms, quarterTurn } = FLOATS[x.dtype as FloatType];
  const quarters = x.mul(2 / Math.PI).round();
  const rest = reduced(x, quarters, quarterTurn);
  const square = rest.mul(rest);
  const sin = series(square, terms.sin, (n) => (-1) ** n / factorial(2 * n + 1)).mul(rest);
  const cos = series(square, terms.cos, (n) => (-1) ** n / factorial(2 * n));
  // The quarter turns, from -2 to 2, have a cosine and a sine of 0 or ±1, so turning by them is exact.
  const turn = quarters.sub(quarters.mul(0.25).round().mul(4));
  const along = lift(1, x.dtype).sub(turn.abs());
  const across = turn.mul(along.add(1));
  return {
    sin: sin.mul(along).add(cos.mul(across)),
    cos: cos.mul(along).sub(sin.mul(across)),
  };
}
