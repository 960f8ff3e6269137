/** Series whose channels depend on each other. */
import type { Target } from "../../registry/mod.ts";
import { correlatedChannels } from "./correlated.ts";

export const targets: readonly Target[] = [correlatedChannels];
