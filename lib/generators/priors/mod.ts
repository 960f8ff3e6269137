/** Priors: each row comes from a model of its own, for corpora that train forecasters. */
import type { Target } from "../../registry/mod.ts";
import { causalPrior } from "./causal.ts";
import { etsPrior } from "./ets.ts";
import { spikePrior, stepPrior } from "./jumps.ts";
import { sarimaPrior } from "./sarima.ts";
import { trendSeasonPrior } from "./trend_season.ts";

export const targets: readonly Target[] = [
  trendSeasonPrior,
  sarimaPrior,
  etsPrior,
  causalPrior,
  spikePrior,
  stepPrior,
];
