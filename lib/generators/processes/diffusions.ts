/** Processes driven by Brownian noise. Each step is exact, however long it is. */
import { expm1 } from "../../graph/math.ts";
import { concat, full, knownValue, type Sym } from "../../graph/mod.ts";
import { linearRecurrence } from "../../ops/recurrence.ts";
import { normal, poisson, positiveUniform } from "../../random/mod.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { featureSize, nonNegative, positive, real } from "../params.ts";
import { aligned, rowValueOf, valueOf, varying } from "../varying.ts";
import { warnOfLostSpread } from "../precision.ts";

/** `x` with `first` in place of its first step. */
export function startingWith(first: Sym, x: Sym): Sym {
  const head = first.slice(1, 0, 1).broadcastTo(x.shape.with(1, 1));
  return concat([head, x.slice(1, 1)], 1);
}

export const redNoise: GeneratorTarget = defineGenerator("sequence", "datagen.RedNoise", {
  doc: "Stationary normal noise whose autocorrelation at lag k is correlation^k",
  params: () => ({
    mean: varying().default(0),
    std: varying(nonNegative).default(1),
    correlation: varying(real.min(-1).max(1)).default(0.5).describe("of neighbouring steps"),
    feature_size: featureSize(),
  }),
  build(params, at): Sym {
    const [shape, mean, std, correlation] = aligned(at, params.feature_size, [
      valueOf(at, params.mean),
      valueOf(at, params.std),
      rowValueOf(at, params.correlation),
    ]);
    at.require(std.ge(0), "std", "must be at least 0");
    warnOfLostSpread(at, "mean", params.mean, params.std);
    at.require(correlation.abs().le(1), "correlation", "must be from -1 to 1");
    const noise = normal(at.random, shape.slice(1)).cast(at.float);
    const fresh = correlation.mul(correlation).neg().add(1).sqrt();
    // From this value before it, the first step is its own draw at full size.
    const before = noise.slice(1, 0, 1).mul(correlation.div(fresh.add(1)));
    const standard = linearRecurrence(noise.mul(fresh.cast(at.float)), correlation, before);
    return standard.mul(std.cast(at.float)).add(mean.cast(at.float));
  },
});

export const ornsteinUhlenbeck: GeneratorTarget = defineGenerator(
  "sequence",
  "datagen.OrnsteinUhlenbeck",
  {
    doc: "dx = theta * (mu - x) dt + sigma dW",
    params: () => ({
      theta: varying(positive).default(0.1).describe("the rate of return to `mu`"),
      mu: varying().default(0).describe("the long-run mean"),
      sigma: varying(nonNegative).default(1).describe("the volatility"),
      dt: positive.default(1).describe("the time between steps"),
      initial: varying().nullable().default(null)
        .describe("the first value; by default drawn from the stationary law"),
      feature_size: featureSize(),
    }),
    build({ dt, ...params }, at): Sym {
      const [shape, theta, mu, sigma, initial] = aligned(at, params.feature_size, [
        rowValueOf(at, params.theta),
        valueOf(at, params.mu),
        valueOf(at, params.sigma),
        rowValueOf(at, params.initial ?? 0),
      ]);
      at.require(theta.gt(0), "theta", "must be greater than 0");
      at.require(sigma.ge(0), "sigma", "must be at least 0");
      const noise = normal(at.random, shape.slice(1)).cast(at.float);
      const std = sigma.div(theta.mul(2).sqrt());
      warnOfLostSpread(at, "mu", params.mu, knownValue(std));
      // Measured from where mu begins, so that a high level costs no precision.
      const base = mu.slice(1, 0, 1);
      const pull = expm1(theta.mul(-dt)).neg();
      const freshShare = expm1(theta.mul(-2 * dt)).neg();
      const spread = std.mul(freshShare.sqrt()).cast(at.float);
      const drift = mu.sub(base).mul(pull).cast(at.float);
      const shocks = noise.mul(spread).add(drift);
      const first = params.initial === null
        ? noise.mul(std.cast(at.float))
        : initial.sub(base).cast(at.float);
      const decay = pull.neg().add(1);
      return linearRecurrence(startingWith(first, shocks), decay).add(base.cast(at.float));
    },
  },
);

/** The mean of the log return of a geometric Brownian motion over `dt`. */
function logDrift(mu: Sym, sigma: Sym, dt: number, at: Frame): Sym {
  at.require(sigma.ge(0), "sigma", "must be at least 0");
  return mu.sub(sigma.mul(sigma).mul(0.5)).mul(dt).cast(at.float);
}

/** The prices that follow from `initial` by the log `returns` of all steps but the first. */
function compounded(initial: Sym, returns: Sym): Sym {
  const none = full([], 0).toRank(returns.rank);
  return linearRecurrence(startingWith(none, returns), [1]).exp().mul(initial.cast(returns.dtype));
}

export const geometricBrownianMotion: GeneratorTarget = defineGenerator(
  "sequence",
  "datagen.GeometricBrownianMotion",
  {
    doc: "dx = mu * x dt + sigma * x dW",
    params: () => ({
      mu: varying().default(0).describe("the drift"),
      sigma: varying(nonNegative).default(0.01).describe("the volatility"),
      dt: positive.default(1).describe("the time between steps"),
      initial: varying().default(1).describe("the first value"),
      feature_size: featureSize(),
    }),
    build({ dt, ...params }, at): Sym {
      const [shape, mu, sigma, initial] = aligned(at, params.feature_size, [
        valueOf(at, params.mu),
        valueOf(at, params.sigma),
        rowValueOf(at, params.initial),
      ]);
      const drift = logDrift(mu, sigma, dt, at);
      const spread = sigma.mul(Math.sqrt(dt)).cast(at.float);
      const noise = normal(at.random, shape.slice(1)).cast(at.float);
      return compounded(initial, noise.mul(spread).add(drift));
    },
  },
);

/** Poisson counts. For a low rate that is known, a few comparisons are several times as quick. */
function jumpCounts(rate: Sym, shape: Shape, at: Frame): Sym {
  const stream = at.random.split("jumps");
  const known = knownValue(rate);
  if (known === undefined || known > 1) return poisson(stream, shape, rate);
  const draw = positiveUniform(stream, shape);
  let counts = full(draw.shape, 0);
  let chance = Math.exp(-known);
  // `tail` is the chance of at least `count` jumps. No draw is below 2^-32.
  let tail = 1 - chance;
  for (let count = 1; tail > 2 ** -32; count++) {
    counts = counts.add(draw.lt(tail).cast("float32"));
    chance *= known / count;
    tail -= chance;
  }
  return counts;
}

export const jumpDiffusion: GeneratorTarget = defineGenerator("sequence", "datagen.JumpDiffusion", {
  example: { jump_rate: 0.05 },
  doc: "Merton's dx = mu * x dt + sigma * x dW + (exp(J) - 1) * x dN, for normal J and Poisson N",
  params: () => ({
    mu: varying().default(0).describe("the drift between jumps"),
    sigma: varying(nonNegative).default(0.01).describe("the volatility between jumps"),
    jump_rate: varying(nonNegative).default(0.01).describe("the mean jumps in a unit of time"),
    jump_mean: varying().default(0).describe("the mean of J"),
    jump_std: varying(nonNegative).default(0.1).describe("the deviation of J"),
    dt: positive.default(1).describe("the time between steps"),
    initial: varying().default(1).describe("the first value"),
    feature_size: featureSize(),
  }),
  build({ dt, ...params }, at): Sym {
    const [shape, mu, sigma, rate, jumpMean, jumpStd, initial] = aligned(at, params.feature_size, [
      valueOf(at, params.mu),
      valueOf(at, params.sigma),
      valueOf(at, params.jump_rate),
      valueOf(at, params.jump_mean),
      valueOf(at, params.jump_std),
      rowValueOf(at, params.initial),
    ]);
    at.require(rate.ge(0), "jump_rate", "must be at least 0");
    at.require(jumpStd.ge(0), "jump_std", "must be at least 0");
    const jumps = jumpCounts(rate.mul(dt), shape.slice(1), at).cast(at.float);
    // Given the number of jumps in a step, its log return is normal.
    const drift = jumps.mul(jumpMean.cast(at.float)).add(logDrift(mu, sigma, dt, at));
    const variance = jumps.mul(jumpStd.mul(jumpStd).cast(at.float))
      .add(sigma.mul(sigma).mul(dt).cast(at.float));
    const noise = normal(at.random, shape.slice(1)).cast(at.float);
    return compounded(initial, noise.mul(variance.sqrt()).add(drift));
  },
});
