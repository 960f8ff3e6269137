/**
 * Each event has a Poisson number of children, which wait a geometric number of steps. So the state
 * is one whole number, the children that still wait, and the law is that of counts which are Poisson
 * at the baseline plus a fading sum of the earlier counts.
 */
import { demand } from "../../errors.ts";
import { expm1 } from "../../graph/math.ts";
import { knownValue, lift, type Sym } from "../../graph/mod.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { featureSize, nonNegative, real } from "../params.ts";
import { resolve, varying } from "../varying.ts";
import { branching, runInFor } from "./branching.ts";
import { OFFSPRING, THINNING } from "./fates.ts";
import { asCounts, checked, checkedMean, MAX_MEAN } from "./ranges.ts";

const LEAST_DECAY = 1e-9;
const EXPLOSIVE = "must be less than decay, or the counts grow without end";

/** The chance that a waiting child comes in a step. */
function chanceOf(decay: Sym): Sym {
  const fixed = knownValue(decay);
  if (fixed === undefined) return expm1(decay.neg()).neg();
  return lift(-Math.expm1(-fixed), "float64").toRank(decay.rank);
}

export const hawkes: GeneratorTarget = defineGenerator("sequence", "datagen.Hawkes", {
  doc: "Self-exciting counts: each event brings on excitation / decay more, in the steps after it",
  params: () => ({
    baseline: varying(nonNegative.max(MAX_MEAN)).default(1)
      .describe("the events a step that come of themselves"),
    excitation: varying(nonNegative).default(0.5)
      .describe("what an event adds to the rate; less than decay"),
    decay: varying(real.min(LEAST_DECAY)).default(1)
      .describe("an event's effect fades by exp(-decay) a step"),
    feature_size: featureSize(),
  }),
  check({ excitation, decay }): void {
    if (typeof excitation !== "number" || typeof decay !== "number") return;
    demand(excitation < decay, "excitation", EXPLOSIVE);
  },
  build({ baseline, excitation, decay, feature_size }, at): Sym {
    const [shape, rate, jump, fading] = resolve(at, feature_size, baseline, excitation, decay);
    const mean = checkedMean(at, rate, "baseline");
    const speed = checked(at, fading, fading.ge(LEAST_DECAY), "decay", "must give at least 1e-9")
      .maximum(LEAST_DECAY);
    const ratio = checked(at, jump, jump.ge(0), "excitation", "must not give negative values")
      .div(speed);
    const children = checked(at, ratio, ratio.lt(1), "excitation", EXPLOSIVE);
    const chance = chanceOf(speed);
    const forgetting = children.neg().add(1).mul(chance);
    const counts = branching(at, shape, {
      mean,
      draws: [{ fate: THINNING, parameter: chance }, { fate: OFFSPRING, parameter: children }],
      depth: 1,
      level: mean.mul(children).div(forgetting),
      runIn: runInFor(knownValue(forgetting.neg().add(1))),
      step(past, newcomers, [thin, multiply]) {
        const waiting = past(0);
        const come = thin(waiting);
        const count = newcomers.add(come);
        return { next: waiting.sub(come).add(multiply(count)), count };
      },
    });
    return asCounts(at, counts);
  },
});
