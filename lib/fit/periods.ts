/** Finds a cycle that is no calendar's, as a peak of the periodogram. */
import { autocorrelations, centred, correlation, mean, range, type Rows } from "./numbers.ts";

const MOST_STEPS = 2 ** 15;
const MOST_SERIES = 32;
const LEAST_CYCLES = 3;

/** The squared sizes of the Fourier transform of `row`, padded to `size`, a power of 2. */
function powerOf(row: Float64Array, size: number): Float64Array {
  const real = new Float64Array(size);
  const imaginary = new Float64Array(size);
  const bits = Math.log2(size);
  for (let t = 0; t < row.length; t++) {
    let reversed = 0;
    for (let bit = 0; bit < bits; bit++) reversed |= (t >> bit & 1) << bits - 1 - bit;
    real[reversed] = row[t] || 0;
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos(Math.PI * k / half);
      const sin = -Math.sin(Math.PI * k / half);
      for (let a = k; a < size; a += 2 * half) {
        const b = a + half;
        const x = real[b] * cos - imaginary[b] * sin;
        const y = real[b] * sin + imaginary[b] * cos;
        real[b] = real[a] - x;
        imaginary[b] = imaginary[a] - y;
        real[a] += x;
        imaginary[a] += y;
      }
    }
  }
  return real.map((x, i) => x ** 2 + imaginary[i] ** 2);
}

/** The period of the strongest cycle that stands out from red noise, in rows whose means are 0. */
export function strongestPeriod(all: Rows): number | undefined {
  const rows = all.slice(0, MOST_SERIES).map((row) => row.subarray(0, MOST_STEPS));
  const steps = Math.max(...rows.map(({ length }) => length));
  const size = 4 * 2 ** Math.ceil(Math.log2(steps));
  const power = new Float64Array(size);
  for (const row of rows) {
    for (const [i, x] of powerOf(row, size).entries()) power[i] += x;
  }
  const memory = Math.min(0.999, correlation(rows, rows, 1));
  const average = mean(power);
  const redPower = (i: number): number =>
    average * (1 - memory ** 2) / (1 + memory ** 2 - 2 * memory * Math.cos(2 * Math.PI * i / size));
  const least = 2 + (Math.log(steps) + 2) / Math.sqrt(rows.length);
  const [peak] = range(size / 2 + 1).filter((i) =>
    i >= LEAST_CYCLES * size / steps && power[i] > least * redPower(i) &&
    power[i] >= Math.max(power[i - 1], power[i + 1])
  ).sort((a, b) => power[b] - power[a]);
  if (peak === undefined) return undefined;
  const [before, top, after] = [-1, 0, 1].map((i) => Math.log(power[peak + i]));
  const period = size / (peak + ((before - after) / (before - 2 * top + after) / 2 || 0));
  // A whole period is taken if the two drift apart by little of a cycle.
  const drift = steps * Math.abs(1 / period - 1 / Math.round(period));
  return drift < 0.1 ? Math.round(period) : period;
}

/** The lag of the highest hump of the autocorrelation, if there is a clear one. */
export function humpOf(rows: Rows): number | undefined {
  const some = centred(rows.slice(0, MOST_SERIES).map((row) => row.subarray(0, 4096)));
  const lags = range(Math.min(60, Math.floor(some[0].length / 4)));
  const each = some.map((row) => autocorrelations(row, lags));
  const curve = lags.map((lag) => mean(each.map((values) => values[lag])));
  const isClear = (lag: number): boolean =>
    lag > 1 && curve[lag] > Math.max(0.3, curve[lag - 1], curve[lag + 1]) &&
    curve[lag] > Math.min(...curve.slice(0, lag)) + 0.3;
  return lags.filter(isClear).sort((a, b) => curve[b] - curve[a])[0];
}
