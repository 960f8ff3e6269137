/** The continuous distributions. */
import * as random from "../mod.ts";
import { type Argument, law } from "./law.ts";

const LOCATION: Argument = { domain: "real", default: 0 };
const SPREAD: Argument = { domain: "positive", default: 1 };
const HIGH: Argument = {
  domain: "real",
  atLeast: "low",
  doc: "Never reached, unless it equals `low`",
};
const OF_LOGARITHM = {
  mean: { ...LOCATION, doc: "The mean of the logarithm" },
  std: { ...SPREAD, doc: "The standard deviation of the logarithm" },
};

function between(min: number, max: number): Record<"min_value" | "max_value", Argument> {
  return {
    min_value: { domain: "lower", default: min },
    max_value: { domain: "upper", default: max, atLeast: "min_value" },
  };
}

function inRange({ low, high }: Record<"low" | "high", number>): { key: "low"; spread: number } {
  return { key: "low", spread: (high - low) / 4 };
}

function upTo(max: number): Argument {
  return { domain: "positiveUpper", default: max };
}

export const LAWS = {
  Uniform: law({
    doc: "Uniform in [low, high)",
    arguments: { low: LOCATION, high: { ...HIGH, default: 1 } },
    place: inRange,
    sample: ({ low, high }, ...draw) => random.uniformBetween(...draw, low, high),
  }),
  LogUniform: law({
    doc: "Values in [low, high) whose logarithm is uniform",
    arguments: { low: { domain: "positive" }, high: HIGH },
    place: inRange,
    sample: ({ low, high }, ...draw) => random.logUniform(...draw, low, high),
  }),
  AsinhUniform: law({
    doc: "Values in [low, high) whose inverse hyperbolic sine is uniform",
    arguments: { low: { domain: "real" }, high: HIGH },
    place: inRange,
    sample: ({ low, high }, ...draw) => random.asinhUniform(...draw, low, high),
  }),

  Normal: law({
    doc: "Normal values",
    arguments: { mean: LOCATION, std: SPREAD },
    place: ({ std }) => ({ key: "mean", spread: std }),
    sample: ({ mean, std }, ...draw) => random.gaussian(...draw, mean, std),
  }),
  TruncNormal: law({
    doc: "Normal values that lie in [min_value, max_value]",
    arguments: { mean: LOCATION, std: SPREAD, ...between(-3, 3) },
    place: ({ std }) => ({ key: "mean", spread: std }),
    sample: ({ mean, std, min_value, max_value }, ...draw) =>
      random.truncatedNormal(...draw, mean, std, min_value, max_value),
  }),
  HalfNormal: law({
    doc: "Magnitudes of normal values with mean 0",
    arguments: { std: SPREAD },
    sample: ({ std }, ...draw) => random.gaussian(...draw, 0, std).abs(),
  }),
  TruncHalfNormal: law({
    doc: "Half-normal values that are at most max_value",
    arguments: { std: SPREAD, max_value: upTo(3) },
    sample: ({ std, max_value }, ...draw) => random.truncatedNormal(...draw, 0, std, 0, max_value),
  }),
  LogNormal: law({
    doc: "Values whose logarithm is normal",
    arguments: OF_LOGARITHM,
    sample: ({ mean, std }, ...draw) => random.gaussian(...draw, mean, std).exp(),
  }),
  TruncLogNormal: law({
    doc: "Log-normal values that lie in [min_value, max_value]",
    arguments: {
      ...OF_LOGARITHM,
      ...between(0, 5),
      min_value: { domain: "nonNegative", default: 0 },
    },
    sample: ({ mean, std, min_value, max_value }, ...draw) =>
      random.truncatedLogNormal(...draw, mean, std, min_value, max_value),
  }),

  Cauchy: law({
    doc: "Cauchy values with median loc",
    arguments: { loc: LOCATION, scale: SPREAD },
    place: ({ scale }) => ({ key: "loc", spread: scale }),
    sample: ({ loc, scale }, ...draw) => random.cauchy(...draw, loc, scale),
  }),
  TruncCauchy: law({
    doc: "Cauchy values that lie in [min_value, max_value]",
    arguments: { loc: LOCATION, scale: SPREAD, ...between(-2, 2) },
    place: ({ scale }) => ({ key: "loc", spread: scale }),
    sample: ({ loc, scale, min_value, max_value }, ...draw) =>
      random.truncatedCauchy(...draw, loc, scale, min_value, max_value),
  }),
  HalfCauchy: law({
    doc: "Magnitudes of Cauchy values with median 0",
    arguments: { scale: SPREAD },
    sample: ({ scale }, ...draw) => random.cauchy(...draw, 0, scale).abs(),
  }),
  TruncHalfCauchy: law({
    doc: "Half-Cauchy values that are at most max_value",
    arguments: { scale: SPREAD, max_value: upTo(4) },
    sample: ({ scale, max_value }, ...draw) =>
      random.truncatedCauchy(...draw, 0, scale, 0, max_value),
  }),

  Exponential: law({
    doc: "Exponential values with mean 1 / rate",
    arguments: { rate: SPREAD },
    sample: ({ rate }, ...draw) => random.exponential(...draw, rate),
  }),
  TruncExponential: law({
    doc: "Exponential values that are at most max_value",
    arguments: { rate: SPREAD, max_value: upTo(5) },
    sample: ({ rate, max_value }, ...draw) => random.truncatedExponential(...draw, rate, max_value),
  }),
};
