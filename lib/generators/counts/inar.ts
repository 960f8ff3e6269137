import * as z from "zod";
import { demand } from "../../errors.ts";
import { knownValue, type Sym } from "../../graph/mod.ts";
import { powerOf } from "../../tensor/power.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { featureSize, fraction, nonNegative } from "../params.ts";
import { resolve, varying } from "../varying.ts";
import { branching, runInFor } from "./branching.ts";
import { THINNING } from "./fates.ts";
import { asCounts, checked, checkedMean, MAX_MEAN } from "./ranges.ts";

const MAX_ORDER = 1024;
/** Each lag whose chance is not 0 has a table and a draw of its own. */
const MAX_LAGS = 32;
const EXPLOSIVE = "must add up to less than 1, or the counts grow without end";

export const inar: GeneratorTarget = defineGenerator("sequence", "datagen.INAR", {
  doc:
    "Counts: each of those i steps ago recurs with the chance alpha[i - 1], and newcomers join them",
  params: () => ({
    alpha: z.union(
      [varying(fraction), z.array(varying(fraction)).min(1).max(MAX_ORDER)],
      "expected a chance from 0 to 1, a formula or a sequence generator, or a list of them",
    ).default(0.5).describe("the chance for lag 1, or one for each lag; less than 1 in all"),
    rate: varying(nonNegative.max(MAX_MEAN)).default(5).describe("the mean newcomers of a step"),
    dispersion: varying(nonNegative.max(MAX_MEAN)).default(0)
      .describe("the newcomers' variance is rate + dispersion * rate²"),
    feature_size: featureSize(),
  }),
  check({ alpha }): void {
    const chances = [alpha].flat();
    const fixed = chances.filter((x) => typeof x === "number");
    demand(fixed.reduce((sum, x) => sum + x, 0) < 1, "alpha", EXPLOSIVE);
    const lags = chances.filter((x) => x !== 0).length;
    demand(lags <= MAX_LAGS, "alpha", `must have at most ${MAX_LAGS} chances that are not 0`);
  },
  build({ alpha, rate, dispersion, feature_size }, at): Sym {
    const given = [alpha].flat();
    const lags = [...given.keys()].filter((i) => i === 0 || given[i] !== 0);
    const [shape, newcomers, spread, ...generated] = resolve(
      at,
      feature_size,
      rate,
      dispersion,
      ...lags.map((lag) => given[lag]),
    );
    const chances = generated.map((x) => checked(at, x, x.ge(0), "alpha", "must give chances"));
    const sum = chances.reduce((sum, x) => sum.add(x));
    const total = checked(at, sum, sum.lt(1), "alpha", EXPLOSIVE);
    const mean = checkedMean(at, newcomers, "rate");
    const depth = lags.at(-1)! + 1;
    const known = knownValue(total);
    const counts = branching(at, shape, {
      mean,
      dispersion: checkedMean(at, spread, "dispersion"),
      draws: chances.map((chance) => ({ fate: THINNING, parameter: chance.minimum(1) })),
      depth,
      level: mean.div(total.neg().add(1)),
      // With one lag and Poisson newcomers, the Poisson start is the stationary law itself.
      runIn: depth === 1 && dispersion === 0 ? 0 : runInFor(known && powerOf(known, 1 / depth)),
      step(past, newcomers, thinnings) {
        const survivors = thinnings.map((thin, i) => thin(past(lags[i])));
        const count = survivors.reduce((sum, x) => sum.add(x), newcomers);
        return { next: count, count };
      },
    });
    return asCounts(at, counts);
  },
});
