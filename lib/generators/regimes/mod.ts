/** Series that switch between generators. */
import type { Target } from "../../registry/mod.ts";
import { regimes, regimeSwitch } from "./regimes.ts";

export const targets: readonly Target[] = [regimeSwitch, regimes];
