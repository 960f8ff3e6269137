/** Random and chaotic processes. */
import type { Target } from "../../registry/mod.ts";
import { arma } from "./arma.ts";
import {
  geometricBrownianMotion,
  jumpDiffusion,
  ornsteinUhlenbeck,
  redNoise,
} from "./diffusions.ts";
import { ets } from "./ets.ts";
import { fractionalBrownianMotion } from "./fractional.ts";
import { garch } from "./garch.ts";
import { lorenz } from "./lorenz.ts";
import { mackeyGlass, narma } from "./nonlinear.ts";
import { cylinderBellFunnel, pseudoPeriodic } from "./patterns.ts";
import { sarima } from "./sarima.ts";
import { stateSpace, vectorAutoregression } from "./state_space.ts";

export const targets: readonly Target[] = [
  redNoise,
  ornsteinUhlenbeck,
  arma,
  geometricBrownianMotion,
  mackeyGlass,
  narma,
  pseudoPeriodic,
  cylinderBellFunnel,
  sarima,
  ets,
  garch,
  vectorAutoregression,
  stateSpace,
  fractionalBrownianMotion,
  jumpDiffusion,
  lorenz,
];
