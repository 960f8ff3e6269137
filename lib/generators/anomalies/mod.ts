/** Series with labelled faults. */
import type { Target } from "../../registry/mod.ts";
import { anomalies } from "./anomalies.ts";

export const targets: readonly Target[] = [anomalies];
