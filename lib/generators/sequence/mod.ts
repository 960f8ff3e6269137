/** Sequence generators that are not samplers. */
import type { Target } from "../../registry/mod.ts";
import { multinomialChoice } from "../compose/choice.ts";
import { mathGenerators } from "../math/generators.ts";
import { Sequence } from "../params.ts";
import { autoRegressive } from "./autoregressive.ts";
import { basic } from "./basic.ts";
import { ordered } from "./ordered.ts";
import { time } from "./time.ts";
import { sineWave } from "./wave.ts";

export const targets: readonly Target[] = [
  ...basic,
  ...mathGenerators("sequence"),
  ...ordered,
  autoRegressive,
  multinomialChoice("sequence", "sequences", Sequence),
  sineWave,
  time,
];
