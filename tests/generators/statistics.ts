/** Estimates from rows of samples, to hold against theory. */
import assert from "node:assert/strict";
import { mean, range } from "./configs.ts";

export const column = (rows: number[][], step: number) => rows.map((row) => row[step]);

export function covariance(a: number[], b = a) {
  const [x, y] = [mean(a), mean(b)];
  return mean(a.map((value, i) => (value - x) * (b[i] - y)));
}

export function correlation(a: number[], b: number[]) {
  return covariance(a, b) / Math.sqrt(covariance(a) * covariance(b));
}

/** Of values `lag` steps apart, over all rows. */
export function autocorrelation(rows: number[][], lag: number) {
  return correlation(
    rows.flatMap((row) => row.slice(lag)),
    rows.flatMap((row) => row.slice(0, row.length - lag)),
  );
}

/** The mean periodogram under a Hann window, at `frequency` cycles a step. White noise gives 1. */
export function spectrum(rows: number[][], frequency: number) {
  const { length } = rows[0];
  const level = mean(rows.map(mean));
  const taper = range(length).map((t) => Math.sin(Math.PI * (t + 0.5) / length) ** 2);
  const waves = [Math.cos, Math.sin]
    .map((wave) => taper.map((weight, t) => weight * wave(2 * Math.PI * frequency * t)));
  const power = (row: number[], wave: number[]) =>
    row.reduce((sum, x, t) => sum + (x - level) * wave[t], 0) ** 2;
  return mean(rows.map((row) => power(row, waves[0]) + power(row, waves[1]))) / (3 * length / 8);
}

export function assertNear(got: number, want: number, tolerance: number, what = "the estimate") {
  assert.ok(Math.abs(got - want) <= tolerance, `${what} is ${got}, not ${want} ± ${tolerance}`);
}

/** Every second moment of normal `rows` is within five standard errors of `wanted`. */
export function assertCovariance(rows: number[][], wanted: (s: number, t: number) => number) {
  for (const s of rows[0].keys()) {
    for (let t = 0; t <= s; t++) {
      const error = Math.sqrt((wanted(s, s) * wanted(t, t) + wanted(s, t) ** 2) / rows.length);
      const found = rows.reduce((sum, row) => sum + row[s] * row[t], 0) / rows.length;
      assertNear(found, wanted(s, t), 5 * error, `the covariance of steps ${s} and ${t}`);
    }
  }
}
