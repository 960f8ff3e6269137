/** Random and chaotic processes. */
import type { Target } from "../../registry/mod.ts";
import { arma } from "./arma.ts";
import { geometricBrownianMotion, ornsteinUhlenbeck, redNoise } from "./diffusions.ts";
import { mackeyGlass, narma } from "./nonlinear.ts";
import { cylinderBellFunnel, pseudoPeriodic } from "./patterns.ts";

export const targets: readonly Target[] = [
  redNoise,
  ornsteinUhlenbeck,
  arma,
  geometricBrownianMotion,
  mackeyGlass,
  narma,
  pseudoPeriodic,
  cylinderBellFunnel,
];
