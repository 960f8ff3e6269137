/** Time that runs now faster and now slower. */
import type { Sym } from "../../graph/mod.ts";
import { seasonalSum } from "../../ops/lags.ts";
import { isFloat } from "../../tensor/dtype.ts";
import type { GeneratorTarget } from "../define.ts";
import { fraction, real } from "../params.ts";
import { delayed, slowPath } from "../priors/paths.ts";
import { interpolated } from "../series.ts";
import { varying } from "../varying.ts";
import { augmentation } from "./define.ts";

/** Past this, float32 places between steps are too coarse. */
const MAX_SINGLE_STEPS = 512;

export const timeWarp: GeneratorTarget[] = augmentation("TimeWarp", {
  doc: "Reads a row at a speed that drifts, from its first step to its last",
  params: () => ({
    strength: varying(fraction).default(0.2).describe("the deviation of the speed's logarithm"),
    memory: varying(real.min(1)).default(64).describe("about how many steps a speed lasts"),
  }),
  change({ strength, memory }, draws, { x, length }): Sym {
    const { at } = draws;
    const path = slowPath(draws, "speed", draws.given("memory", memory, 1));
    const speed = path.mul(draws.given("strength", strength, 0, 1)).exp();
    // Sums of the gain on an even pace stay small, so single precision holds them.
    const gained = seasonalSum(delayed(speed.sub(1)), 1);
    const last = length.sub(1);
    const pace = gained.takeAlong(last, 1).add(last).maximum(1e-9).div(last.maximum(1));
    const dtype = at.steps > MAX_SINGLE_STEPS ? "float64" : at.float;
    const travelled = at.time().cast(dtype).add(gained);
    const place = travelled.div(pace.cast(dtype)).minimum(last.cast(dtype)).unsqueeze(2);
    const nearest = x.takeAlong(place.round(), 1);
    if (!isFloat(x.dtype)) return nearest;

    const before = place.floor();
    const between = interpolated(x, before, place.ceil(), place.sub(before).cast(x.dtype));
    // Beside a value that is missing or not finite the nearest is taken, so that gaps do not grow.
    return between.abs().lt(Infinity).filled(false).where(between, nearest);
  },
});
