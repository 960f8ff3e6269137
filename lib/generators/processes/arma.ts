import * as z from "zod";
import { concat, full, type Sym } from "../../graph/mod.ts";
import { linearRecurrence, steppedRecurrence } from "../../ops/recurrence.ts";
import { normal } from "../../random/mod.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { featureSize, natural, nonNegative, Sequence } from "../params.ts";
import { warnOfLostSpread, widened } from "../precision.ts";
import { aligned, rowValueOf, valueOf, varying } from "../varying.ts";
import {
  MAX_BURN_IN,
  movingAverage,
  type Settling,
  settlingOf,
  stateBefore,
  stationaryPast,
  unsettled,
} from "./arma_start.ts";

const MAX_ORDER = 1024;
/** For coefficients that are drawn, whose memory is not known while tracing. */
const USUAL_BURN_IN = 256;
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

export const arma: GeneratorTarget = defineGenerator("sequence", "datagen.ARMA", {
  doc: "mean + std * y, where y[t] = Σ ar[i] * y[t-1-i] + e[t] + Σ ma[j] * e[t-1-j]",
  params: () => ({
    ar: z.array(varying()).max(MAX_ORDER).default([]).describe("the weights of past values"),
    ma: z.array(varying()).max(MAX_ORDER).default([]).describe("the weights of past shocks"),
    mean: varying().default(0),
    std: varying(nonNegative).default(1).describe("the scale of the shocks"),
    noise: Sequence.nullable().default(null).describe("the shocks e; standard normal by default"),
    burn_in: natural.max(MAX_BURN_IN).nullable().default(null)
      .describe("the steps made and dropped first; by default enough to start stationary"),
    feature_size: featureSize(),
  }),
  example: { ar: [0.7], ma: [0.3] },
  build({ ar, ma, noise, burn_in, feature_size, ...params }, at): Sym {
    const isFixed = ar.every((weight) => typeof weight === "number");
    const settling = isFixed ? settlingOf(ar, at.steps + (burn_in ?? 0)) : undefined;
    const drawsStart = burn_in === null && !noise && settling?.isSlow;
    const burn = burn_in ?? (drawsStart ? 0 : settling?.steps ?? USUAL_BURN_IN + ma.length);
    const steps = burn + at.steps;
    const early = at.landingOn((step) => step.sub(ma.length + burn));
    const made = noise && early.with({ shape: [ma.length + steps] }).of(noise);
    const given = made && widened(made, at).float().filled(0);
    const [shape, mean, std, ...rest] = aligned(at, feature_size, [
      valueOf(at, params.mean),
      valueOf(at, params.std),
      ...[...ar, ...ma].map((weight) => rowValueOf(at, weight)),
      ...given ? [given] : [],
    ]);
    at.require(std.ge(0), "std", "must be at least 0");
    warnOfLostSpread(at, "mean", params.mean, params.std);
    const whole = shape.with(1, ma.length + steps);
    const drawn = given ? rest.at(-1)!.broadcastTo(whole) : normal(at.random, whole.slice(1));
    // Near a unit root, values are so much larger than their changes that float32 would drift.
    const isNearUnitRoot = drawsStart || settling?.isDelicate ||
      (burn_in === null && burn > MAX_BURN_IN / 2);
    const shocks = isNearUnitRoot ? drawn.cast("float64") : widened(drawn, at);
    const arWeights = rest.slice(0, ar.length).map((x) => x.broadcastTo(shape.with(1, 1)));
    const maWeights = rest.slice(ar.length, ar.length + ma.length);
    const lags = concat([full(shape.with(1, 0), 0, "float64"), ...arWeights], 1);

    let state: Sym | undefined;
    if (drawsStart) {
      state = stateBefore(stationaryPast(lags, at).values, lags, maWeights, shocks);
    } else if (burn_in === null && settling) {
      warnOfShortBurnIn(settling, at);
    } else if (burn_in === null) {
      const { values, variance } = stationaryPast(lags, at);
      const isSlow = unsettled(lags, variance, burn);
      if (noise) at.tally(isSlow, "ar", SHORT_BURN_IN, "raise `burn_in`, or leave out `noise`");
      else state = isSlow.where(stateBefore(values, lags, maWeights, shocks), 0);
    }
    const input = movingAverage(shocks, maWeights);
    const y = settling?.isDelicate
      ? steppedRecurrence(input, lags, state ?? full([1, 1], 0, "float64"))
      : linearRecurrence(input, lags, state);
    const kept = y.slice(1, burn).cast(widened(drawn, at).dtype);
    return kept.mul(std.cast(at.float)).add(mean.cast(at.float));
  },
});
