/**
 * Draws any stationary process, however smooth or long its memory, in O(n log n).
 *
 * Overlapping Gaussian windows cut the spectrum into bands, which are independent. A band is so
 * narrow that over the series it is a carrier wave times a slow envelope, and `ORDER` Hermite
 * functions span that envelope. Their covariance in each band comes from Fourier transforms of the
 * kernel; factored, it turns white noise into envelopes, and inverse transforms add the bands up.
 */
import { concat, full, iota, matmul, stack, type Sym } from "../../graph/mod.ts";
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

/**
 * The Cholesky factors of all bands of kernels that are only known inside the graph. `lags` is
 * float64 `[lines, bands.lags]`, with variance 1 or 0. Column c is `[lines, ORDER - c, bands]`.
 */
export function factorBands(lags: Sym, bands: Bands): Sym[] {
  const { size, count } = bands;
  const all = [...windows(bands)];
  const [even, odd] = [0, 1].map((parity) => [...all.keys()].filter((p) => p % 2 === parity));
  // The windows reach twice round the circle, so their second turn is laid on the first.
  const turn = (p: number, start: number): Sym =>
    lags.slice(1, start, start + size).mul(doubles(all[p].slice(start, start + size), [size]));
  const transform = (orders: number[]): Complex => {
    const windowed = orders.map((p) => turn(p, 0).add(turn(p, size)));
    return fourier({ re: stack(windowed, 1) }, size, count);
  };
  const shares = doubles(new Float64Array(count).map((_, bin) => binWeight(bin, size)), [count]);
  const moments = concat([transform(even).re, transform(odd).im], 1).mul(shares);
  return factorMoments(moments, [...even, ...odd], bands);
}

/** `[lines, ORDER, ORDER, bands]`: the covariance of each band's envelope. */
function covariances(moments: Sym, orders: readonly number[]): Sym {
  const [lines, , count] = moments.shape;
  const products = Array.from(
    { length: ORDER ** 2 },
    (_, i) => orders.map((p) => productWeight(Math.floor(i / ORDER), i % ORDER, p)),
  );
  const weights = doubles(Float64Array.from(products.flat()), [ORDER ** 2, orders.length]);
  return matmul(weights, moments).reshape([lines, ORDER, ORDER, count]);
}

/** The factors of any of the bands, from their `moments`, whose axis 1 holds the given `orders`. */
export function factorMoments(moments: Sym, orders: readonly number[], bands: Bands): Sym[] {
  const matrix = covariances(moments, orders);
  const columns: Sym[] = [];
  const entries = matrix.reshape([moments.shape[0], ORDER ** 2, -1]);
  const diagonal = entries.slice(1, 0, undefined, ORDER + 1);
  const jitter = diagonal.sum(1).abs().mul(JITTER.band).add(JITTER.whole / bands.count);
  for (let c = 0; c < ORDER; c++) {
    let column = matrix.select(1, c).slice(1, c);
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
