/** Fractional Brownian motion, exactly, by Davies and Harte's circulant embedding. */
import { demand } from "../../errors.ts";
import { concat, full, iota, knownValue, type Sym } from "../../graph/mod.ts";
import { fourier } from "../../ops/fourier.ts";
import { toLines } from "../../ops/lines.ts";
import { linearRecurrence } from "../../ops/recurrence.ts";
import { normal } from "../../random/mod.ts";
import { powerOf } from "../../tensor/power.ts";
import { type Shape, sizeOf } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { powerOfTwo } from "../gaussian/bands.ts";
import { circulantSpectrum } from "../gaussian/spectrum.ts";
import { featureSize, flag, nonNegative, positive } from "../params.ts";
import { fromLines, table } from "../series.ts";
import { aligned, rowValueOf, valueOf, varying } from "../varying.ts";
import { startingWith } from "./diffusions.ts";

const MAX_STEPS = 2 ** 22;
/** From this lag on, three terms of a series lose fewer digits than a second difference does. */
const FAR = 64;

/** The correlations of increments at float64 `lags`, where `power` is twice the Hurst exponent. */
function correlations(power: Sym, lags: Sym): Sym {
  const powerOf = (x: Sym): Sym => x.log().mul(power).exp();
  const near = lags.slice(1, 0, FAR);
  const difference = powerOf(near.add(1)).add(powerOf(near.sub(1).abs())).mul(0.5).sub(
    powerOf(near),
  );
  const far = lags.slice(1, FAR);
  const inverse = far.mul(far).reciprocal();
  const series = [6, 4, 2].reduce((rest, n) => {
    const ratio = power.sub(n - 2).mul(power.sub(n - 1)).div(n * (n - 1));
    return rest.add(1).mul(ratio).mul(inverse);
  }, full([1, 1], 0, "float64"));
  return concat([difference, powerOf(far).mul(series)], 1);
}

/** `[lines, size / 2 + 1]`: the deviation at each frequency of the embedding. */
function drawnSpectrum(hurst: Sym, size: number): Sym {
  const count = size / 2 + 1;
  const lags = iota(count, 1).cast("float64");
  // All lags and frequencies but the first and the last also stand for their mirrors.
  const copies = lags.gt(0).and(lags.lt(count - 1)).cast("float64").add(1);
  const row = correlations(hurst.mul(2), lags).mul(copies);
  return fourier({ re: row }, size, count).re.mul(copies).div(size).maximum(0).sqrt();
}

/** `drawnSpectrum` as a table. Folding its graph into one would keep every step in memory. */
function knownSpectrum(hurst: number, size: number): Sym {
  const change = (share: number): number => Math.expm1(2 * hurst * Math.log1p(share));
  const lags = new Float64Array(size / 2 + 1).map((_, lag) =>
    lag === 0 ? 1 : powerOf(lag, 2 * hurst) * (change(1 / lag) + change(-1 / lag)) / 2
  );
  const deviations = circulantSpectrum(lags).map((variance) => Math.sqrt(Math.max(0, variance)));
  return table(deviations, [1, lags.length]);
}

/** Fractional Gaussian noise of variance 1 and of `shape`. `hurst` is float64 `[rows, 1, ...]`. */
export function fractionalNoise(hurst: Sym, shape: Shape, at: Frame): Sym {
  const [rows, steps, ...features] = shape;
  const size = powerOfTwo(2 * Math.max(1, steps - 1));
  const known = knownValue(hurst);
  const spectrum = known === undefined
    ? drawnSpectrum(toLines(hurst, shape), size)
    : knownSpectrum(known, size);
  const [, count] = spectrum.shape;
  const scale = spectrum.cast(at.float);
  const [re, im] = ["real", "imaginary"].map((part) =>
    normal(at.random.split(part), [...features, count]).cast(at.float)
      .reshape([rows * sizeOf(features), count]).mul(scale)
  );
  return fromLines(fourier({ re, im }, size, steps).re, shape);
}

export const fractionalBrownianMotion: GeneratorTarget = defineGenerator(
  "sequence",
  "datagen.FractionalBrownianMotion",
  {
    doc: "A normal process whose change over a time t has the deviation sigma * t^hurst",
    params: () => ({
      hurst: varying(positive.lt(1)).default(0.7)
        .describe("above 0.5 changes persist, and below it they tend to reverse"),
      sigma: varying(nonNegative).default(1).describe("the volatility"),
      dt: positive.default(1).describe("the time between steps"),
      initial: varying().default(0).describe("the first value, or the mean of `increments`"),
      increments: flag.default(false).describe("gives the changes: fractional Gaussian noise"),
      feature_size: featureSize(),
    }),
    build({ dt, increments, ...params }, at): Sym {
      demand(at.steps <= MAX_STEPS, [], `makes at most ${MAX_STEPS} steps`);
      const [shape, hurst, sigma, initial] = aligned(at, params.feature_size, [
        rowValueOf(at, params.hurst),
        valueOf(at, params.sigma),
        rowValueOf(at, params.initial),
      ]);
      at.require(hurst.gt(0).and(hurst.lt(1)), "hurst", "must be between 0 and 1");
      at.require(sigma.ge(0), "sigma", "must be at least 0");
      if (sizeOf(shape) === 0) return full(shape, 0, at.float);
      const spread = sigma.mul(hurst.mul(Math.log(dt)).exp()).cast(at.float);
      const changes = fractionalNoise(hurst, shape, at).mul(spread);
      const none = full([], 0).toRank(shape.length);
      const path = increments ? changes : linearRecurrence(startingWith(none, changes), [1]);
      return path.add(initial.cast(at.float));
    },
  },
);
