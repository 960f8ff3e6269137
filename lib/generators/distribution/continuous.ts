import { LAWS } from "../../random/laws/continuous.ts";
import { exponential } from "../../random/mod.ts";
import type { GeneratorTarget } from "../define.ts";
import { distribution } from "./forms.ts";
import { fixedRate, uniformRate } from "./rates.ts";

export const continuous: readonly GeneratorTarget[] = [
  distribution("uniform", "Uniform", LAWS.Uniform),
  distribution("uniform", "LogUniform", LAWS.LogUniform),
  distribution("uniform", "AsinhUniform", LAWS.AsinhUniform),
  distribution("normal", "Normal", LAWS.Normal),
  distribution("normal", "TruncNormal", LAWS.TruncNormal),
  distribution("halfnormal", "HalfNormal", LAWS.HalfNormal),
  distribution("halfnormal", "TruncHalfNormal", LAWS.TruncHalfNormal),
  distribution("lognormal", "LogNormal", LAWS.LogNormal),
  distribution("lognormal", "TruncLogNormal", LAWS.TruncLogNormal),
  distribution("cauchy", "Cauchy", LAWS.Cauchy),
  distribution("cauchy", "TruncCauchy", LAWS.TruncCauchy),
  distribution("halfcauchy", "HalfCauchy", LAWS.HalfCauchy),
  distribution("halfcauchy", "TruncHalfCauchy", LAWS.TruncHalfCauchy),
  distribution("exponential", "Exponential", {
    ...LAWS.Exponential,
    factories: {
      create_fixed_rate: fixedRate(exponential),
      create_uniform_rate: uniformRate(exponential, "positive"),
    },
  }),
  distribution("exponential", "TruncExponential", LAWS.TruncExponential),
].flat();
