// Finite floats as text, always with a point or an exponent, so that no reader takes one for an
// integer. The exponent is for sizes below 1e-4 and from 1e16 on.
import { eightDigits, MINUS, POINT, putSign, putSmall, significant } from "./digits.as";
import { ZERO, ZERO_POINT, ZEROS } from "./digits.as";
import { decimalExponent, shortestNarrow, shortestWide } from "./shortest.as";

const LETTER_E: u8 = 101;
const PLUS: u8 = 43;
/** Sixteen of these, from any place on, shift a vector by that many bytes. */
const PLACES: usize = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
]);

/** `digits * 10^unit`, which is not 0 and has at most 17 digits. */
function putDecimal(out: usize, digits: u64, unit: i32): usize {
  let exponent = unit + 16;
  if (digits < 1000000000) {
    digits *= 100000000;
    exponent -= 8;
  }
  const short = digits < 10000000000000000;
  digits *= 1 + 9 * u64(short);
  exponent -= i32(short);
  for (; digits < 10000000000000000; exponent--) digits *= 10;
  const head = <u32>(digits / 100000000);
  const first = head / 100000000;
  const middle = eightDigits(head - first * 100000000);
  const last = eightDigits(<u32>(digits - <u64>head * 100000000));
  const rest = i64x2.replace_lane(i64x2.splat(middle | ZEROS), 1, last | ZEROS);
  const restCount = select<i32>(8 + significant(last), significant(middle), last != 0);

  if (exponent < -4 || exponent >= 16) {
    store<u8>(out, ZERO + first);
    store<u8>(out, POINT, 1);
    v128.store(out, rest, 2);
    out = restCount ? out + 2 + restCount : out + 1;
    store<u8>(out, LETTER_E);
    store<u8>(out, exponent < 0 ? MINUS : PLUS, 1);
    return putSmall(out + 2, abs(exponent));
  }
  // All ones below 1, where the digits come after `0.` and some zeros.
  const belowOne = exponent >> 31;
  const whole = exponent & ~belowOne;
  const start = out + ((1 - exponent) & belowOne);
  const fraction = start + whole + 2 + belowOne;
  const afterPoint = i8x16.swizzle(rest, v128.load(PLACES + whole));
  store<u64>(out, ZERO_POINT);
  store<u8>(start, ZERO + first);
  v128.store(start, rest, 1);
  v128.store(fraction, afterPoint);
  store<u8>(out + whole, POINT, 1);
  return fraction + max(1 + belowOne, restCount - whole);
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

export function putFloat16(out: usize, bits: u32): usize {
  return putBits(putSign(out, bits >= 0x8000), bits & 0x7fff, 10, 15, 3);
}

export function putFloat32(out: usize, bits: u32): usize {
  return putBits(putSign(out, <i32>bits < 0), bits & 0x7fffffff, 23, 127, 6);
}

export function putFloat64(out: usize, bits: u64): usize {
  return putBits(putSign(out, <i64>bits < 0), bits & 0x7fffffffffffffff, 52, 1023, 15);
}
