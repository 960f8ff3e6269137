/** Sequence generators that are not samplers. */
import type { Target } from "../../registry/mod.ts";
import { mathGenerators } from "../math/generators.ts";
import { basic } from "./basic.ts";
import { sineWave } from "./wave.ts";

export const targets: readonly Target[] = [...basic, ...mathGenerators("sequence"), sineWave];
