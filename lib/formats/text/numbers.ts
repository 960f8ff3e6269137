/** Numbers as text. A float has the fewest digits that read back to it in its own dtype. */
import type { TextBuffer } from "./buffer.ts";

const POWERS = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13];

export function putInteger(out: TextBuffer, value: number | bigint): void {
  const number = Number(value);
  if (Math.abs(number) < 2 ** 31) out.decimal(number, 0);
  else out.ascii(String(value));
}

/** A finite float, always with a point or an exponent, so that no reader takes it for an integer. */
export function putFloat64(out: TextBuffer, value: number): void {
  const size = Math.abs(value);
  if (size === 0) out.ascii(Object.is(value, -0) ? "-0.0" : "0.0");
  else if (size < 1e-4 || size >= 1e16) out.ascii(value.toExponential());
  else out.ascii(Number.isInteger(value) ? `${value}.0` : String(value));
}

/** The float64 with the fewest digits that `round` takes back to `value`. */
function shortest(value: number, round: (value: number) => number): number {
  for (let digits = 1; value !== 0 && digits < 17; digits++) {
    const near = Number(value.toPrecision(digits));
    // A tiny decimal such as 7.038531e-26 can lie so near the middle of two floats that readers
    // disagree on it, as some round once and some twice.
    const doubt = Math.abs(value) < 1e-10 ? near * Number.EPSILON : 0;
    if (round(near - doubt) === value && round(near + doubt) === value) return near;
  }
  return value;
}

export function putFloat16(out: TextBuffer, value: number): void {
  putFloat64(out, shortest(value, Math.f16round));
}

export function putFloat32(out: TextBuffer, value: number): void {
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e6) return putFloat64(out, shortest(value, Math.fround));
  // Here every product and power is exact, so a quotient is just what a reader would parse.
  // Six digits always survive a float32: any shorter spelling shows up as trailing zeros.
  let places = 1;
  while (size * POWERS[places] < 1e5) places++;
  let digits = Math.round(size * POWERS[places]);
  while (Math.fround(digits / POWERS[places]) !== size) {
    places += 1;
    digits = Math.round(size * POWERS[places]);
  }
  // As an int32, it sheds its trailing zeros by integer division.
  digits |= 0;
  while (places > 1 && digits % 10 === 0) {
    digits = digits / 10 | 0;
    places -= 1;
  }
  out.decimal(value < 0 ? -digits : digits, places);
}
