// A float32 from 1e-4 up to 1e6, as `putFloat32` prints it but several times as fast. Here every
// product is exact in a float64. Each step is a loop of its own, with no branch that depends on a
// value, which lets the CPU overlap many values.
import { eightDigits, POINT, putSign, significant, ZERO, ZERO_POINT, ZEROS } from "./digits.as";
import { log10OfTwoTo } from "./shortest.as";

export const GROUP: u32 = 32;
/** The bits of the least float32 from 1e-4 on, and of 1e6. */
const LEAST: u32 = 0x38d1b718;
const MILLION: u32 = 0x49742400;

/** The bits of the least float32 from each of 1e-4 to 1e6 on, and 1e5 divided by that power. */
const DECADES: usize = memory.data<u32>([
  0x38d1b718, 0x3a83126f, 0x3c23d70b, 0x3dcccccd, 0x3f800000, 0x41200000, 0x42c80000, 0x447a0000,
  0x461c4000, 0x47c35000, 0x49742400,
]);
const TO_SIX_DIGITS: usize = memory.data<f64>([1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1, 1]);
/** Pairs of these numbers. V8 would build a constant vector anew at each use. */
const PAIRS: usize = memory.data<f64>([
  0.5, 0.5, 10, 10, Infinity, Infinity, 5.9604644775390625e-8, 5.9604644775390625e-8,
  4503599627370496, 4503599627370496,
], 16);

const SIZES: usize = memory.data(GROUP * 4, 16);
const EXPONENTS: usize = memory.data(GROUP * 4, 16);
const SCALES: usize = memory.data(GROUP * 8, 16);
/** Nine digits in the low half of each 64-bit word. */
const DIGITS: usize = memory.data(GROUP * 8, 16);

/** `size` is a float32's bits, less the sign. */
@inline export function isUsual(size: u32): bool {
  return size - LEAST < MILLION - LEAST;
}

@inline function findExponents(elements: usize): void {
  for (let i: u32 = 0; i < GROUP; i++) {
    const own = load<u32>(elements + 4 * i) & 0x7fffffff;
    const size = select<u32>(own, LEAST, isUsual(own));
    let exponent = log10OfTwoTo(<i32>(size >> 23) - 127);
    exponent += i32(size >= load<u32>(DECADES + 4 * (exponent + 5)));
    store<u32>(4 * i, size, SIZES);
    store<i32>(4 * i, exponent, EXPONENTS);
    store<f64>(8 * i, load<f64>(TO_SIX_DIGITS + 8 * (exponent + 4)), SCALES);
  }
}

/** `digits`, or `exact` rounded in the lanes that are not `done`. */
@inline function unlessDone(done: v128, digits: v128, exact: v128): v128 {
  const rounded = f64x2.floor(f64x2.add(exact, v128.load(PAIRS)));
  return v128.bitselect(f64x2.mul(digits, v128.load(PAIRS, 16)), rounded, done);
}

/** Rounds to six digits, and on to seven, eight and nine until the float is within reach. */
@inline function findDigits(): void {
  const ten = v128.load(PAIRS, 16);
  for (let i: u32 = 0; i < GROUP; i += 2) {
    const sizes = f64x2.promote_low_f32x4(v128.load64_zero(4 * i, SIZES));
    const scales = v128.load(8 * i, SCALES);
    // Half the gap between two floats is 2^-24 of the power of two below them.
    const halfGaps = f64x2.mul(v128.and(sizes, v128.load(PAIRS, 32)), v128.load(PAIRS, 48));
    let reach = f64x2.mul(halfGaps, scales);
    let exact = f64x2.mul(sizes, scales);
    let digits = f64x2.floor(f64x2.add(exact, v128.load(PAIRS)));
    for (let count = 6; count < 9; count++) {
      const done = f64x2.lt(f64x2.abs(f64x2.sub(digits, exact)), reach);
      exact = f64x2.mul(exact, ten);
      reach = f64x2.mul(reach, ten);
      digits = unlessDone(done, digits, exact);
    }
    // Adding 2^52 leaves the integer in the low bits.
    v128.store(8 * i, f64x2.add(digits, v128.load(PAIRS, 64)), DIGITS);
  }
}

/** Finds the decimals of the group of float32s at `elements`, for `putUsual`. */
export function findUsual(elements: usize): void {
  findExponents(elements);
  findDigits();
}

/** The group's float `i`, which is usual. */
@inline export function putUsual(out: usize, i: u32, negative: bool): usize {
  let digits = load<u32>(8 * i, DIGITS);
  let exponent = load<i32>(4 * i, EXPONENTS);
  if (digits == 1000000000) {
    digits = 100000000;
    exponent += 1;
  }
  out = putSign(out, negative);
  const first = digits / 100000000;
  const rest = eightDigits(digits - first * 100000000);
  // All ones below 1, where the digits come after `0.` and some zeros.
  const belowOne = exponent >> 31;
  const whole = exponent & ~belowOne;
  const start = out + ((1 - exponent) & belowOne);
  const fraction = start + whole + 2 + belowOne;
  store<u64>(out, ZERO_POINT);
  store<u8>(start, ZERO + first);
  store<u64>(start, rest | ZEROS, 1);
  store<u64>(fraction, (rest | ZEROS) >> (8 * whole));
  store<u8>(out + whole, POINT, 1);
  return fraction + max(1 + belowOne, significant(rest) - whole);
}
