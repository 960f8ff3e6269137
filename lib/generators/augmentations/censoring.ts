/** A ceiling or a floor, as where stock runs out or a sensor saturates. */
import * as z from "zod";
import { iota, type Sym } from "../../graph/mod.ts";
import { sort } from "../../ops/sort.ts";
import { countTrue } from "../../ops/totals.ts";
import { isFloat } from "../../tensor/dtype.ts";
import type { GeneratorTarget } from "../define.ts";
import { fraction } from "../params.ts";
import { complement, drawnByDefault } from "../priors/draws.ts";
import { augmentation } from "./define.ts";

/** The quantile is that of so many steps, one from each equal stretch of the row. */
const SAMPLES = 32;
const CHANCE_OF_TOP = { top: 1, bottom: 0, either: 0.5 };

export const censoring: GeneratorTarget[] = augmentation("Censoring", {
  doc: "Cuts a row off at one of its own quantiles",
  params: () => ({
    share: drawnByDefault(fraction, "about what share of the values is cut off"),
    side: z.enum(["top", "bottom", "either"]).default("either"),
  }),
  change({ share, side }, draws, { x, length }): Sym {
    const count = Math.min(SAMPLES, draws.at.steps);
    const stretches = iota(count, 1).cast("float64").add(draws.uniform("samples", 0, 1, count));
    const places = stretches.mul(length.div(count)).floor().minimum(length.sub(1));
    const samples = x.takeAlong(places.unsqueeze(2), 1);
    // Missing values and NaN are sorted last.
    const known = countTrue(samples.eq(samples).filled(false), 1);

    const isTop = draws.chance("side", CHANCE_OF_TOP[side]).unsqueeze(2);
    const cut = draws.givenOr("share", share, draws.uniform("share", 0.05, 0.4), 0, 1).unsqueeze(2);
    const rank = isTop.where(complement(cut), cut).mul(known.sub(1).maximum(0)).round();
    const limit = sort(samples, 1).values.takeAlong(rank, 1).unmasked();
    const cuts = cut.gt(0).and(known.gt(0));
    if (!isFloat(x.dtype)) return isTop.where(x.gt(limit), x.lt(limit)).and(cuts).where(limit, x);
    const low = cuts.and(isTop.not()).where(limit, -Infinity);
    return x.clamp(low, cuts.and(isTop).where(limit, Infinity));
  },
});
