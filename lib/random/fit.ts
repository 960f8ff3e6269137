import { polynomial } from "../graph/math.ts";
import type { Sym } from "../graph/mod.ts";
import { powerOf } from "../tensor/power.ts";

/** The points at which a function is sampled, which is also the most terms that a fit has. */
const NODES = 24;

function chebyshevSeries(f: (y: number) => number): number[] {
  const angles = Array.from({ length: NODES }, (_, i) => Math.PI * (i + 0.5) / NODES);
  const values = angles.map((angle) => f(Math.cos(angle)));
  return angles.map((_, k) => {
    const total = values.reduce((sum, value, i) => sum + value * Math.cos(k * angles[i]), 0);
    return total * (k === 0 ? 1 : 2) / NODES;
  });
}

function powerSeries(chebyshev: readonly number[]): number[] {
  const powers = chebyshev.map(() => 0);
  // T(-1) = T(1) starts the recurrence T(k + 1) = 2y T(k) - T(k - 1).
  let before = [0, 1];
  let basis = [1];
  for (const weight of chebyshev) {
    for (const [power, coefficient] of basis.entries()) powers[power] += weight * coefficient;
    const timesY = [0, ...basis];
    const next = timesY.map((coefficient, power) => 2 * coefficient - (before[power] ?? 0));
    before = basis;
    basis = next;
  }
  return powers;
}

/**
 * A smooth `f` on `[low, high]` as a polynomial in the graph, within about `tolerance`. It is fitted
 * while tracing, so a short interval costs few terms.
 */
export function fit(
  f: (x: number) => number,
  [low, high]: readonly [number, number],
  tolerance: number,
): (x: Sym) => Sym {
  const middle = (low + high) / 2;
  const half = (high - low) / 2;
  const series = chebyshevSeries((y) => f(middle + half * y));
  const degree = Math.max(1, series.findLastIndex((weight) => Math.abs(weight) > tolerance));
  const powers = powerSeries(series.slice(0, degree + 1));
  const coefficients = powers.map((coefficient, power) => coefficient / powerOf(half, power));
  return (x) => polynomial(x.sub(middle), coefficients);
}
