/** A curve through points on a circle. */

export const INTERPOLATIONS = ["smooth", "linear", "step"] as const;

export type Point = readonly [place: number, value: number];

/**
 * The curve through `points`, which lie in `[0, span)` and repeat. `smooth` is Fritsch and
 * Butland's monotone cubic (PCHIP), which never overshoots them.
 */
export function curveThrough(
  points: readonly Point[],
  span: number,
  interpolation: typeof INTERPOLATIONS[number],
): (place: number) => number {
  const sorted = points.toSorted(([a], [b]) => a - b);
  const { length } = sorted;
  const x = (i: number): number => sorted.at(i % length)![0] + span * Math.floor(i / length);
  const y = (i: number): number => sorted.at(i % length)![1];
  const width = (i: number): number => x(i + 1) - x(i);
  const secant = (i: number): number => (y(i + 1) - y(i)) / width(i);
  const tangent = (i: number): number => {
    const before = secant(i - 1);
    const after = secant(i);
    const a = 2 * width(i) + width(i - 1);
    const b = width(i) + 2 * width(i - 1);
    return before * after > 0 ? (a + b) / (a / before + b / after) : 0;
  };
  return (place) => {
    let i = -1;
    let next = length;
    while (next - i > 1) {
      const middle = (i + next) >> 1;
      // A time that is on a point must not be rounded to just before it.
      if (x(middle) <= place + 1e-12) i = middle;
      else next = middle;
    }
    if (interpolation === "step") return y(i);
    const run = place - x(i);
    const u = run / width(i);
    const slope = secant(i);
    const bend = interpolation === "linear"
      ? 0
      : (1 - u) * ((tangent(i) - slope) * (1 - u) - (tangent(i + 1) - slope) * u);
    return y(i) + run * (slope + bend);
  };
}
