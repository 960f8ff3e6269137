/** Gaussian processes. */
import type { Target } from "../../registry/mod.ts";
import { kernelSynth } from "./kernel_synth.ts";
import { gaussianProcess } from "./process.ts";

export const targets: readonly Target[] = [gaussianProcess, kernelSynth];
