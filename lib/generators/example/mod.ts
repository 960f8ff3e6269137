/** Data sets whose rows are examples with named fields. */
import type { Target } from "../../registry/mod.ts";
import { classification } from "./classification.ts";
import { composed } from "./composed.ts";
import { regression } from "./regression.ts";

export const targets: readonly Target[] = [...classification, ...regression, ...composed];
