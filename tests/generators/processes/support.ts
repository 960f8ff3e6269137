/** What the tests of the models share. */
import { seeded } from "../../support.ts";
import { range, sequence } from "../configs.ts";

/** Repeatable shocks between -1 and 1, which float32 holds exactly. */
export function shocks(count: number, seed = 0) {
  const random = seeded(seed);
  return range(count).map(() => Math.fround(2 * random() - 1));
}

/** A number that the graph cannot know while it is traced, as a prior's are. */
export function drawn(value: number) {
  const gap = 1e-7 * Math.max(Math.abs(value), 0.1);
  return sequence("RandUniform", { low: value, high: value + 2 * gap });
}

/** y[t] = Σ ar[i] * y[t-1-i] + e[t] + Σ ma[j] * e[t-1-j], from rest. */
export function filtered(e: number[], ar: number[], ma: number[] = []) {
  const y: number[] = [];
  const weighed = (weights: number[], x: number[], t: number) =>
    weights.reduce((sum, weight, i) => sum + weight * (x[t - 1 - i] ?? 0), 0);
  for (const [t, shock] of e.entries()) y.push(shock + weighed(ar, y, t) + weighed(ma, e, t));
  return y;
}

/** `weights` at the multiples of `period`, as a list for every lag. */
export function everyPeriod(weights: number[], period: number) {
  return weights.flatMap((weight) => [...Array<number>(period - 1).fill(0), weight]);
}
