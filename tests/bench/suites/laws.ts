/** Counts, copulas and stable values against synforecast's arrays, and Poisson rates against startorch. */
import { datagen, sequence } from "../../generators/configs.ts";
import { runPython } from "../../peers/python.ts";
import { median, type Result, ROUNDS, script, SEQ_LEN } from "../measure.ts";
import models, { type Case, nanoseconds } from "./models.ts";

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

async function poissonRates(low: number, high: number): Promise<Result> {
  const generator = sequence("Poisson", { rate: sequence("RandUniform", { low, high }) });
  const command = [script("rates.py"), ...[SEQ_LEN, low, high].map(String)];
  const costs = [];
  for (let round = 0; round < ROUNDS; round++) costs.push(await nanoseconds(generator));
  const ours = median(costs);
  const peer = Number(await runPython(command));
  const work = `Poisson rates from ${low} to ${high}, against startorch`;
  return { work, ours, peer, unit: "ns", ratio: peer / ours, bar: 1 };
}

export default async function (): Promise<Result[]> {
  const ranges = [[0.01, 1], [0.01, 3], [1, 10], [1, 50], [20, 200]];
  return [
    ...await models(CASES, ROUNDS),
    ...await Array.fromAsync(ranges, ([low, high]) => poissonRates(low, high)),
  ];
}
