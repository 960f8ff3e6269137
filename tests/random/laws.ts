/** Distribution functions written apart from the samplers, and ways to hold samples against them. */
import assert from "node:assert/strict";
import { evaluate } from "../../lib/engine/evaluate.ts";
import { constant, type Sym } from "../../lib/graph/mod.ts";
import type { Stream } from "../../lib/random/mod.ts";
import { fromValues, type Shape, sizeOf } from "../../lib/tensor/tensor.ts";
import { numbers } from "../support.ts";

export type Cdf = (x: number) => number;

export function valuesOf(x: Sym) {
  return numbers(evaluate([x])[0]);
}

/** A stream of one row whose draws are `share(i, count)` of the way through their range. */
export function scripted(share: (i: number, count: number) => number) {
  const stream = {
    rows: 1,
    split: () => stream,
    bits(shape: Shape, width: number) {
      const count = sizeOf(shape);
      const words = Array.from(
        { length: count },
        (_, i) => Math.min(2 ** width - 1, Math.floor(share(i, count) * 2 ** width)),
      );
      return constant(fromValues(words, "int32", [1, ...shape]));
    },
  };
  return stream as unknown as Stream;
}

export const uniformCdf = (low: number, high: number, scale = (x: number) => x): Cdf => (x) =>
  (scale(Math.min(high, Math.max(low, x))) - scale(low)) / (scale(high) - scale(low));

export const exponentialCdf = (rate: number, max = Infinity): Cdf =>
  uniformCdf(0, max, (x) => -Math.expm1(-rate * x));

export function cauchyCdf(loc: number, scale: number, min = -Infinity, max = Infinity): Cdf {
  // Far out, the angle to the pole keeps the digits that the angle itself has lost.
  const far = min - loc > scale || loc - max > scale;
  return uniformCdf(
    min,
    max,
    (x) => far ? Math.atan(scale / (x - loc)) : Math.atan((x - loc) / scale),
  );
}

/** By Simpson's rule on the density, relative to its peak within the interval. */
export function normalCdf(mean: number, std: number, min = -Infinity, max = Infinity): Cdf {
  const peak = Math.min(max, Math.max(min, mean));
  const z = (peak - mean) / std;
  const reach = std * Math.min(9, 40 / Math.abs(z));
  const [low, high] = [Math.max(min - peak, -reach), Math.min(max - peak, reach)];
  const density = (d: number) => Math.exp(-d / std * (z + d / std / 2));
  const area = (a: number, b: number) =>
    (b - a) * (density(a) + 4 * density((a + b) / 2) + density(b));
  const step = (high - low) / 2000;
  const sums = [0];
  for (let i = 0; i < 2000; i++) sums.push(sums[i] + area(low + i * step, low + (i + 1) * step));
  return (x) => {
    const d = Math.min(high, Math.max(low, x - peak));
    const i = Math.floor((d - low) / step);
    return (sums[i] + area(low + i * step, d)) / sums[2000];
  };
}

export function logNormalCdf(mean: number, std: number, min = 0, max = Infinity): Cdf {
  const cdf = normalCdf(mean, std, Math.log(min), Math.log(max));
  return (x) => cdf(Math.log(Math.max(0, x)));
}

/** For the integers from `first` on. */
export function weightedCdf(weights: readonly number[], first = 0): Cdf {
  const sums = [0];
  for (const weight of weights) sums.push(sums.at(-1)! + weight);
  return (x) =>
    sums[Math.max(0, Math.min(weights.length, Math.floor(x) - first + 1))] / sums.at(-1)!;
}

export function poissonCdf(rate: number): Cdf {
  const reach = 9 * Math.sqrt(rate) + 20;
  const first = Math.max(0, Math.floor(rate - reach));
  const weights = [1];
  for (let k = first + 1; k < rate + reach; k++) weights.push(weights.at(-1)! * rate / k);
  return weightedCdf(weights, first);
}

/**
 * The Kolmogorov-Smirnov distance, less what rounding to float32 explains. By default it must be
 * one that a true sample exceeds once in a million times.
 */
export function assertLaw(values: number[], cdf: Cdf, what: string, tolerance?: number) {
  const sorted = Float64Array.from(values).sort();
  const count = sorted.length;
  assert(count > 0 && sorted.every(Number.isFinite), `${what}: a value is not finite`);
  const distance = sorted.reduce((most, x, i) => {
    const rounding = Math.abs(x) * 2 ** -23 + 2 ** -149;
    return Math.max(most, cdf(x - rounding) - i / count, (i + 1) / count - cdf(x + rounding));
  }, 0);
  assert(distance <= (tolerance ?? 2.7 / Math.sqrt(count)), `${what}: the distance is ${distance}`);
}

/** Pearson's test that `outcomes` are `cells` values, all as likely, with a six-sigma margin. */
export function assertEven(outcomes: readonly unknown[], cells: number, what: string) {
  const groups = [...Map.groupBy(outcomes, (x) => x).values()];
  const expected = outcomes.length / cells;
  assert.equal(groups.length, cells, what);
  const score = groups.reduce((sum, { length }) => sum + (length - expected) ** 2 / expected, 0);
  assert(
    score < cells + 6 * Math.sqrt(2 * cells) + 10,
    `${what}: chi-square ${score} on ${cells} cells`,
  );
}

export function rowsIn<T>(values: readonly T[], width: number) {
  return Array.from(
    { length: values.length / width },
    (_, i) => values.slice(i * width, (i + 1) * width),
  );
}
