/** CRC-32 is linear, so pieces can be summed on any thread and their sums joined afterwards. */

const POLYNOMIAL = 0xedb88320;
/** The polynomials 1 and x^8, with the lowest power in the highest bit. */
const ONE = 0x80000000;
const ONE_BYTE = 0x00800000;

function multiply(a: number, b: number): number {
  let product = 0;
  for (; a; a <<= 1) {
    if (a & ONE) product ^= b;
    b = b & 1 ? (b >>> 1) ^ POLYNOMIAL : b >>> 1;
  }
  return product;
}

/** The CRC-32 of two byte strings end to end, from that of each and the second one's length. */
export function joinCrc(first: number, second: number, secondLength: number): number {
  let shift = ONE_BYTE;
  for (let left = secondLength; left > 0; left = Math.floor(left / 2)) {
    if (left % 2) first = multiply(first, shift);
    shift = multiply(shift, shift);
  }
  return (first ^ second) >>> 0;
}
