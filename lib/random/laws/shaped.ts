/** The distributions that startorch lacks. Most have a parameter for their shape. */
import * as random from "../mod.ts";
import { type Argument, law } from "./law.ts";

const POSITIVE: Argument = { domain: "positive", default: 1 };
const PLACE = { loc: { domain: "real", default: 0 }, scale: POSITIVE } as const;

function aroundLoc({ scale }: Record<"scale", number>): { key: "loc"; spread: number } {
  return { key: "loc", spread: scale };
}

export const SHAPED_LAWS = {
  Gamma: law({
    doc: "Gamma values with mean shape * scale",
    arguments: { shape: POSITIVE, scale: POSITIVE },
    sample: ({ shape, scale }, ...draw) => random.gamma(...draw, shape, scale),
  }),
  Beta: law({
    doc: "Values from 0 to 1 with mean alpha / (alpha + beta)",
    arguments: { alpha: POSITIVE, beta: POSITIVE },
    sample: ({ alpha, beta }, ...draw) => random.beta(...draw, alpha, beta),
  }),
  StudentT: law({
    doc: "Student's t with df degrees of freedom, times scale, plus loc",
    arguments: { df: { domain: "positive", default: 5 }, ...PLACE },
    place: aroundLoc,
    sample: ({ df, loc, scale }, ...draw) => random.studentT(...draw, df, loc, scale),
  }),
  Laplace: law({
    doc: "Values at an exponential distance, of mean scale, to either side of loc",
    arguments: PLACE,
    place: aroundLoc,
    sample: ({ loc, scale }, ...draw) => random.laplace(...draw, loc, scale),
  }),
  Weibull: law({
    doc: "Values that exceed x with the chance exp(-(x / scale)^shape)",
    arguments: { shape: POSITIVE, scale: POSITIVE },
    sample: ({ shape, scale }, ...draw) => random.weibull(...draw, shape, scale),
  }),
  Pareto: law({
    doc: "Values from scale up, that exceed x with the chance (scale / x)^shape",
    arguments: { shape: { domain: "positive", default: 3 }, scale: POSITIVE },
    sample: ({ shape, scale }, ...draw) => random.pareto(...draw, shape, scale),
  }),
  AlphaStable: law({
    doc: "Stable values of tail index alpha and skew beta, in scipy's form S1",
    arguments: {
      alpha: { domain: "stability", default: 1.5 },
      beta: { domain: "skew", default: 0 },
      ...PLACE,
    },
    place: aroundLoc,
    sample: ({ alpha, beta, loc, scale }, ...draw) =>
      random.stable(...draw, alpha, beta, loc, scale),
  }),
};

/** Their samplers give floats, which are whole. */
export const COUNT_LAWS = {
  Binomial: law({
    doc: "The successes in a number of trials",
    arguments: {
      trials: { domain: "whole", default: 1 },
      probability: { domain: "fraction", default: 0.5 },
    },
    sample: ({ trials, probability }, ...draw) => random.binomial(...draw, trials, probability),
  }),
  NegativeBinomial: law({
    doc: "Counts whose variance is mean + dispersion * mean²",
    arguments: {
      mean: { domain: "nonNegative", default: 1 },
      dispersion: { domain: "nonNegative", default: 1 },
    },
    sample: ({ mean, dispersion }, ...draw) => random.negativeBinomial(...draw, mean, dispersion),
  }),
};
