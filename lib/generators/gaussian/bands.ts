/**
 * Draws any stationary process, however smooth or long its memory, in O(n log n).
 *
 * Overlapping Gaussian windows cut the spectrum into bands, which are independent. A band is so
 * narrow that over the series it is a carrier wave times a slow envelope, and `ORDER` Hermite
 * functions span that envelope. Their covariance in each band comes from Fourier transforms of the
 * kernel; factored, it turns white noise into envelopes, and inverse transforms add the bands up.
 */
import { concat, full, iota, matmul, type Sym } from "../../graph/mod.ts";
import { type Complex, fourier } from "../../ops/fourier.ts";
import { doubles, table } from "../series.ts";

/** The functions that span an envelope. They leave out 1e-8 of its variance at the series' ends. */
export const ORDER = 8;
/** The moments of a band that the products of those functions need. */
export const MOMENTS = 2 * ORDER - 1;
/** A window's standard deviation, in bands. The windows then add up to 1 within 7e-6. */
export const WIDTH = 0.8;
/** The share of a band's variance, and of the whole, added to each pivot to keep rounding harmless. */
export const JITTER = { band: 1e-11, whole: 1e-10 };

export function powerOfTwo(least: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(2, least)));
}

/** The bands for a series of `steps`: `size` go round the circle, and `count` are distinct. */
export interface Bands {
  readonly steps: number;
  readonly size: number;
  readonly count: number;
  /** The lags of the kernel that the windows reach. */
  readonly lags: number;
}

export function bandsFor(steps: number): Bands {
  const size = powerOfTwo(4 * steps);
  return { steps, size, count: size / 2 + 1, lags: 2 * size };
}

/** The share of the variance in a bin of a transform of `size`. Most stand for their mirror too. */
export function binWeight(bin: number, size: number): number {
  return (bin === 0 || 2 * bin === size ? 1 : 2) / size;
}

/**
 * The Fourier transforms of the windowed Hermite polynomials, at `count` times from `start`. Even
 * orders go with the real part of a transform, and odd ones with the imaginary part.
 */
function* hermite(
  size: number,
  orders: number,
  start: number,
  count: number,
): Iterable<Float64Array> {
  const x = new Float64Array(count).map((_, i) => (start + i) * WIDTH * 2 * Math.PI / size);
  let values = x.map((x) => Math.exp(-x * x / 2));
  for (let order = 1; order <= orders; order++) {
    yield values;
    const factor = (order % 2 ? -1 : 1) / Math.sqrt(order);
    values = values.map((value, i) => value * x[i] * factor);
  }
}

/** For each moment, the weights of the lags. Every lag but 0 also stands for its negative. */
export function* windows({ size, lags }: Bands): Iterable<Float64Array> {
  for (const values of hermite(size, MOMENTS, 0, lags)) {
    yield values.map((value, lag) => lag ? 2 * value : value);
  }
}

function factorial(n: number): number {
  return n ? n * factorial(n - 1) : 1;
}

/** The weight of Hermite polynomial `p` in the product of `a` and `b`, all of unit norm. */
export function productWeight(a: number, b: number, p: number): number {
  const shared = (a + b - p) / 2;
  if (!Number.isInteger(shared) || shared < 0 || shared > Math.min(a, b)) return 0;
  return Math.sqrt(factorial(a) * factorial(b) * factorial(p)) /
    (factorial(shared) * factorial(a - shared) * factorial(b - shared));
}

/** The weights of the moments in the entry of a band's covariance at `row` and `column`. */
function entryWeights(row: number, column: number): number[] {
  return Array.from({ length: MOMENTS }, (_, p) => productWeight(row, column, p));
}

/** Each band's covariance: its trace, and then each column from the diagonal down. */
function covariances(moments: Sym): Sym[] {
  const orders = [...Array(ORDER).keys()];
  const trace = orders.map((order) => entryWeights(order, order))
    .reduce((sums, weights) => sums.map((sum, p) => sum + weights[p]));
  const parts = [[trace], ...orders.map((c) => orders.slice(c).map((row) => entryWeights(row, c)))];
  // One product serves them all, as each would spend most of its time packing the moments.
  const weights = parts.flat();
  const all = matmul(
    doubles(Float64Array.from(weights.flat()), [weights.length, MOMENTS]),
    moments,
  );
  return parts.map(({ length }, i) => {
    const start = parts.slice(0, i).flat().length;
    return all.slice(1, start, start + length);
  });
}

/**
 * The Cholesky factors of any of the bands, from float64 `moments` of `[lines, MOMENTS, bands]`.
 * Column c is `[lines, ORDER - c, bands]`.
 */
export function factorMoments(moments: Sym, bands: Bands): Sym[] {
  const columns: Sym[] = [];
  const [trace, ...entries] = covariances(moments);
  const jitter = trace.abs().mul(JITTER.band).add(JITTER.whole / bands.count);
  for (let c = 0; c < ORDER; c++) {
    let column = entries[c];
    for (const [index, earlier] of columns.entries()) {
      const row = c - index;
      const weight = earlier.slice(1, row, row + 1);
      column = column.sub(earlier.slice(1, row).mul(weight));
    }
    const pivot = column.slice(1, 0, 1).abs().add(jitter);
    columns.push(column.mul(pivot.sqrt().reciprocal()));
  }
  return columns.map((column) => column.cast("float32"));
}

/** The shape of the standard normal values that one line takes. */
export function noiseShape({ count }: Bands): number[] {
  return [2, ORDER, count];
}

/** The real and imaginary weights of the Hermite functions, each `[lines, ORDER, bands]`. */
export function envelopes(columns: readonly Sym[], noise: Sym): Sym[] {
  const [lines, , , count] = noise.shape;
  return [0, 1].map((part) => {
    const terms = columns.map((column, c) => column.mul(noise.select(1, part).slice(1, c, c + 1)));
    // Each column starts one row below the one before it.
    const lowered = (x: Sym): Sym => concat([full([lines, 1, count], 0), x], 1);
    return terms.reduceRight((below, term) => term.add(lowered(below)));
  });
}

/** The `ORDER` functions that span an envelope, at each step. */
export function envelopeFunctions({ steps, size }: Bands): Sym[] {
  return [...hermite(size, ORDER, (1 - steps) / 2, steps)].map((values) => table(values, [steps]));
}

/** `[lines, steps]`, from the columns of the factors and `noise` of `[lines, ...noiseShape]`. */
export function synthesize(columns: readonly Sym[], noise: Sym, bands: Bands): Sym {
  const { steps, size } = bands;
  const [re, im] = envelopes(columns, noise);
  const waves = (parity: number): Complex => {
    const orders = iota(ORDER / 2).mul(2).add(parity);
    return fourier({ re: re.take(orders, 1), im: im.take(orders, 1) }, size, steps);
  };
  const even = waves(0).re;
  const odd = waves(1).im;
  const terms = envelopeFunctions(bands).map((values, order) => {
    const carriers = order % 2 ? odd : even;
    return carriers.select(1, order >> 1).mul(values);
  });
  return terms.reduce((sum, term) => sum.add(term));
}
