/** Trends. They are worked out in float64, so that late steps keep every digit. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { bounds, concat, full, type Sym } from "../../graph/mod.ts";
import { sort } from "../../ops/sort.ts";
import { integers } from "../../random/mod.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { type Clock, listedClock } from "../clock.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { featureSize, natural, nonNegative, Sequence } from "../params.ts";
import { warnOfLostStep } from "../precision.ts";
import { aligned, resolve, rowValueOf, valueOf, type Varying, varying } from "../varying.ts";

const MAX_CHANGEPOINTS = 1000;
/** For slopes that are drawn, unless told otherwise. */
const USUAL_CHANGEPOINTS = 3;

/** The float64 `trend` in the run's type. One that all rows share is known well enough to warn of. */
function finished(trend: Sym, shape: Shape, at: Frame): Sym {
  const [rows, steps] = trend.compact().shape;
  if (rows === 1 && steps > 1) {
    const [low, high] = bounds(trend);
    warnOfLostStep(at, [], -low > high ? low : high, (high - low) / (steps - 1));
  }
  return trend.cast(at.float).broadcastTo(shape);
}

function polynomial(at: Frame, features: number[], coefficients: Varying[]): Sym {
  const [shape, ...terms] = resolve(at, features, ...coefficients);
  const t = at.time(shape.length);
  const sum = terms.reduceRight((higher, term) => higher.mul(t).add(term));
  return finished(sum, shape, at);
}

export const linearTrend: GeneratorTarget = defineGenerator("sequence", "datagen.LinearTrend", {
  doc: "intercept + slope * t, where t counts the steps from 0",
  params: () => ({
    slope: varying().default(1),
    intercept: varying().default(0),
    feature_size: featureSize(),
  }),
  build: ({ slope, intercept, feature_size }, at) =>
    polynomial(at, feature_size, [intercept, slope]),
});

export const polynomialTrend: GeneratorTarget = defineGenerator(
  "sequence",
  "datagen.PolynomialTrend",
  {
    doc: "coefficients[0] + coefficients[1] * t + coefficients[2] * t² + ...",
    example: { coefficients: [10, -1, 0.02] },
    params: () => ({ coefficients: z.array(varying()).min(1), feature_size: featureSize() }),
    build: ({ coefficients, feature_size }, at) => polynomial(at, feature_size, coefficients),
  },
);

export const exponentialTrend: GeneratorTarget = defineGenerator(
  "sequence",
  "datagen.ExponentialTrend",
  {
    doc: "initial * exp(rate * t)",
    params: () => ({
      rate: varying().default(0.01).describe("the growth of the logarithm in one step"),
      initial: varying().default(1),
      feature_size: featureSize(),
    }),
    build(params, at): Sym {
      const [shape, rate, initial] = resolve(at, params.feature_size, params.rate, params.initial);
      const growth = rate.mul(at.time(shape.length)).exp();
      return finished(growth.mul(initial), shape, at);
    },
  },
);

function randomSteps(at: Frame, count: number): Sym[] {
  const steps = integers(at.random, [count], 0, at.length?.toRank(2) ?? at.steps).cast("float64");
  return Array.from({ length: count }, (_, i) => steps.slice(1, i, i + 1));
}

/** A piece lands on its first step. Of `points` with several features, the first counts. */
function firstSteps(at: Frame, points: readonly Sym[]): Clock {
  return (pieces) => {
    const first = points.map((x) => x.reshape([x.shape[0], -1]).slice(1, 0, 1));
    const starts = concat(ordered([full([1, 1], 0, "float64"), ...first], [at.rows, 1]), 1);
    return listedClock(starts.ceil().cast("int64").clamp(0, at.steps - 1))(pieces);
  };
}

/** The slope of each piece, as `[rows, 1, ...]`. */
function slopesOf(at: Frame, slopes: Varying[] | Varying, points: readonly Sym[]): Sym[] {
  if (Array.isArray(slopes)) return slopes.map((slope) => rowValueOf(at, slope));
  const pieces = points.length + 1;
  const drawn = valueOf(at.with({ shape: [pieces] }).landingOn(firstSteps(at, points)), slopes);
  return Array.from({ length: pieces }, (_, i) => drawn.slice(1, i, i + 1));
}

/** Values for each row, `[rows, 1, ...]`, put in rising order. */
function ordered(values: readonly Sym[], shape: readonly number[]): Sym[] {
  if (values.length < 2) return [...values];
  const columns = values.map((x) => x.broadcastTo(shape.with(1, 1)));
  const sorted = sort(concat(columns, 1), 1).values;
  return values.map((_, i) => sorted.slice(1, i, i + 1));
}

export const piecewiseTrend: GeneratorTarget = defineGenerator(
  "sequence",
  "datagen.PiecewiseTrend",
  {
    doc: "An unbroken line whose slope changes at each changepoint",
    params: () => ({
      slopes: z.union([z.array(varying()).min(1).max(MAX_CHANGEPOINTS + 1), Sequence])
        .describe("one for each piece: a list, or a generator that is asked for a step a piece"),
      changepoints: z.union([
        natural.max(MAX_CHANGEPOINTS),
        z.array(varying(nonNegative)).max(MAX_CHANGEPOINTS),
      ]).nullable().default(null).describe(
        "their steps, or how many to place at random in each row; " +
          `by default as many as a list of slopes needs, or else ${USUAL_CHANGEPOINTS}`,
      ),
      intercept: varying().default(0),
      feature_size: featureSize(),
    }),
    example: { slopes: [1, -0.5], changepoints: [6n] },
    check({ slopes, changepoints }): void {
      if (!Array.isArray(slopes) || changepoints === null) return;
      const pieces = 1 + (Array.isArray(changepoints) ? changepoints.length : changepoints);
      demand(slopes.length === pieces, "slopes", `must have ${pieces} entries, one for each piece`);
    },
    build({ slopes, changepoints, intercept, feature_size }, at): Sym {
      const usual = Array.isArray(slopes) ? slopes.length - 1 : USUAL_CHANGEPOINTS;
      const where = changepoints ?? usual;
      const points = Array.isArray(where)
        ? where.map((x) => rowValueOf(at, x))
        : randomSteps(at, where);
      const pieces = points.length + 1;
      const rates = slopesOf(at, slopes, points);
      const [shape, level, ...rest] = aligned(at, feature_size, [
        valueOf(at, intercept),
        ...rates,
        ...points,
      ]);
      const t = at.time(shape.length).cast("float64");
      const ends = [...ordered(rest.slice(pieces), shape).map((point) => t.minimum(point)), t];
      let sum = level;
      for (const [i, end] of ends.entries()) {
        const elapsed = end.sub(ends[i - 1] ?? 0);
        sum = sum.add(elapsed.mul(rest[i]));
      }
      return finished(sum, shape, at);
    },
  },
);
