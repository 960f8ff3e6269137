import assert from "node:assert/strict";
import { evaluate } from "../../../lib/engine/evaluate.ts";
import { constant, feed, lift } from "../../../lib/graph/mod.ts";
import { binomialOf } from "../../../lib/random/counts/binomial.ts";
import { poissonOf } from "../../../lib/random/poisson.ts";
import { logGammaQuantile } from "../../../lib/random/shaped/gamma.ts";
import { fromValues } from "../../../lib/tensor/tensor.ts";
import { made, refuses } from "../../formula/support.ts";
import {
  assertLaw,
  cauchyCdf,
  type Cdf,
  normalCdf,
  poissonCdf,
  valuesOf,
  weightedCdf,
} from "../../random/laws.ts";
import { numbers, rowsOf, seeded } from "../../support.ts";
import { assertClose, assertRefused, datagen, range, rows, sequence } from "../configs.ts";

const PHI = normalCdf(0, 1);
const doubles = (values: number[]) => constant(fromValues(values, "float64", [values.length]));
/** For a whole shape. */
const gammaCdf = (shape: number): Cdf => (x) => x > 0 ? 1 - poissonCdf(x)(shape - 1) : 0;

function binomialCdf(trials: number, p: number) {
  const weights = [1];
  for (let k = 0; k < Math.min(trials, 400); k++) {
    weights.push(weights[k] * (trials - k) / (k + 1) * p / (1 - p));
  }
  return weightedCdf(weights);
}

const LAWS: [name: string, call: string, params: Record<string, number>, cdf: Cdf][] = [
  ["Gamma", "gamma", { shape: 0.5, scale: 2 }, (x) => 2 * PHI(Math.sqrt(Math.max(0, x))) - 1],
  ["Gamma", "gamma", { shape: 9, scale: 1 }, gammaCdf(9)],
  ["Beta", "beta", { alpha: 0.2, beta: 1 }, (x) => Math.max(0, x) ** 0.2],
  ["StudentT", "student_t", { df: 1, loc: 2, scale: 3 }, cauchyCdf(2, 3)],
  ["Laplace", "laplace", { loc: 1 }, (x) => x < 1 ? Math.exp(x - 1) / 2 : 1 - Math.exp(1 - x) / 2],
  ["Weibull", "weibull", { shape: 2, scale: 3 }, (x) => -Math.expm1(-x * x / 9)],
  ["Pareto", "pareto", { shape: 1.5, scale: 2 }, (x) => 1 - (2 / x) ** 1.5],
  ["AlphaStable", "alpha_stable", { alpha: 0.5, beta: 1 }, (x) => 2 * PHI(-(x ** -0.5))],
  ["AlphaStable", "alpha_stable", { alpha: 2, beta: 1 }, normalCdf(0, Math.SQRT2)],
  ["AlphaStable", "alpha_stable", { alpha: 1 }, cauchyCdf(0, 1)],
  ["Binomial", "binomial", { trials: 20, probability: 0.75 }, binomialCdf(20, 0.75)],
  ["Binomial", "binomial", { trials: 300, probability: 0.25 }, binomialCdf(300, 0.25)],
  [
    "NegativeBinomial",
    "negative_binomial",
    { mean: 9, dispersion: 1 },
    (x) => 1 - 0.9 ** (Math.floor(x) + 1),
  ],
];

for (const [name, call, params, cdf] of LAWS) {
  Deno.test(`${name} ${Object.values(params)} has its law as a target and in formulas`, async () => {
    const size = { batch_size: 256 };
    const entries = Object.entries(params);
    const fixed = (await rows(datagen(name, params), 32, size)).flat();
    assertLaw(fixed, cdf, "numbers");
    const changing = Object.fromEntries(entries.map(([key, x]) => [key, `${x} + 0 * normal()`]));
    assertClose((await rows(datagen(name, changing), 32, size)).flat(), fixed, 1e-4);
    const called = (more: string) => `${call}(${entries.map(([key, x]) => `${key}=${x}${more}`)})`;
    const fields = { plain: called(""), recurrent: called(" + 0 * lag(recurrent, 1, 0)") };
    for (const [field, lines] of Object.entries(await made(fields, 32, size))) {
      assertLaw(lines.flat(), cdf, field);
    }
  });
}

Deno.test("the series for gamma and binomial values are within 2e-7 of their laws", async () => {
  const scores = range(2001).map((i) => i / 200 - 5);
  const w = doubles(scores);
  for (const shape of [6, 7, 40]) {
    const logs = await valuesOf(logGammaQuantile(w, lift(shape, "float64")));
    assertClose(logs.map((log) => gammaCdf(shape)(shape * Math.exp(log))), scores.map(PHI), 2e-7);
  }
  for (const [trials, p] of [[64, 0.5], [160, 0.2], [1e9, 3.3e-8]]) {
    const counts = await valuesOf(binomialOf(w, w, doubles([trials]), doubles([p])));
    const cdf = binomialCdf(trials, p);
    const isWrong = (k: number, i: number) =>
      PHI(scores[i]) < cdf(k - 1) - 2e-7 || PHI(scores[i]) > cdf(k) + 2e-7;
    assert.deepEqual(counts.filter(isWrong), []);
  }
});

Deno.test("a Poisson count at a changing rate steps up just where its law does", () => {
  const random = seeded(1);
  const cases = range(4000).flatMap((i) => {
    const rate = i % 2 ? 16 * random() : 16 * 1e-7 ** random();
    const count = Math.floor(random() * (3 * rate + 6));
    const share = poissonCdf(rate)(count);
    if (share > 1 - 1e-11) return [];
    return [[rate, share - 1e-13, count], [rate, share + 1e-13, count + 1]];
  });
  // Only the second group has shares so near 1 that they must be searched for.
  for (const nearest of [1e-4, 0]) {
    const kept = cases.filter(([, share]) => share < 1 - nearest);
    const [rate, u] = [0, 1].map((i) => fromValues(kept.map((x) => x[i]), "float64"));
    const shares = feed("u", u);
    const feeds = new Map([["rate", rate], ["u", u]]);
    const [counts] = evaluate([poissonOf(shares, shares, feed("rate", rate))], { feeds });
    assert.deepEqual(numbers(counts), kept.map((x) => x[2]));
  }
});

Deno.test("sure outcomes are exact, also past the whole numbers of float32", async () => {
  const trials = 1e9 + 1;
  for (const [probability, count] of [[1, trials], [0, 0], ["t >= 0", trials]]) {
    assert.deepEqual(await rows(datagen("Binomial", { trials, probability }), 2), [[count, count]]);
  }
  const { y } = await made({ y: `binomial(${trials} + t, 1)` }, 2);
  assert.deepEqual(y, [[trials, trials + 1]]);
});

Deno.test("features come from feature_size and from parameters, and so do gaps", async () => {
  const shape = sequence("RandUniform", { low: 1, high: 2, feature_size: 3 });
  for (const params of [{ feature_size: 3 }, { shape }, { shape: "1 + t", feature_size: 3 }]) {
    const { data } = await rowsOf({ generator: datagen("Gamma", params), seq_len: 4 });
    assert.deepEqual([data.shape, data.dtype, new Set(numbers(data)).size], [
      [1, 4, 3],
      "float32",
      12,
    ]);
  }
  const empty = datagen("Binomial", { trials: "t", feature_size: 0 });
  assert.deepEqual((await rowsOf({ generator: empty, seq_len: 4 })).data.shape, [1, 4, 0]);
  const generator = datagen("Binomial", { trials: "lag(t, 2)" });
  assert.deepEqual([...(await rowsOf({ generator, seq_len: 4 })).data.mask!], [1, 1, 0, 0]);
});

Deno.test("a bad parameter is named, as a number and as a formula", async () => {
  const cases = [
    ["Gamma", "shape", 0],
    ["Beta", "beta", -1],
    ["StudentT", "df", 0],
    ["Binomial", "trials", 2.5],
    ["Binomial", "probability", 1.5],
    ["NegativeBinomial", "dispersion", -1],
    ["AlphaStable", "alpha", 2.5],
    ["AlphaStable", "beta", -2],
  ] as const;
  for (const [name, key, bad] of cases) {
    await assertRefused(datagen(name, { [key]: bad }), key);
    await assertRefused(datagen(name, { [key]: `${bad} if t == 3 else 1` }), key);
  }
  await refuses("binomial(t / 2)", /binomial\(\): trials must give whole numbers/);
  await refuses("gamma(t)", /gamma\(\): shape must give values greater than 0/);
});
