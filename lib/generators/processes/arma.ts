import * as z from "zod";
import { full, lift, type Sym } from "../../graph/mod.ts";
import {
  autoregression,
  type Factors,
  movingAverage,
  seasonalAutoregression,
  stacked,
} from "../../ops/lags.ts";
import { steppedRecurrence } from "../../ops/recurrence.ts";
import { normal } from "../../random/mod.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { featureSize, natural, nonNegative } from "../params.ts";
import { warnOfLostSpread, widened } from "../precision.ts";
import { aligned, rowValueOf, valueOf, type Varying, varying } from "../varying.ts";
import {
  MAX_BURN_IN,
  type Settling,
  settlingOf,
  stateBefore,
  stationaryPast,
  unsettled,
} from "./arma_start.ts";
import { earlier, givenShocks, type Noise, noiseParameter } from "./shocks.ts";

export const MAX_ORDER = 1024;
/** For coefficients that are drawn, whose memory is not known while tracing. */
export const USUAL_BURN_IN = 256;
const SHORT_BURN_IN = "forgets too slowly for a stationary start in {count} of the series";

function warnOfShortBurnIn({ reached, isSlow }: Settling, at: Frame): void {
  if (reached === undefined) return;
  const percent = Number((100 * reached).toPrecision(3));
  const reason = `forgets so slowly that the first step has ${percent}% of the stationary variance`;
  const hint = isSlow
    ? "leave out `noise`: with normal shocks the start is exact"
    : "move the roots away from 1, or set `burn_in: 0` to start from 0";
  at.warn("ar", reason, hint);
}

/** A number, or a float64 value for each row and feature. */
export type Weight = number | Sym;

export function weightOf(at: Frame, parameter: Varying): Weight {
  return typeof parameter === "number" ? parameter : rowValueOf(at, parameter);
}

export function lifted(weight: Weight): Sym {
  return typeof weight === "number" ? lift(weight, "float64").toRank(2) : weight;
}

/** An ARMA process of mean 0. */
export interface Arma {
  readonly ar: readonly Weight[];
  readonly ma: readonly Weight[];
  /** What `ar` is the product of, where going by those is quicker. */
  readonly factors?: Factors;
  readonly noise: Noise;
  readonly features: Shape;
  /** The steps that are made and dropped first, or null to start stationary. */
  readonly burnIn: number | null;
  /** The burn-in where `ar` is drawn. Normal shocks need none: 0 draws every start exactly. */
  readonly drawnBurnIn: number;
}

/** `[rows, steps, ...features]`, with the features of the weights and the noise too. */
export function armaSeries({ ar, ma, factors, noise, burnIn, ...process }: Arma, at: Frame): Sym {
  const isFixed = ar.every((weight) => typeof weight === "number");
  const settling = isFixed ? settlingOf(ar, at.steps + (burnIn ?? 0)) : undefined;
  const isSlow = settling?.isSlow ?? process.drawnBurnIn === 0;
  const drawsStart = burnIn === null && !noise && isSlow;
  const burn = burnIn ?? (drawsStart ? 0 : settling?.steps ?? process.drawnBurnIn);
  const early = earlier(at, ma.length + burn);
  const [shape, ...rest] = aligned(at, process.features, [
    ...[...ar, ...ma].map(lifted),
    ...givenShocks(early, noise),
  ]);
  const whole = shape.with(1, early.steps);
  const drawn = noise ? rest.at(-1)!.broadcastTo(whole) : normal(at.random, whole.slice(1));
  // Near a unit root, values are so much larger than their changes that float32 would drift.
  const isNearUnitRoot = (drawsStart && isFixed) || settling?.isDelicate ||
    (burnIn === null && burn > MAX_BURN_IN / 2);
  const shocks = isNearUnitRoot ? drawn.cast("float64") : widened(drawn, at);
  const arWeights = rest.slice(0, ar.length);
  const maWeights = rest.slice(ar.length, ar.length + ma.length);
  const lags = stacked(arWeights, shape);

  let state: Sym | undefined;
  if (drawsStart) {
    state = stateBefore(stationaryPast(lags, at).values, arWeights, maWeights, shocks);
  } else if (burnIn === null && settling) {
    warnOfShortBurnIn(settling, at);
  } else if (burnIn === null) {
    const { values, variance } = stationaryPast(lags, at);
    const isShort = unsettled(arWeights, lags, variance, burn);
    if (noise) at.tally(isShort, "ar", SHORT_BURN_IN, "raise `burn_in`, or leave out `noise`");
    else state = isShort.where(stateBefore(values, arWeights, maWeights, shocks), 0);
  }
  const input = movingAverage(shocks, maWeights);
  let y: Sym;
  if (settling?.isDelicate) y = steppedRecurrence(input, lags, state ?? full([1, 1], 0, "float64"));
  else if (factors) y = seasonalAutoregression(input, factors, state);
  else y = autoregression(input, arWeights, state);
  return y.slice(1, burn).cast(widened(drawn, at).dtype);
}

export const arma: GeneratorTarget = defineGenerator("sequence", "datagen.ARMA", {
  doc: "mean + std * y, where y[t] = Σ ar[i] * y[t-1-i] + e[t] + Σ ma[j] * e[t-1-j]",
  params: () => ({
    ar: z.array(varying()).max(MAX_ORDER).default([]).describe("the weights of past values"),
    ma: z.array(varying()).max(MAX_ORDER).default([]).describe("the weights of past shocks"),
    mean: varying().default(0),
    std: varying(nonNegative).default(1).describe("the scale of the shocks"),
    noise: noiseParameter(),
    burn_in: natural.max(MAX_BURN_IN).nullable().default(null)
      .describe("the steps made and dropped first; by default enough to start stationary"),
    feature_size: featureSize(),
  }),
  example: { ar: [0.7], ma: [0.3] },
  build({ noise, burn_in, feature_size, ...params }, at): Sym {
    const levels = [valueOf(at, params.mean), valueOf(at, params.std)];
    const series = armaSeries({
      ar: params.ar.map((weight) => weightOf(at, weight)),
      ma: params.ma.map((weight) => weightOf(at, weight)),
      noise,
      features: aligned(at, feature_size, levels)[0].slice(2),
      burnIn: burn_in,
      drawnBurnIn: USUAL_BURN_IN + params.ma.length,
    }, at);
    const [, y, mean, std] = aligned(at, [], [series, ...levels]);
    at.require(std.ge(0), "std", "must be at least 0");
    warnOfLostSpread(at, "mean", params.mean, params.std);
    return y.mul(std.cast(at.float)).add(mean.cast(at.float));
  },
});
