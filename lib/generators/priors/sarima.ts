/** Seasonal ARIMA models of random orders, which are stable by construction. */
import type { Sym } from "../../graph/mod.ts";
import { seasonalSum } from "../../ops/lags.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { fraction, natural } from "../params.ts";
import { armaSeries } from "../processes/arma.ts";
import { varying } from "../varying.ts";
import { cyclesOf, pastSeasons, periodOf, periodParameter } from "./cycles.ts";
import { complement, Draws, faded } from "./draws.ts";
import { drift } from "./paths.ts";
import { atPhases, profile, seasonSize } from "./profile.ts";

const MAX_ORDER = 8;

/**
 * The weights of a stationary autoregression of a random order up to `most`. Levinson's recursion
 * gives such weights for any partial autocorrelations between -1 and 1. The first is `first`.
 */
function stableWeights(draws: Draws, label: string, most: number, first: Sym): Sym[] {
  const order = draws.uniform(`${label} order`, 0, most + 1).floor();
  let weights: Sym[] = [];
  for (let lag = 1; lag <= most; lag++) {
    const drawn = lag === 1 ? first : draws.uniform(`${label} ${lag}`, -1.4 / lag, 0.8 / lag);
    const partial = order.ge(lag).where(drawn, 0).cast("float64");
    const shortened = weights.map((weight, i, all) => weight.sub(partial.mul(all.at(-1 - i)!)));
    weights = [...shortened, partial];
  }
  return weights;
}

export const sarimaPrior: GeneratorTarget = defineGenerator("sequence", "datagen.SARIMAPrior", {
  doc: "A stable SARIMA model, whose orders, weights and period are drawn for each row",
  params: () => ({
    period: periodParameter(),
    max_ar: natural.max(MAX_ORDER).default(2).describe("the highest order of past values"),
    max_ma: natural.max(MAX_ORDER).default(2).describe("the highest order of past shocks"),
    integrated: varying(fraction).default(0.6).describe("the chance that d is 1, with a drift"),
    seasonally_integrated: varying(fraction).default(0.6)
      .describe("the chance that the season has a unit root, in place of a stable one"),
  }),
  build(params, at): Sym {
    const draws = new Draws(at);
    const period = periodOf(draws, params.period);
    const [isSummed, isSeasonSummed] = (["integrated", "seasonally_integrated"] as const)
      .map((key) => draws.chance(key, draws.given(key, params[key], 0, 1)));

    // Levels are persistent, and their changes much less so.
    const ofLevels = complement(draws.logUniform("level memory", 0.02, 1));
    const first = isSummed.where(draws.uniform("change memory", -0.5, 0.7), ofLevels);
    const ma = stableWeights(draws, "ma", params.max_ma, draws.uniform("ma 1", -0.5, 0.9));
    const near = armaSeries({
      ar: stableWeights(draws, "ar", params.max_ar, first),
      ma: ma.map((weight) => weight.neg()),
      noise: null,
      features: [],
      burnIn: null,
      drawnBurnIn: 0,
    }, at);

    // (1 + θB) / (1 - φB) is 1 + (φ + θ) * B / (1 - φB), where B is the lag of a period.
    const hasSeason = period.gt(1).cast(at.float);
    const kept = isSeasonSummed.where(1, draws.uniform("seasonal ar", 0.5, 0.98));
    const gain = draws.logUniform("seasonal gain", 0.05, 0.6).mul(hasSeason);
    const changes = near.add(pastSeasons(near, period, kept).mul(gain));
    const summed = seasonalSum(changes.add(drift(draws, period.sqrt().reciprocal())), 1);

    // What the season was before the first step is as large as it stays.
    const cycles = cyclesOf(at, period);
    const stable = gain.div(complement(kept.mul(kept)).maximum(0.01).sqrt());
    const size = isSeasonSummed.where(seasonSize(draws, period).mul(hasSeason), stable);
    const start = atPhases(profile(draws, "shape", period), period, cycles).mul(size);
    const left = start.mul(faded(kept, cycles.cycle.cast(at.float)));
    return isSummed.where(summed, changes).add(left).unsqueeze(2);
  },
});
