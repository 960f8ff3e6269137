import assert from "node:assert/strict";
import { InputError } from "../../lib/errors.ts";
import {
  assertEven,
  assertLaw,
  cauchyCdf,
  type Cdf,
  exponentialCdf,
  logNormalCdf,
  normalCdf,
  poissonCdf,
  rowsIn,
  uniformCdf,
  weightedCdf,
} from "../random/laws.ts";
import { numbers, rowsOf } from "../support.ts";

const sequence = (name: string, params = {}) => ({
  _target_: `startorch.sequence.${name}`,
  ...params,
});
const tensor = (name: string, params = {}) => ({ _target_: `startorch.tensor.${name}`, ...params });
const transition = (name: string, params = {}) => ({
  _target_: `startorch.transition.${name}`,
  ...params,
});

async function run(generator: object, batch = 128, steps = 32, more = {}) {
  const config = { generator, batch_size: batch, seq_len: steps, size: [batch, steps], ...more };
  return (await rowsOf(config)).data;
}

async function rows(generator: object, batch: number, steps: number, more = {}) {
  return rowsIn(numbers(await run(generator, batch, steps, more)), steps);
}

const LAWS: [string, Record<string, number>, Cdf][] = [
  ["Uniform", { low: -2, high: 5 }, uniformCdf(-2, 5)],
  ["LogUniform", { low: 0.1, high: 50 }, uniformCdf(0.1, 50, Math.log)],
  ["AsinhUniform", { low: -9, high: 90 }, uniformCdf(-9, 90, Math.asinh)],
  ["Normal", { mean: 3, std: 2 }, normalCdf(3, 2)],
  ["TruncNormal", { mean: 1, std: 2, min_value: 13, max_value: 17 }, normalCdf(1, 2, 13, 17)],
  ["HalfNormal", { std: 3 }, normalCdf(0, 3, 0)],
  ["TruncHalfNormal", { std: 3, max_value: 2 }, normalCdf(0, 3, 0, 2)],
  ["LogNormal", { mean: 1, std: 0.5 }, logNormalCdf(1, 0.5)],
  ["TruncLogNormal", { mean: 1, std: 0.5, min_value: 2, max_value: 4 }, logNormalCdf(1, 0.5, 2, 4)],
  ["Cauchy", { loc: -4, scale: 2 }, cauchyCdf(-4, 2)],
  ["TruncCauchy", { loc: 1, scale: 2, min_value: -1, max_value: 9 }, cauchyCdf(1, 2, -1, 9)],
  ["HalfCauchy", { scale: 2 }, cauchyCdf(0, 2, 0)],
  ["TruncHalfCauchy", { scale: 2, max_value: 3 }, cauchyCdf(0, 2, 0, 3)],
  ["Exponential", { rate: 4 }, exponentialCdf(4)],
  ["TruncExponential", { rate: 0.5, max_value: 3 }, exponentialCdf(0.5, 3)],
  ["Poisson", { rate: 6.5 }, poissonCdf(6.5)],
];

for (const [name, params, cdf] of LAWS) {
  Deno.test(`${name} has its law in all four forms`, async () => {
    for (const [target, shape] of [[sequence, [128, 32, 1]], [tensor, [128, 32]]] as const) {
      const generated = Object.entries(params).map((
        [key, value],
      ) => [key, target("Full", { value })]);
      for (
        const generator of [
          target(`Rand${name}`, params),
          target(name, Object.fromEntries(generated)),
        ]
      ) {
        const data = await run(generator);
        assert.deepEqual([data.dtype, data.shape], ["float32", shape]);
        assertLaw(numbers(data), cdf, generator._target_);
      }
    }
  });
}

Deno.test("indices are int64, with startorch's shapes and weights", async () => {
  const made = (_init_: string, more = {}) =>
    sequence("Multinomial", { _init_, num_categories: 3, ...more });
  const cases: [object, number[], Cdf][] = [
    [sequence("RandInt", { low: -1n, high: 2n }), [], weightedCdf([1, 1, 1], -1)],
    [tensor("RandInt", { low: 4n, high: 6n }), [], weightedCdf([1, 1], 4)],
    [
      sequence("UniformCategorical", { num_categories: 2n, feature_size: [2, 3] }),
      [2, 3],
      weightedCdf([1, 1]),
    ],
    [tensor("Multinomial", { weights: [5n, 0n, 2n] }), [], weightedCdf([5, 0, 2])],
    [made("create_uniform_weights"), [1], weightedCdf([1, 1, 1])],
    [made("create_linear_weights"), [1], weightedCdf([3, 2, 1])],
    [made("create_exp_weights", { scale: Math.LN2 }), [1], weightedCdf([4, 2, 1])],
    [made("create_exp_weights", { scale: -1000 }), [1], weightedCdf([0, 0, 1])],
  ];
  for (const [i, [generator, features, cdf]] of cases.entries()) {
    const data = await run(generator);
    assert.deepEqual([data.dtype, data.shape], ["int64", [128, 32, ...features]]);
    assertLaw(numbers(data), cdf, `case ${i}`);
  }
});

Deno.test("a parameter holds for its own row, or for its own step", async () => {
  const full = (value: number) => sequence("Full", { value });
  const drawn = sequence("RandUniform", { low: 0, high: 100 });
  const spreads = async (mean: object) =>
    (await rows(sequence("Normal", { mean, std: full(0.01) }), 16, 64)).map((x) =>
      Math.max(...x) - Math.min(...x)
    );
  assert(
    (await spreads(sequence("Constant", { generator: drawn }))).every((x) => x > 0.01 && x < 0.2),
  );
  assert((await spreads(drawn)).every((x) => x > 50));

  const step = sequence("MulScalar", { generator: sequence("Arange"), value: 20n });
  const tails = await rows(
    sequence("TruncNormal", { mean: full(0), std: full(1), min_value: step, max_value: full(50) }),
    2048,
    3,
  );
  for (const i of [0, 1, 2]) {
    assertLaw(tails.map((x) => x[i]), normalCdf(0, 1, 20 * i, 50), `step ${i}`);
  }
});

Deno.test("the rate factories draw one rate for each row", async () => {
  const range = { min_rate: 2, max_rate: 40 };
  const mean = (x: number[]) => x.reduce((a, b) => a + b) / x.length;
  const counts = await rows(
    sequence("Poisson", { _init_: "generate_uniform_rate", ...range }),
    256,
    512,
  );
  assertLaw(counts.map(mean), uniformCdf(2, 40), "Poisson");
  const waits = await rows(
    sequence("Exponential", { _init_: "create_uniform_rate", ...range }),
    256,
    512,
  );
  assertLaw(waits.map((x) => 1 / mean(x)), uniformCdf(2, 40), "Exponential");
  const fixed = await run(sequence("Exponential", { _init_: "create_fixed_rate", rate: 3 }));
  assertLaw(numbers(fixed), exponentialCdf(3), "fixed");
});

Deno.test("a Markov chain moves by the weights of its state's row", async () => {
  const weights = [[1, 2, 0], [0, 0, 4], [3, 1, 1]];
  const chains = await rows(sequence("MarkovChain", { transition: weights }), 600, 20);
  const moves = Map.groupBy(
    chains.flatMap((x) => x.slice(1).map((to, i) => [x[i], to])),
    ([from]) => from,
  );
  for (const [state, row] of weights.entries()) {
    const next = moves.get(state)!.map(([, to]) => to);
    assertLaw(next, weightedCdf(row), `from ${state}`);
    assert(next.every((to) => row[to] > 0));
  }
  assertEven(chains.map(([first]) => first), 3, "first states");
});

Deno.test("each row of a Markov chain draws its own first state from init", async () => {
  const chain = (init: unknown) => sequence("MarkovChain", { transition: [[1, 0], [0, 1]], init });
  assertLaw((await rows(chain([1, 3]), 2048, 1)).flat(), weightedCdf([1, 3]), "init");
  assert.deepEqual(await rows(chain([[0, 1], [1, 0]]), 2, 2, { num_batches: 2 }), [[1, 1], [0, 0], [
    1,
    1,
  ], [0, 0]]);
});

const generatedChain = (matrix: object, more = {}) =>
  sequence("MarkovChain", { _init_: "create_from_generators", n: 6, transition: matrix, ...more });

Deno.test("a generated transition matrix is the same in every batch", async () => {
  const chains = await rows(generatedChain(transition("PermuteDiagonal")), 8, 2, {
    num_batches: 40,
  });
  assert.equal(new Set(chains.map(String)).size, 6);
});

Deno.test("bad parameters name their key", async () => {
  const full = (value: number, more = {}) => sequence("Full", { value, ...more });
  const matrix = (generator: object) => transition("TensorTransitionGenerator", { generator });
  const cases: [object, string][] = [
    [sequence("RandNormal", { std: 0 }), "std"],
    [sequence("RandNormal", { mean: NaN }), "mean"],
    [sequence("RandUniform", { low: 3, high: 1 }), "high"],
    [sequence("RandUniform", { high: 1e39 }), "high"],
    [tensor("RandExponential", { rate: 1e-60 }), "rate"],
    [tensor("RandLogUniform", { low: 0, high: 1 }), "low"],
    [tensor("RandTruncLogNormal", { min_value: -1 }), "min_value"],
    [tensor("RandTruncNormal", { min_value: Infinity, max_value: Infinity }), "min_value"],
    [tensor("RandTruncHalfCauchy", { max_value: 0 }), "max_value"],
    [tensor("RandPoisson", { rate: 0 }), "rate"],
    [sequence("RandInt", { low: 2n, high: 2n }), "high"],
    [tensor("Multinomial", { weights: [0, 0] }), "weights"],
    [tensor("Multinomial", { weights: [] }), "weights"],
    [tensor("Multinomial", { weights: [[1, 2]] }), "weights"],
    [sequence("Normal", { mean: full(0), std: full(1, { feature_size: 2 }) }), "std"],
    [sequence("Normal", { mean: full(0), std: sequence("RandNormal") }), "std"],
    [sequence("Uniform", { low: sequence("RandUniform"), high: full(0.9) }), "high"],
    [sequence("Poisson", { rate: full(-1) }), "rate"],
    [sequence("Poisson", { _init_: "generate_uniform_rate", min_rate: 2 }), "max_rate"],
    [sequence("MarkovChain", { transition: [[1, 1]] }), "transition"],
    [sequence("MarkovChain", { transition: [[1, 1], [0, 0]] }), "transition"],
    [sequence("MarkovChain", { transition: [[1]], init: [1, 1] }), "init"],
    [generatedChain(matrix(tensor("RandNormal"))), "transition"],
    [
      generatedChain(transition("Mask", { generator: transition("Diagonal"), num_mask: 6 })),
      "transition",
    ],
    [generatedChain(transition("Diagonal"), { init: tensor("Full", { value: 0 }) }), "init"],
  ];
  for (const [i, [generator, key]] of cases.entries()) {
    const named = (error: unknown) =>
      error instanceof InputError && error.message.startsWith(`generator.${key}`);
    await assert.rejects(run(generator), named, `case ${i}`);
  }
});
