/** Levels that rise or fall with time. */
import type { Target } from "../../registry/mod.ts";
import { exponentialTrend, linearTrend, piecewiseTrend, polynomialTrend } from "./trends.ts";

export const targets: readonly Target[] = [
  linearTrend,
  polynomialTrend,
  exponentialTrend,
  piecewiseTrend,
];
