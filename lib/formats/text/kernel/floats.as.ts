// Finite floats as text, always with a point or an exponent, so that no reader takes one for an
// integer. The exponent is for sizes below 1e-4 and from 1e16 on.
import { eightDigits, MINUS, POINT, putSign, putSmall, significant } from "./digits.as";
import { ZERO, ZEROS } from "./digits.as";
import { decimalExponent, log10OfTwoTo, shortestNarrow, shortestWide, twoTo } from "./shortest.as";

/** The text `0.000000`. */
const ZERO_POINT: u64 = 0x3030303030302e30;
const LETTER_E: u8 = 101;
const PLUS: u8 = 43;
/** The powers of ten from 1e-4 on. */
const TENS: usize = memory.data<f64>([
  1e-4, 1e-3, 1e-2, 1e-1, 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12,
]);
const HALVES: usize = memory.data<f64>([0.5, 0.5], 16);
const CANDIDATES: usize = memory.data(32, 16);

@inline function tenAt(power: i32): usize {
  return TENS + (power + 4) * 8;
}

/** `digits * 10^unit`, which is not 0 and has at most 17 digits. */
function putDecimal(out: usize, digits: u64, unit: i32): usize {
  let exponent = unit + 16;
  if (digits < 1000000000) {
    digits *= 100000000;
    exponent -= 8;
  }
  for (; digits < 10000000000000000; exponent--) digits *= 10;
  const head = <u32>(digits / 100000000);
  const first = head / 100000000;
  const middle = eightDigits(head - first * 100000000);
  const last = eightDigits(<u32>(digits - <u64>head * 100000000));
  const rest = i64x2.replace_lane(i64x2.splat(middle | ZEROS), 1, last | ZEROS);
  const restCount = last ? 8 + significant(last) : significant(middle);

  if (exponent < -4 || exponent >= 16) {
    store<u8>(out, ZERO + first);
    store<u8>(out, POINT, 1);
    v128.store(out, rest, 2);
    out = restCount ? out + 2 + restCount : out + 1;
    store<u8>(out, LETTER_E);
    store<u8>(out, exponent < 0 ? MINUS : PLUS, 1);
    return putSmall(out + 2, abs(exponent));
  }
  if (exponent < 0) {
    store<u64>(out, ZERO_POINT);
    out += 1 - exponent;
  }
  store<u8>(out, ZERO + first);
  v128.store(out, rest, 1);
  if (exponent < 0) return out + 1 + restCount;
  const point = out + 1 + exponent;
  v128.store(point, v128.load(point), 1);
  store<u8>(point, POINT);
  return point + 1 + max(1, restCount - exponent);
}

/** A float of any width, from its bits less the sign. */
@inline function putBits(
  out: usize,
  bits: u64,
  fractionBits: i32,
  bias: i32,
  sureDigits: i32,
): usize {
  if (bits == 0) {
    store<u64>(out, ZERO_POINT);
    return out + 3;
  }
  const one = <u64>1 << fractionBits;
  const biased = <i32>(bits >> fractionBits);
  const fraction = bits & (one - 1);
  const significand = biased ? one | fraction : fraction;
  const exponent = max(biased, 1) - bias - fractionBits;
  const lopsided = fraction == 0 && biased > 1;
  const digits = fractionBits == 52
    ? shortestWide(significand, exponent, lopsided)
    : shortestNarrow(significand, exponent, lopsided, biased ? sureDigits : 1);
  return putDecimal(out, digits, decimalExponent);
}

/**
 * What `shortestNarrow` and `putDecimal` give for a float32 from 1e-4 up to 1e6, with no branch.
 * Here every product is exact in a float64, so six, seven, eight and nine digits are tried at once.
 */
@inline function putUsual(out: usize, size: f64, binary: i32): usize {
  let exponent = log10OfTwoTo(binary);
  exponent += i32(size >= load<f64>(tenAt(exponent + 1)));
  const sizes = f64x2.splat(size);
  const reach = f64x2.splat(twoTo(binary - 24));
  const coarse = v128.load(tenAt(5 - exponent));
  const fine = v128.load(tenAt(7 - exponent));
  const fits = tryDigits(CANDIDATES, sizes, reach, coarse) |
    (tryDigits(CANDIDATES + 16, sizes, reach, fine) << 2);
  const extra = ctz(fits);
  const padded = load<f64>(CANDIDATES + extra * 8) * load<f64>(tenAt(3 - extra));
  // The low bits of this sum are the integer.
  let digits = <u32>reinterpret<u64>(padded + twoTo(52));
  if (digits == 1000000000) {
    digits = 100000000;
    exponent += 1;
  }

  const first = digits / 100000000;
  const rest = eightDigits(digits - first * 100000000);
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

/** Stores `sizes * scales` rounded, and returns a bit for each of the two that is within reach. */
@inline function tryDigits(to: usize, sizes: v128, reach: v128, scales: v128): i32 {
  const exact = f64x2.mul(sizes, scales);
  const rounded = f64x2.floor(f64x2.add(exact, v128.load(HALVES)));
  v128.store(to, rounded);
  const error = f64x2.abs(f64x2.sub(rounded, exact));
  return i64x2.bitmask(f64x2.lt(error, f64x2.mul(reach, scales)));
}

export function putFloat16(out: usize, bits: u32): usize {
  return putBits(putSign(out, bits >= 0x8000), bits & 0x7fff, 10, 15, 3);
}

@inline export function putFloat32(out: usize, bits: u32): usize {
  out = putSign(out, <i32>bits < 0);
  bits &= 0x7fffffff;
  const size = <f64>reinterpret<f32>(bits);
  if (size >= 1e-4 && size < 1e6) return putUsual(out, size, <i32>(bits >> 23) - 127);
  return putBits(out, bits, 23, 127, 6);
}

export function putFloat64(out: usize, bits: u64): usize {
  return putBits(putSign(out, <i64>bits < 0), bits & 0x7fffffffffffffff, 52, 1023, 15);
}
