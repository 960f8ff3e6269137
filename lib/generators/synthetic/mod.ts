/** The generators that startorch lacks: anomalies, structure, processes and imperfections. */
import type { Target } from "../../registry/mod.ts";
import { anomalies } from "../anomalies/anomalies.ts";
import { kernelSynth } from "../gaussian/kernel_synth.ts";
import { gaussianProcess } from "../gaussian/process.ts";
import { flaws } from "../imperfections/flaws.ts";
import { irregularSampling } from "../imperfections/sampling.ts";
import { arma } from "../processes/arma.ts";
import { geometricBrownianMotion, ornsteinUhlenbeck, redNoise } from "../processes/diffusions.ts";
import { mackeyGlass, narma } from "../processes/nonlinear.ts";
import { cylinderBellFunnel, pseudoPeriodic } from "../processes/patterns.ts";
import { correlatedChannels } from "../channels/correlated.ts";
import { regimes, regimeSwitch } from "../regimes/regimes.ts";
import { rowPeriodic } from "../periodic/row_periodic.ts";
import { seasonalities } from "../seasons/seasonality.ts";
import {
  exponentialTrend,
  linearTrend,
  piecewiseTrend,
  polynomialTrend,
} from "../trends/trends.ts";

export const targets: readonly Target[] = [
  anomalies,
  linearTrend,
  polynomialTrend,
  exponentialTrend,
  piecewiseTrend,
  ...seasonalities,
  regimeSwitch,
  regimes,
  correlatedChannels,
  rowPeriodic,
  redNoise,
  ornsteinUhlenbeck,
  arma,
  geometricBrownianMotion,
  mackeyGlass,
  narma,
  pseudoPeriodic,
  cylinderBellFunnel,
  ...flaws,
  irregularSampling,
  gaussianProcess,
  kernelSynth,
];
