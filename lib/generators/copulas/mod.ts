/** Channels that each have a law of their own, and depend on each other as normal or t values do. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { matmul, type Sym } from "../../graph/mod.ts";
import { normal } from "../../random/mod.ts";
import { logMeanSquare } from "../../random/shaped/student_t.ts";
import type { Parsed, Target } from "../../registry/mod.ts";
import { formatShape, sizeOf } from "../../tensor/tensor.ts";
import { MAX_CHANNELS, mixing } from "../channels/correlated.ts";
import { defineGenerator } from "../define.ts";
import type { Frame } from "../frame.ts";
import { count, real } from "../params.ts";
import { valueOf, type Varying, varying } from "../varying.ts";
import { type Marginal, marginal, withMarginals } from "./marginals.ts";
import { scoreOfT } from "./t_score.ts";

const DF = { least: 1e-3, most: 1e15 };

type Shared = {
  correlation: z.ZodType<Varying | number[][]>;
  channels: z.ZodType<number | null>;
  marginals: z.ZodType<Marginal[]>;
};

function shared(): Shared {
  return {
    correlation: z.union(
      [varying(real.min(-1).max(1)), z.array(z.array(real)).min(1).max(MAX_CHANNELS)],
      "expected a number from -1 to 1, a formula, a sequence generator or a matrix",
    ).default(0.8).describe("one for every pair of channels, or their matrix"),
    channels: count.max(MAX_CHANNELS).nullable().default(null)
      .describe("by default the size of the matrix, the number of marginals, or 2"),
    marginals: z.array(marginal()).min(1).max(MAX_CHANNELS).prefault([{ kind: "uniform" }])
      .describe("the law of each channel, or one for all; uniform from 0 to 1 by default"),
  };
}

function channelsOf({ correlation, channels, marginals }: Parsed<Shared>): number {
  return channels ??
    (Array.isArray(correlation) ? correlation.length : Math.max(2, marginals.length));
}

function check(params: Parsed<Shared>): void {
  const { correlation, marginals } = params;
  const size = channelsOf(params);
  const fits = marginals.length === 1 || marginals.length === size;
  demand(fits, "marginals", `must have 1 item or ${size}, one for each channel`);
  if (!Array.isArray(correlation)) return;
  const isSquare = [correlation, ...correlation].every(({ length }) => length === size);
  demand(isSquare, "correlation", `must be ${size} by ${size}`);
}

/** float64 `[rows or 1, steps or 1, 1]`: a parameter that all the channels share. */
function common(at: Frame, parameter: Varying, key: string): Sym {
  const x = valueOf(at, parameter);
  const features = x.shape.slice(2);
  demand(sizeOf(features) === 1, key, `must have 1 feature, got ${formatShape(features)}`);
  return x.reshape([...x.shape.slice(0, 2), 1]);
}

/** `[rows, steps, channels]` of standard normal values that have the correlation. */
function correlated(params: Parsed<Shared>, at: Frame): Sym {
  const { correlation } = params;
  const channels = channelsOf(params);
  const sources = normal(at.random, [at.steps, channels]).cast(at.float);
  if (typeof correlation === "number" || Array.isArray(correlation)) {
    return matmul(sources, mixing(correlation, channels, at));
  }
  const rho = common(at, correlation, "correlation");
  const least = -1 / Math.max(1, channels - 1);
  const isOutside = rho.lt(least - 1e-6).or(rho.gt(1));
  at.require(isOutside.not(), "correlation", `must give values from ${least} to 1`);
  // The mean of the sources and their distances from it are independent, and are scaled apart.
  const mean = sources.sum(2).div(channels);
  const together = rho.mul(channels - 1).add(1).maximum(0).sqrt().cast(at.float);
  const apart = rho.neg().add(1).sqrt().cast(at.float);
  return sources.sub(mean).mul(apart).add(mean.mul(together));
}

const gaussianCopula = defineGenerator("sequence", "datagen.GaussianCopula", {
  doc: "Channels with the given marginal laws, whose ranks are those of correlated normal values",
  params: shared,
  check,
  build: (params, at) => withMarginals(correlated(params, at), params.marginals),
});

const studentTCopula = defineGenerator("sequence", "datagen.StudentTCopula", {
  doc: "As GaussianCopula with the ranks of t values, so that the channels share their extremes",
  params: () => ({
    df: varying(real.min(DF.least).max(DF.most)).default(5).describe("the degrees of freedom"),
    ...shared(),
  }),
  check: (params) => check(params),
  build(params, at): Sym {
    const df = common(at, params.df, "df");
    const isOutside = df.lt(DF.least).or(df.gt(DF.most));
    at.require(isOutside.not(), "df", "must give values from 0.001 to 1e15");
    const given = typeof params.df === "number" ? params.df : df;
    const spread = logMeanSquare(at.random.split("spread"), [at.steps, 1], given, at.float);
    return withMarginals(scoreOfT(correlated(params, at), spread, df), params.marginals);
  },
});

export const targets: readonly Target[] = [gaussianCopula, studentTCopula];
