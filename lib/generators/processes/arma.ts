import * as z from "zod";
import { demand } from "../../errors.ts";
import { concat, full, type Sym } from "../../graph/mod.ts";
import { linearRecurrence } from "../../ops/recurrence.ts";
import { normal } from "../../random/mod.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { featureSize, natural, nonNegative, Sequence } from "../params.ts";
import { single } from "../series.ts";
import { aligned, rowValueOf, valueOf, type Varying, varying } from "../varying.ts";

const MAX_ORDER = 1024;
const MAX_BURN_IN = 2 ** 17;
/** For coefficients that are drawn, whose memory is not known while tracing. */
const USUAL_BURN_IN = 256;
/** A shock is forgotten once its effect is this share of its peak: a millionth of the variance. */
const FORGOTTEN = 1e-3;
/** Past this, float32 overflows on the way to a value. */
const OVERFLOW = 1e30;

/** The steps until a shock is forgotten, or 0 if it never is. Refuses one that overflows. */
function memory(ar: readonly number[], steps: number): number {
  const effects = [1];
  const terms = [...ar.entries()].filter(([, weight]) => weight !== 0);
  let peak = 1;
  let lastFelt = 0;
  for (let t = 1; t <= MAX_BURN_IN && peak < OVERFLOW; t++) {
    let effect = 0;
    for (const [lag, weight] of terms) effect += weight * (effects[t - 1 - lag] ?? 0);
    effects.push(effect);
    peak = Math.max(peak, Math.abs(effect));
    demand(peak < OVERFLOW || t > steps, "ar", `is explosive: values overflow by step ${t}`);
    if (Math.abs(effect) > FORGOTTEN * peak) lastFelt = t;
    // A slow swing is small for a while as it crosses 0, so the quiet has to last.
    if (t > 2 * lastFelt + ar.length) return lastFelt;
  }
  return 0;
}

function settlingSteps(ar: Varying[], ma: Varying[], steps: number): number {
  if (!ar.every((weight) => typeof weight === "number")) return USUAL_BURN_IN + ma.length;
  return memory(ar, steps);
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
    const settling = settlingSteps(ar, ma, at.steps + (burn_in ?? 0));
    const burn = burn_in ?? settling;
    const steps = burn + at.steps;
    const given = noise && at.with({ shape: [ma.length + steps] }).of(noise).float().filled(0);
    const [shape, mean, std, ...rest] = aligned(at, feature_size, [
      valueOf(at, params.mean),
      valueOf(at, params.std),
      ...[...ar, ...ma].map((weight) => rowValueOf(at, weight)),
      ...given ? [given] : [],
    ]);
    at.require(std.ge(0), "std", "must be at least 0");
    const whole = shape.with(1, ma.length + steps);
    const shocks = given ? rest.at(-1)!.broadcastTo(whole) : normal(at.random, whole.slice(1));
    const delayed = (lag: number): Sym => shocks.slice(1, ma.length - lag, whole[1] - lag);
    const arWeights = rest.slice(0, ar.length);
    const maWeights = rest.slice(ar.length, ar.length + ma.length);
    let input = delayed(0);
    for (const [j, weight] of maWeights.entries()) {
      input = input.add(delayed(j + 1).mul(single(weight)));
    }
    const noLags = full(shape.with(1, 0), 0, "float64");
    const lags = arWeights.map((weight) => weight.broadcastTo(shape.with(1, 1)));
    const y = linearRecurrence(input, concat([noLags, ...lags], 1));
    return y.slice(1, burn).mul(single(std)).add(single(mean));
  },
});
