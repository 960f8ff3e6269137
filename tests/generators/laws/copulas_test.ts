import assert from "node:assert/strict";
import { scoreOfT } from "../../../lib/generators/copulas/t_score.ts";
import { constant, lift } from "../../../lib/graph/mod.ts";
import { tail } from "../../../lib/random/normal_tail.ts";
import { fromValues } from "../../../lib/tensor/tensor.ts";
import {
  assertLaw,
  exponentialCdf,
  logNormalCdf,
  normalCdf,
  poissonCdf,
  rowsIn,
  uniformCdf,
  valuesOf,
} from "../../random/laws.ts";
import { assertClose, assertRefused, datagen, mean, rows } from "../configs.ts";
import { assertNear, column } from "../statistics.ts";

const COUNT = 2 ** 14;

async function channels(name: string, params: object, width: number) {
  const values = (await rows(datagen(name, params), 128, { batch_size: COUNT / 128 })).flat();
  const steps = rowsIn(values, width);
  return steps[0].map((_, i) => column(steps, i));
}

/** Kendall's tau of neighbouring pairs, as the correlation that it stands for. */
function correlationOf(a: number[], b: number[]) {
  const tau = mean(a.slice(1).map((x, i) => Math.sign((x - a[i]) * (b[i + 1] - b[i]))));
  return Math.sin(tau * Math.PI / 2);
}

const PHI = normalCdf(0, 1);
const MARGINALS = [
  [{ kind: "uniform", low: 2, high: 5 }, uniformCdf(2, 5)],
  [{ kind: "normal", mean: 1, std: 2 }, normalCdf(1, 2)],
  [{ kind: "lognormal", std: 0.5 }, logNormalCdf(0, 0.5)],
  [{ kind: "exponential", rate: 3 }, exponentialCdf(3)],
  [{ kind: "gamma", shape: 0.5, scale: 2 }, (x: number) => 2 * PHI(Math.sqrt(x)) - 1],
  [{ kind: "gamma", shape: 8 }, (x: number) => 1 - poissonCdf(x)(7)],
] as const;

for (const name of ["GaussianCopula", "StudentTCopula"]) {
  Deno.test(`${name} has its marginals and its correlation`, async () => {
    const marginals = MARGINALS.map(([marginal]) => marginal);
    for (const correlation of [0.6, "0.6 + 0 * t"]) {
      const made = await channels(name, { correlation, marginals }, marginals.length);
      for (const [i, [{ kind }, cdf]] of MARGINALS.entries()) {
        assertLaw(made[i], cdf, kind);
        assertNear(correlationOf(made[i], made.at(i - 1)!), 0.6, 0.05);
      }
    }
    const correlation = [[1, -0.7, 0], [-0.7, 1, 0.3], [0, 0.3, 1]];
    const [a, b, c] = await channels(name, { correlation }, 3);
    assertNear(correlationOf(a, b), -0.7, 0.05);
    assertNear(correlationOf(b, c), 0.3, 0.05);
  });
}

Deno.test("the t copula is uniform at any df, and shares extremes more as df falls", async () => {
  const shared = [];
  for (const df of [1e9, 3, "0.5 + 0 * uniform()", 1e-3]) {
    const [a, b] = await channels("StudentTCopula", { df, correlation: 0 }, 2);
    assertLaw(a, uniformCdf(0, 1), `df ${df}`);
    shared.push(a.filter((u, i) => u > 0.9 && b[i] > 0.9).length / COUNT);
  }
  assertNear(shared[0], 0.01, 0.004);
  assertNear(shared[3], 0.05, 0.008);
  assert.deepEqual(shared, shared.toSorted((a, b) => a - b));
});

Deno.test("a copula names a bad parameter", async () => {
  const cases = [
    [{ correlation: [[1, 2], [2, 1]] }, "correlation"],
    [{ correlation: -0.9, channels: 3 }, "correlation"],
    [{ correlation: "t / 2" }, "correlation"],
    [{ df: "t" }, "df"],
    [{ channels: 3, marginals: [{ kind: "normal" }, { kind: "normal" }] }, "marginals"],
  ] as const;
  for (const [params, key] of cases) await assertRefused(datagen("StudentTCopula", params), key);
});

Deno.test("the score of a t value has its tail to 1e-5 of itself, far out too", async () => {
  const values = [0.01, 0.5, 2, 30, 1e4, 1e7];
  const t = constant(fromValues(values, "float64"));
  const tails = [
    [1, (x: number) => Math.atan(1 / x) / Math.PI],
    [2, (x: number) => 1 / (2 + x * x + x * Math.sqrt(2 + x * x))],
  ] as const;
  for (const [df, tailOf] of tails) {
    const scores = await valuesOf(scoreOfT(t, lift(0, "float64"), lift(df, "float64")));
    assertClose(scores.map((w, i) => tail(w) / tailOf(values[i])), values.map(() => 1), 5e-6);
  }
});
