/** Random changes that widen a corpus. Each wraps a generator, and is also a step of `transforms`. */
import type { Target } from "../../registry/mod.ts";
import { censoring } from "./censoring.ts";
import { damping } from "./damping.ts";
import { timeWarp } from "./time_warp.ts";

export const targets: readonly Target[] = [...timeWarp, ...censoring, ...damping];
