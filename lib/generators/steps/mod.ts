/** The steps of `transforms`: batchtensor's functions, and unequal lengths. */
import { BATCH, SEQ } from "../../ops/torch.ts";
import type { Target } from "../../registry/mod.ts";
import { lengthsStep } from "./lengths.ts";
import { mathSteps } from "./math.ts";
import { orderSteps } from "./order.ts";
import { partSteps, repeatStep } from "./parts.ts";

export const targets: readonly Target[] = [
  ...[mathSteps, partSteps, orderSteps].flatMap((steps) => [...steps(BATCH), ...steps(SEQ)]),
  repeatStep,
  lengthsStep,
];
