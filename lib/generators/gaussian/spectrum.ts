/** The spectra of a kernel that is known while tracing, worked out once for the whole run. */
import { type Bands, binWeight, JITTER, MOMENTS, ORDER, productWeight, windows } from "./bands.ts";

type Transform = (values: Float64Array) => { re: Float64Array; im: Float64Array };

/** What `fourier` does in a graph, for all `size` bins of real values. */
function transformOf(size: number): Transform {
  const angles = new Float64Array(size / 2).map((_, i) => 2 * Math.PI * i / size);
  const cos = angles.map(Math.cos);
  const sin = angles.map(Math.sin);
  const reversed = new Int32Array(size);
  for (let i = 1; i < size; i++) reversed[i] = (reversed[i >> 1] >> 1) + (i & 1) * size / 2;
  return (values) => {
    const re = new Float64Array(size);
    const im = new Float64Array(size);
    for (let i = 0; i < values.length; i++) re[reversed[i % size]] += values[i];
    for (let half = 1; half < size; half *= 2) {
      const stride = size / (2 * half);
      for (let block = 0; block < size; block += 2 * half) {
        for (let i = 0; i < half; i++) {
          const a = block + i;
          const b = a + half;
          const w = i * stride;
          const x = re[b] * cos[w] - im[b] * sin[w];
          const y = re[b] * sin[w] + im[b] * cos[w];
          re[b] = re[a] - x;
          im[b] = im[a] - y;
          re[a] += x;
          im[a] += y;
        }
      }
    }
    return { re, im };
  };
}

/**
 * The variance at each frequency of the circulant matrix whose row is `lags` and then their mirror.
 * Some are negative where the kernel has not died away by the last lag.
 */
export function circulantSpectrum(lags: Float64Array): Float64Array {
  const size = 2 * (lags.length - 1);
  const transform = transformOf(size);
  const weighted = lags.map((value, lag) => value * size * binWeight(lag, size));
  const { re } = transform(weighted);
  return lags.map((_, bin) => re[bin] * binWeight(bin, size));
}

/** What `bandMoments` and `factorMoments` do in a graph. Column c holds `ORDER - c` rows of `bands.count` values. */
export function bandFactors(lags: Float64Array, bands: Bands): Float32Array[] {
  const { size, count } = bands;
  const transform = transformOf(size);
  const moments: Float64Array[] = [];
  for (const window of windows(bands)) {
    const { re, im } = transform(window.map((weight, lag) => weight * lags[lag]));
    const part = moments.length % 2 ? im : re;
    moments.push(part.slice(0, count));
  }
  const weights = new Float64Array(ORDER * ORDER * MOMENTS).map((_, i) => {
    const entry = Math.floor(i / MOMENTS);
    return productWeight(Math.floor(entry / ORDER), entry % ORDER, i % MOMENTS);
  });
  const columns = Array.from({ length: ORDER }, (_, c) => new Float32Array((ORDER - c) * count));
  const matrix = new Float64Array(ORDER * ORDER);
  for (let bin = 0; bin < count; bin++) {
    let trace = 0;
    for (let c = 0; c < ORDER; c++) {
      for (let r = c; r < ORDER; r++) {
        const entry = c * ORDER + r;
        let sum = 0;
        for (let p = r - c; p <= r + c; p += 2) {
          sum += weights[entry * MOMENTS + p] * moments[p][bin];
        }
        matrix[entry] = sum * binWeight(bin, size);
      }
      trace += matrix[c * ORDER + c];
    }
    const jitter = Math.abs(trace) * JITTER.band + JITTER.whole / count;
    for (let c = 0; c < ORDER; c++) {
      const scale = 1 / Math.sqrt(Math.abs(matrix[c * ORDER + c]) + jitter);
      for (let r = c; r < ORDER; r++) {
        matrix[c * ORDER + r] *= scale;
        columns[c][(r - c) * count + bin] = matrix[c * ORDER + r];
      }
      for (let next = c + 1; next < ORDER; next++) {
        for (let r = next; r < ORDER; r++) {
          matrix[next * ORDER + r] -= matrix[c * ORDER + next] * matrix[c * ORDER + r];
        }
      }
    }
  }
  return columns;
}
