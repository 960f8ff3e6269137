/** What measuring does to a series: gaps, rounding and uneven times. */
import type { Target } from "../../registry/mod.ts";
import { flaws } from "./flaws.ts";
import { irregularSampling } from "./sampling.ts";

export const targets: readonly Target[] = [...flaws, irregularSampling];
