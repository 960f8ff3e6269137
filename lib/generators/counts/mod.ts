/** Counts that depend on their own past. */
import type { Target } from "../../registry/mod.ts";
import { hawkes } from "./hawkes.ts";
import { inar } from "./inar.ts";

export const targets: readonly Target[] = [inar, hawkes];
