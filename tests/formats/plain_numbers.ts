/** Floats as release 1 spells them, by the language's own conversions: slow, and plainly right. */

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

export function plainFloat64(value: number) {
  const size = Math.abs(value);
  if (Number.isNaN(value)) return "NaN";
  if (size === Infinity) return value < 0 ? "-inf" : "inf";
  if (size === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  if (size < 1e-4 || size >= 1e16) return value.toExponential();
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

export const PLAIN = {
  float16: (value: number) => plainFloat64(shortest(value, Math.f16round)),
  float32: (value: number) => plainFloat64(shortest(value, Math.fround)),
  float64: plainFloat64,
};
