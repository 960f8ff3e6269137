/** Daily, weekly and yearly cycles, and holidays. */
import type { Target } from "../../registry/mod.ts";
import { holidays } from "./holidays.ts";
import { seasonalities } from "./seasonality.ts";

export const targets: readonly Target[] = [...seasonalities, holidays];
