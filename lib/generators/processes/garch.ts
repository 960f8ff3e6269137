/** Returns whose volatility comes in clusters. */
import * as z from "zod";
import { knownValue, lift, type Sym } from "../../graph/mod.ts";
import { toLines } from "../../ops/lines.ts";
import { varyingRecurrence } from "../../ops/varying_recurrence.ts";
import { normal } from "../../random/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { featureSize, nonNegative, positive } from "../params.ts";
import { fromLines } from "../series.ts";
import { aligned, rowValueOf, valueOf, type Varying, varying } from "../varying.ts";
import { earlier, givenShocks, noiseParameter } from "./shocks.ts";

const MAX_ORDER = 64;
/** The start has the right variance, and a burn-in leaves this share of it to shape the tails. */
const FORGOTTEN = 0.01;
const MAX_BURN_IN = 4096;
/** For weights that are drawn, whose memory is not known while tracing. */
const USUAL_BURN_IN = 256;

function weights(usual: number, what: string): z.ZodType<Varying | Varying[]> {
  const one = varying(nonNegative);
  return z.union([one, z.array(one).max(MAX_ORDER)], "expected a weight of at least 0, or a list")
    .default(usual).describe(`the weight of the last ${what}, or a list for several`);
}

function burnInFor(persistence: Sym, order: number): number {
  const known = knownValue(persistence);
  if (known === undefined || known >= 1) return USUAL_BURN_IN;
  return Math.min(MAX_BURN_IN, order * Math.ceil(Math.log(FORGOTTEN) / Math.log(known)));
}

/**
 * The variances `[lines, steps]` of the returns that `shocks` of that shape make. `omega` is
 * `[lines, steps]`, and the weights `[lines, 1]`, in float64. Any of them may have one line.
 */
export function garchVariance(
  shocks: Sym,
  omega: Sym,
  alpha: readonly Sym[],
  beta: readonly Sym[],
): Sym {
  const { dtype, shape } = shocks;
  const perLine = (x: Sym): Sym => x.cast(dtype).broadcastTo(shape.with(1, 1));
  const squares = shocks.mul(shocks);
  const factors = alpha.map((a, i) => squares.mul(a.cast(dtype)).add(beta[i].cast(dtype)));
  const sums = alpha.map((a, i) => a.add(beta[i]));
  const sumFrom = (lag: number): Sym => sums.slice(lag).reduce((a, b) => a.add(b));
  const usual = omega.slice(1, 0, 1).div(sumFrom(0).neg().add(1));
  const pending = sums.slice(1).map((_, i) => perLine(usual.mul(sumFrom(i + 1))));
  return varyingRecurrence(omega.cast(dtype).broadcastTo(shape), factors, perLine(usual), pending);
}

export const garch: GeneratorTarget = defineGenerator("sequence", "datagen.GARCH", {
  doc: "mean + r, where r[t] = s[t] * e[t] and s[t]² = omega + alpha * r[t-1]² + beta * s[t-1]²",
  params: () => ({
    omega: varying(positive).default(0.1).describe("the constant part of the variance"),
    alpha: weights(0.1, "squared return"),
    beta: weights(0.8, "variance"),
    mean: varying().default(0),
    noise: noiseParameter("the shocks e, of variance 1"),
    feature_size: featureSize(),
  }),
  build({ noise, ...params }, at): Sym {
    const lists = [[params.alpha].flat(), [params.beta].flat()];
    const order = Math.max(1, ...lists.map(({ length }) => length));
    const given = lists.flatMap((list) =>
      Array.from({ length: order }, (_, i) => rowValueOf(at, list[i] ?? 0))
    );
    const [, ...terms] = aligned(at, [], given);
    terms.forEach((x, i) =>
      at.require(x.ge(0), i < order ? "alpha" : "beta", "must be at least 0")
    );
    const persistence = terms.reduce((sum, x) => sum.add(x), lift(0, "float64"));
    const reason = "and `beta` must add up to less than 1, or the variance is explosive";
    at.require(persistence.lt(1 - 1e-12), "alpha", reason);

    const burn = burnInFor(persistence, order);
    const early = earlier(at, burn);
    // The variance of a step is made in the one before it, so that is where its omega is read.
    const omegas = valueOf(at, params.omega);
    at.require(omegas.gt(0), "omega", "must be greater than 0");
    const [shape, mean, omega, ...drawn] = aligned(at, params.feature_size, [
      valueOf(at, params.mean),
      omegas,
      persistence,
      ...givenShocks(early, noise),
    ]);
    const whole = shape.with(1, early.steps);
    if (sizeOf(shape) === 0) return mean.cast(at.float).broadcastTo(shape);
    const made = noise ? drawn[1] : normal(at.random, whole.slice(1));
    const lines = [sizeOf(whole) / early.steps, early.steps];
    const shocks = toLines(made.cast(at.float).broadcastTo(whole), whole).broadcastTo(lines);
    const next = early.time().sub(burn - 1).clamp(0, at.steps - 1).squeeze(0);
    const ahead = omega.compact().shape[1] === 1 ? omega.slice(1, 0, 1) : omega.take(next, 1);
    const lagged = terms.map((x) => toLines(x, shape));
    const variance = garchVariance(
      shocks,
      toLines(ahead, shape),
      lagged.slice(0, order),
      lagged.slice(order),
    );
    const returns = fromLines(variance.sqrt().mul(shocks).slice(1, burn), shape);
    if (noise) {
      const explodes = "makes the variance explode; scale it to a variance of 1";
      at.require(returns.abs().lt(Infinity), "noise", explodes);
    }
    return returns.add(mean.cast(at.float));
  },
});
