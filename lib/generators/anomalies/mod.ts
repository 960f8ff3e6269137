/** Series with labelled faults. */
import type { Target } from "../../registry/mod.ts";
import { anomalies } from "./anomalies.ts";
import { anomaliesStep } from "./step.ts";

export const targets: readonly Target[] = [anomalies, anomaliesStep];
