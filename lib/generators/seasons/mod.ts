/** Daily, weekly and yearly cycles. */
import type { Target } from "../../registry/mod.ts";
import { seasonalities } from "./seasonality.ts";

export const targets: readonly Target[] = seasonalities;
