import type { Target } from "../../registry/mod.ts";

export const targets: readonly Target[] = [];
