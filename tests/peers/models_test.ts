import assert from "node:assert/strict";
import { join } from "node:path";
import { datagen, rows } from "../generators/configs.ts";
import { assertNear } from "../generators/statistics.ts";
import { runModels } from "./python.ts";

interface Case {
  model: object;
  steps: number;
  rows?: number;
  /** A function of models.py, and its options. */
  fit: [string, object];
  /** Each parameter in the peer's order, and about four of its standard errors. */
  wanted: [value: number, tolerance: number][];
}

const within = (tolerance: number, ...values: number[]): Case["wanted"] =>
  values.map((value) => [value, tolerance]);

const SEASONAL = { ar: [0.6], ma: [0.3], seasonal_ar: [0.5], seasonal_ma: [0.3], period: 4 };
const LAGS = [[[0.5, 0.2], [-0.3, 0.4]], [[0.1, 0], [0.25, -0.2]]];
const COVARIANCE = [[1, 0.5], [0.5, 1.5]];

const CASES: Case[] = [
  {
    model: datagen("SARIMA", { ...SEASONAL, std: 2 }),
    steps: 4000,
    fit: ["sarima", { order: [1, 0, 1], seasonal_order: [1, 0, 1, 4] }],
    wanted: [...within(0.08, 0.6, 0.3, 0.5, 0.3), [4, 0.36]],
  },
  {
    model: datagen("SARIMA", { ma: [-0.4], seasonal_ma: [-0.6], d: 1, seasonal_d: 1 }),
    steps: 2000,
    fit: ["sarima", { order: [0, 1, 1], seasonal_order: [0, 1, 1, 12] }],
    wanted: [...within(0.08, -0.4, -0.6), [1, 0.13]],
  },
  {
    model: datagen("GARCH", { omega: 0.2, alpha: 0.15, beta: 0.75, mean: 0.5 }),
    steps: 50000,
    fit: ["garch", {}],
    wanted: within(0.03, 0.5, 0.2, 0.15, 0.75),
  },
  {
    model: datagen("GARCH", { alpha: [0.1, 0.2], beta: 0.5 }),
    steps: 50000,
    fit: ["garch", { p: 2, mean: "Zero" }],
    wanted: within(0.04, 0.1, 0.1, 0.2, 0.5),
  },
  {
    model: datagen("GARCH", { noise: datagen("StudentT", { df: 6, scale: Math.sqrt(4 / 6) }) }),
    steps: 50000,
    fit: ["garch", { dist: "t", mean: "Zero" }],
    wanted: [...within(0.035, 0.1, 0.1, 0.8), [6, 0.65]],
  },
  {
    model: datagen("VAR", { coefficients: LAGS, covariance: COVARIANCE }),
    steps: 40000,
    fit: ["var", { size: 2, lags: 2 }],
    wanted: [...within(0.025, ...LAGS.flat(2)), ...within(0.04, ...COVARIANCE.flat())],
  },
  {
    model: datagen("ETS", { trend: "add", seasonal: "add", period: 4, beta: 0.1, phi: 0.9 }),
    steps: 6000,
    fit: ["ets", { trend: "add", damped_trend: true, seasonal: "add", seasonal_periods: 4 }],
    wanted: [[0.3, 0.06], ...within(0.035, 0.1, 0.1, 0.9, 1)],
  },
  {
    model: datagen("ETS", { error: "mul", seasonal: "mul", period: 4, alpha: 0.4, gamma: 0.2 }),
    steps: 6000,
    fit: ["ets", { error: "mul", seasonal: "mul", seasonal_periods: 4 }],
    wanted: [...within(0.035, 0.4, 0.2), [0.01, 0.0004]],
  },
  {
    model: datagen("StateSpace", { transition: [[0.9]], observation_covariance: 2 }),
    steps: 10000,
    fit: ["state_space", { irregular: true, autoregressive: 1 }],
    wanted: [...within(0.2, 2, 1), [0.9, 0.02]],
  },
  ...[0.2, 0.8].map((hurst): Case => ({
    model: datagen("FractionalBrownianMotion", { hurst }),
    steps: 64,
    rows: 200,
    fit: ["hurst", { length: 64 }],
    wanted: [[hurst, 0.02]],
  })),
];

Deno.test("statsmodels and arch recover each model's parameters", async () => {
  const jobs = await Array.fromAsync(CASES, async ({ model, steps, fit, rows: count = 1 }) => [
    ...fit,
    (await rows(model, steps, { batch_size: count })).flat(),
  ]);
  const script = join(import.meta.dirname!, "models.py");
  const estimates: number[][] = JSON.parse(await runModels([script], JSON.stringify(jobs)));
  for (const [i, { model, wanted }] of CASES.entries()) {
    assert.equal(estimates[i].length, wanted.length);
    for (const [j, [value, tolerance]] of wanted.entries()) {
      assertNear(estimates[i][j], value, tolerance, `parameter ${j} of ${JSON.stringify(model)}`);
    }
  }
});
