/** The cheapest way to draw a stationary kernel that is known while tracing. */
import { demand } from "../../errors.ts";
import { constant, matmul, type Sym } from "../../graph/mod.ts";
import { fourier } from "../../ops/fourier.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { table } from "../series.ts";
import { bandsFor, noiseShape, powerOfTwo, synthesize } from "./bands.ts";
import { pivotedCholesky } from "./cholesky.ts";
import { bandFactors, circulantSpectrum } from "./spectrum.ts";

/** A linear map from standard normal `[lines, ...noise]` to `[lines, steps]` of variance 1. */
export interface Sampler {
  readonly method: "white" | "low rank" | "circulant" | "bands";
  readonly noise: Shape;
  draw(noise: Sym): Sym;
}

/** The first `count` correlations of a kernel. */
export type Correlations = (count: number) => Float64Array;

/** The covariance that each shortcut may lose. */
const TOLERANCE = { lowRank: 1e-11, circulant: 1e-6 };
/** The search for a low rank stops after about this many multiplications, or at `MIN_RANK`. */
const SEARCH_BUDGET = 3e7;
/** Enough for a periodic kernel of length scale 1, which then repeats exactly at any length. */
const MIN_RANK = 32;
/** The most values in the vectors of a low rank, and the longest series whose bands are tabled. */
const MAX_TABLE = 2 ** 25;
const MAX_BANDED_STEPS = 2 ** 20;

function white(lags: Float64Array): Sampler | undefined {
  if (lags.subarray(1).some(Boolean)) return undefined;
  return { method: "white", noise: [lags.length], draw: (noise) => noise };
}

function lowRank(lags: Float64Array): Sampler | undefined {
  const steps = lags.length;
  const affordable = Math.max(MIN_RANK, Math.sqrt(SEARCH_BUDGET / steps));
  const mirrored = new Float64Array(2 * steps - 1).map((_, i) => lags[Math.abs(i - steps + 1)]);
  const column = (i: number): Float64Array => mirrored.slice(steps - 1 - i, 2 * steps - 1 - i);
  const vectors = pivotedCholesky(
    { diagonal: new Float64Array(steps).fill(1), column },
    TOLERANCE.lowRank,
    Math.floor(Math.min(affordable, MAX_TABLE / steps)),
  );
  if (!vectors) return undefined;
  const shape = [vectors.length, steps];
  const data = new Float32Array(vectors.length * steps);
  vectors.forEach((vector, i) => data.set(vector, i * steps));
  const factor = constant({ dtype: "float32", shape, data });
  return { method: "low rank", noise: [vectors.length], draw: (noise) => matmul(noise, factor) };
}

function circulant(correlations: Correlations, steps: number, size: number): Sampler | undefined {
  const spectrum = circulantSpectrum(correlations(size / 2 + 1));
  const lost = spectrum.reduce((sum, variance) => sum - Math.min(0, variance), 0);
  if (lost > TOLERANCE.circulant) return undefined;
  const deviations = spectrum.map((variance) => Math.sqrt(Math.max(0, variance)));
  const scale = table(deviations, [spectrum.length]);
  return {
    method: "circulant",
    noise: [2, spectrum.length],
    draw(noise): Sym {
      const [re, im] = [0, 1].map((part) => noise.select(1, part).mul(scale));
      return fourier({ re, im }, size, steps).re;
    },
  };
}

export function banded(correlations: Correlations, steps: number): Sampler {
  demand(
    steps <= MAX_BANDED_STEPS,
    "kernel",
    `is rough and has a long memory, which limits seq_len to ${MAX_BANDED_STEPS}`,
  );
  const bands = bandsFor(steps);
  const columns = bandFactors(correlations(bands.lags), bands).map((data) =>
    constant({ dtype: "float32", shape: [data.length / bands.count, bands.count], data })
  );
  return {
    method: "bands",
    noise: noiseShape(bands),
    draw: (noise) => synthesize(columns, noise, bands),
  };
}

export function samplerOf(correlations: Correlations, steps: number): Sampler {
  const lags = correlations(steps);
  const least = powerOfTwo(2 * (steps - 1));
  const simple = white(lags) ?? lowRank(lags);
  if (simple) return simple;
  const embedded = circulant(correlations, steps, least) ??
    circulant(correlations, steps, 4 * least);
  return embedded ?? banded(correlations, steps);
}
