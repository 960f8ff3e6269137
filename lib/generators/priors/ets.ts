/** Exponential smoothing models of random forms and rates. */
import type { Sym } from "../../graph/mod.ts";
import { seasonalSum } from "../../ops/lags.ts";
import { linearRecurrence } from "../../ops/recurrence.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { fraction } from "../params.ts";
import { varying } from "../varying.ts";
import { cyclesOf, pastSeasons, periodOf, periodParameter } from "./cycles.ts";
import { complement, drawnByDefault, Draws } from "./draws.ts";
import { compounded, delayed, drift } from "./paths.ts";
import { atPhases, profile, seasonSize } from "./profile.ts";

export const etsPrior: GeneratorTarget = defineGenerator("sequence", "datagen.ETSPrior", {
  doc: "An exponential smoothing model, whose form, rates and period are drawn for each row",
  params: () => ({
    period: periodParameter(),
    alpha: drawnByDefault(fraction, "the share of an error that the level takes"),
    trended: varying(fraction).default(0.7).describe(
      "the chance of a trend, which is often damped",
    ),
    multiplicative: varying(fraction).default(0.3)
      .describe("the chance that the model is that of the logarithm"),
  }),
  build(params, at): Sym {
    const draws = new Draws(at);
    const period = periodOf(draws, params.period);
    const [hasTrend, multiplies] = (["trended", "multiplicative"] as const)
      .map((key) => draws.chance(key, draws.given(key, params[key], 0, 1)));
    const alpha = draws.givenOr("alpha", params.alpha, draws.uniform("alpha", 0.05, 1), 0, 1);
    const isDamped = hasTrend.and(draws.chance("damped", 0.6));
    // A slope that is never damped has to change slowly, or it would drown the rest.
    const share = isDamped.where(
      draws.logUniform("damped beta", 0.03, 0.4),
      draws.logUniform("beta", 0.002, 0.05).div(period.sqrt()),
    );
    const beta = hasTrend.where(alpha.mul(share), 0);
    const phi = isDamped.where(draws.uniform("phi", 0.8, 0.98), 1);
    const firstSlope = hasTrend.where(drift(draws, period.sqrt().reciprocal()), 0);

    // The additive form is a sum of past errors, so it needs no step-by-step recursion.
    const errors = draws.normal("errors", at.steps);
    const past = delayed(errors);
    const growth = linearRecurrence(past.mul(beta), phi, firstSlope).mul(phi);
    const level = seasonalSum(past.mul(alpha).add(growth), 1).add(errors);

    const hasSeason = period.gt(1).cast(at.float);
    const gamma = complement(alpha).mul(draws.logUniform("gamma", 0.02, 0.5)).mul(hasSeason);
    const size = seasonSize(draws, period).mul(hasSeason);
    const cycles = cyclesOf(at, period, draws.uniform("offset").mul(period).floor());
    const start = atPhases(profile(draws, "shape", period), period, cycles).mul(size);
    const change = pastSeasons(errors, period).mul(gamma);
    const rate = draws.logUniform("rate", 0.05, 0.5).div(size.add(3));
    return compounded(level.add(start).add(change), multiplies, rate).unsqueeze(2);
  },
});
