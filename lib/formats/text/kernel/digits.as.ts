// Decimal digits as text. A function writes at `out` and returns where its text ends. It may spoil
// some bytes beyond that, because whole words are stored.

export const ZERO: u32 = 48;
export const ZEROS: u64 = 0x3030303030303030;
/** The text `0.000000`. */
export const ZERO_POINT: u64 = 0x3030303030302e30;
export const MINUS: u8 = 45;
export const POINT: u8 = 46;

/** The eight digits of a number below 10^8, a byte each and the first in the lowest. */
@inline export function eightDigits(value: u32): u64 {
  const high = value / 10000;
  const fours = <u64>high | (<u64>(value - high * 10000) << 32);
  // Each product divides all the lanes of the word at once, by 100 and then by 10.
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

/** How many of those digits are left without the zeros at the end. */
@inline export function significant(digits: u64): i32 {
  return 8 - (<i32>clz(digits) >> 3);
}

@inline export function putSign(out: usize, negative: bool): usize {
  store<u8>(out, MINUS);
  return out + <usize>negative;
}

/** A number below 10^8. */
@inline export function putSmall(out: usize, value: u32): usize {
  const digits = eightDigits(value);
  const leadingBits = ctz(digits | (<u64>1 << 56)) & 56;
  store<u64>(out, (digits | ZEROS) >> leadingBits);
  return out + 8 - <usize>(leadingBits >> 3);
}

function putLarge(out: usize, value: u64): usize {
  const high = value / 100000000;
  out = high < 100000000 ? putSmall(out, <u32>high) : putLarge(out, high);
  store<u64>(out, eightDigits(<u32>(value - high * 100000000)) | ZEROS);
  return out + 8;
}

@inline export function putUnsigned(out: usize, value: u64): usize {
  return value < 100000000 ? putSmall(out, <u32>value) : putLarge(out, value);
}

@inline export function putSigned(out: usize, value: i64): usize {
  return putUnsigned(putSign(out, value < 0), <u64>abs(value));
}
