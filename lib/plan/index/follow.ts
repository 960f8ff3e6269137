/** Applies a step to fields, and has their index follow. */
import type { Motion } from "../../generators/motion.ts";
import { mixingRows, pickingRows } from "./along_rows.ts";
import {
  dropping,
  inPlace,
  joining,
  permuting,
  picking,
  reducing,
  sorting,
  staying,
} from "./along_steps.ts";
import { passingOverGaps } from "./gaps.ts";
import type { PlacedStep } from "./step.ts";
import type { Tracked } from "./tracks.ts";

/** `isWhole`: the step is for all the fields of the run. */
export function follow(
  step: PlacedStep,
  motion: Motion | undefined,
  given: Tracked,
  isWhole: boolean,
): Tracked {
  switch (motion?.kind) {
    case undefined:
      return inPlace(step, given);
    case "stays":
      return staying(step, given);
    case "picks":
      return picking(step, given, motion);
    case "drops":
      return dropping(step, given, motion.keepsStart);
    case "joins":
    case "repeats":
      return joining(step, given, motion.kind === "repeats");
    case "permutes":
      return passingOverGaps(given, (lines) => permuting(step, lines));
    case "sorts":
      return passingOverGaps(given, (lines) => sorting(step, lines));
    case "reduces":
      return passingOverGaps(given, (lines) => reducing(step, lines, isWhole));
    case "picks rows":
      return pickingRows(step, given, isWhole);
    case "mixes rows":
      return passingOverGaps(given, (lines) => mixingRows(step, lines, isWhole));
  }
}
