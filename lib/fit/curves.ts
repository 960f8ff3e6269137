/** The shapes that a trend or a season may have, each fitted by least squares. */
import type { Part, Wave } from "./model.ts";
import { correlation, countOf, deviation, mapRows, mean, meanProduct } from "./numbers.ts";
import { range, type Rows, solve, sum } from "./numbers.ts";
import type { Cycle } from "./timing.ts";

export interface Fitted {
  readonly part: Part;
  /** Its value at each step. */
  readonly curves: Rows;
  /** How many numbers were estimated. */
  readonly size: number;
  /** By how much it must lower the deviance to be worth them. */
  readonly cost: number;
}

/** Fits rows whose means are 0. */
export type Shape = (rows: Rows) => Fitted;

/** Chance lowers the deviance by 1 a number. A trend can also mimic slow noise, so it costs more. */
const SEASON_COST = 2.5;
const TREND_COST = 8;
const ENTRY_COST = 6;
const MOST_WAVES = 8;

/** `count` knots on a circle, and the line through them. `places` count knots. */
function throughKnots(rows: Rows, places: Rows, count: number): [number[], Rows] {
  const lines = range(count).map((i) => new Float64Array(count + 1).fill(1e-6, i, i + 1));
  for (const [i, row] of rows.entries()) {
    for (let t = 0; t < row.length; t++) {
      if (Number.isNaN(row[t])) continue;
      const left = Math.floor(places[i][t]);
      const right = (left + 1) % count;
      const share = places[i][t] - left;
      lines[left][left] += (1 - share) ** 2;
      lines[left][right] += share * (1 - share);
      lines[left][count] += (1 - share) * row[t];
      lines[right][left] += share * (1 - share);
      lines[right][right] += share ** 2;
      lines[right][count] += share * row[t];
    }
  }
  const knots = solve(lines);
  const curves = mapRows(places, (place) => {
    const left = Math.floor(place);
    return knots[left] + (place - left) * (knots[(left + 1) % count] - knots[left]);
  });
  return [knots, curves];
}

/** A line of equally long `pieces`, which all series share. */
export function sharedTrend(pieces: number): Shape {
  return (rows) => {
    const steps = rows.reduce((most, { length }) => Math.max(most, length), 0);
    const width = Math.ceil(steps / pieces);
    const count = Math.ceil(steps / width);
    const places = mapRows(rows, (_x, _row, t) => t / width);
    const [knots, curves] = throughKnots(rows, places, count + 1);
    const slopes = range(count).map((i) => (knots[i + 1] - knots[i]) / width);
    return {
      part: { kind: "trend", slopes, bends: range(count - 1).map((i) => (i + 1) * width) },
      curves: mapRows(curves, (x) => x - knots[0]),
      size: count,
      cost: ENTRY_COST + TREND_COST * count,
    };
  };
}

/** The multiple of `curve` that is nearest to `row`. */
function weightOf(row: Float64Array, curve: Float64Array): number {
  const seen = mapRows([row], (x, _, t) => Number.isNaN(x) ? NaN : curve[t]);
  const energy = meanProduct(seen, seen);
  return energy > 1e-20 * meanProduct([row], [row]) ? meanProduct([row], seen) / energy : 0;
}

export function ownLines(rows: Rows): Fitted {
  const ramps = mapRows(rows, (_x, row, t) => (t + 0.5) / rows[row].length - 0.5);
  const rises = rows.map((row, i) => weightOf(row, ramps[i]));
  return {
    part: { kind: "lines", rise: { mean: mean(rises), deviation: deviation(rises) } },
    curves: mapRows(ramps, (x, row) => x * rises[row]),
    size: rows.length,
    cost: ENTRY_COST + TREND_COST + 5 * rows.length,
  };
}

/** The deviation of `weights` that is more than the noise around `curves` would give. */
function unevennessOf(rows: Rows, curves: Rows, weights: readonly number[]): number {
  const errors = rows.map((row, i) => (correlation([row], [curves[i]]) ** -2 - 1) / row.length);
  const chance = mean(errors.map((error, i) => error * weights[i] ** 2));
  const excess = deviation(weights) ** 2 - 2 * chance;
  return excess > 0.01 ? Math.sqrt(excess + chance) : 0;
}

export function profile({ name, phases }: Cycle, count: number, isStepped: boolean): Shape {
  return (rows) => {
    const places = mapRows(phases, (x) => isStepped ? Math.floor(x * count + 1e-9) : x * count);
    const [values, shared] = throughKnots(rows, places, count);
    const weights = rows.length > 1 ? rows.map((row, i) => weightOf(row, shared[i])) : [];
    const unevenness = rows.length > 1 ? unevennessOf(rows, shared, weights) : 0;
    const size = count - 1 + (unevenness ? rows.length : 0);
    return {
      part: { kind: "profile", cycle: name, values, isStepped, unevenness },
      curves: unevenness ? mapRows(shared, (x, row) => x * weights[row]) : shared,
      size,
      cost: ENTRY_COST + SEASON_COST * size,
    };
  };
}

/** The first `count` harmonics of `period`, less the faint ones. `isOwn` fits each series apart. */
export function waves(period: number, count: number, isOwn: boolean): Shape {
  return (rows) => {
    const steps = rows.reduce((most, { length }) => Math.max(most, length), 0);
    const found = range(count).map((i) => {
      const angles = new Float64Array(steps).map((_, t) => 2 * Math.PI * (i + 1) * t / period);
      const bases = [angles.map(Math.sin), angles.map(Math.cos)];
      // At two steps a cycle the sine is 0 throughout.
      const factors = 2 * (i + 1) === period ? [0, 1] : [2, 2];
      const [sines, cosines] = bases.map((basis, j) => {
        const weight = (some: Rows): number =>
          factors[j] * meanProduct(some, some.map(() => basis)) || 0;
        return isOwn ? rows.map((row) => weight([row])) : Array(rows.length).fill(weight(rows));
      });
      const amplitude = Math.sqrt(mean(sines.map((x, row) => x ** 2 + cosines[row] ** 2)));
      const phase = isOwn ? undefined : Math.atan2(cosines[0], sines[0]);
      return { wave: { harmonic: i + 1, amplitude, phase } as Wave, bases, sines, cosines };
    }).sort((a, b) => b.wave.amplitude - a.wave.amplitude);
    const kept = found.slice(0, MOST_WAVES)
      .filter(({ wave }) => wave.amplitude >= 0.05 * found[0].wave.amplitude)
      .sort((a, b) => a.wave.harmonic - b.wave.harmonic);
    const curves = mapRows(rows, (_x, row, t) => {
      let total = 0;
      for (const { bases, sines, cosines } of kept) {
        total += sines[row] * bases[0][t] + cosines[row] * bases[1][t];
      }
      return total;
    });
    const numbers = sum(kept.map(({ wave }) => 2 * wave.harmonic === period ? 1 : 2));
    const size = numbers * (isOwn ? rows.length : 1);
    const part = { kind: "waves", period, waves: kept.map(({ wave }) => wave) } as const;
    const cost = 3 * size > countOf(rows) ? Infinity : ENTRY_COST + SEASON_COST * size;
    return { part, curves, size, cost };
  };
}
