/** Counts, copulas and stable values against synforecast's arrays, and Poisson rates against startorch. */
import { datagen, sequence } from "../../generators/configs.ts";
import { type Result, SEQ_LEN } from "../measure.ts";
import { againstStartorch } from "./catalogue.ts";
import models, { type Case } from "./models.ts";

const NORMAL = { marginals: [{ kind: "normal" }] };

const CASES: Case[] = [
  ["INAR(1)", datagen("INAR"), "INAR", { alpha: [0.5] }],
  ["INAR(2)", datagen("INAR", { alpha: [0.4, 0.3] }), "INAR", { p: 2, alpha: [0.4, 0.3] }],
  ["INAR(1), negative binomial", datagen("INAR", { dispersion: 0.5 }), "INAR", {
    alpha: [0.5],
    innovation_type: "negative_binomial",
  }],
  ["Hawkes counts", datagen("Hawkes"), "HawkesProcess"],
  ["Gaussian copula", datagen("GaussianCopula", NORMAL), "Copula"],
  ["t copula", datagen("StudentTCopula", NORMAL), "Copula", { copula_type: "t" }],
  ["Lévy flight", sequence("Cumsum", { generator: datagen("AlphaStable") }), "LevyProcess"],
  ["Poisson counts", sequence("RandPoisson", { rate: 5 }), "PoissonProcess"],
];

function poissonRates([low, high]: number[]) {
  const generator = sequence("Poisson", { rate: sequence("RandUniform", { low, high }) });
  const config = { generator, batch_size: 128, seq_len: SEQ_LEN };
  return [`Poisson rates from ${low} to ${high}, against startorch`, config];
}

export default async function (): Promise<Result[]> {
  const ranges = [[0.01, 1], [0.01, 3], [1, 10], [1, 50], [20, 200]];
  const rates = Object.fromEntries(ranges.map(poissonRates));
  return [...await models(CASES), ...await againstStartorch(rates)];
}
