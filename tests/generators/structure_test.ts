import assert from "node:assert/strict";
import { assertEven, rowsIn } from "../random/laws.ts";
import { numbers, rowsOf } from "../support.ts";
import {
  ARANGE,
  assertClose,
  assertRefused,
  between,
  datagen,
  filled,
  mean,
  range,
  rows,
  sequence,
  UNIFORM,
} from "./configs.ts";
import { assertCovariance, assertNear, autocorrelation, column } from "./statistics.ts";

async function firstRow(name: string, params: object, steps: number, keys = {}) {
  return (await rows(datagen(name, params), steps, keys))[0];
}

Deno.test("trends follow their formulas", async () => {
  const cases: [string, object, (t: number) => number][] = [
    ["LinearTrend", {}, (t) => t],
    ["LinearTrend", { slope: -0.5, intercept: 3 }, (t) => 3 - t / 2],
    ["PolynomialTrend", { coefficients: [1, 0, -2, 0.1] }, (t) => 1 - 2 * t ** 2 + t ** 3 / 10],
    ["PolynomialTrend", { coefficients: [4] }, () => 4],
    ["ExponentialTrend", { rate: -0.2, initial: 5 }, (t) => 5 * Math.exp(-0.2 * t)],
    [
      "PiecewiseTrend",
      { slopes: [1, -2, 0], changepoints: [9, 4], intercept: 10 },
      (t) => 10 + Math.min(t, 4) - 2 * Math.min(5, Math.max(0, t - 4)),
    ],
    ["PiecewiseTrend", { slopes: ARANGE, changepoints: [5] }, (t) => Math.max(0, t - 5)],
  ];
  for (const [name, params, formula] of cases) {
    assertClose(await firstRow(name, params, 16), range(16).map(formula));
  }
});

Deno.test("a trend's parameters may be drawn for each row and feature", async () => {
  const slope = sequence("Constant", { generator: sequence("RandUniform", { feature_size: 2 }) });
  const made = await rows(datagen("LinearTrend", { slope }), 5, { batch_size: 4 });
  for (const row of made) assertClose(row, range(5).flatMap((t) => [t * row[2], t * row[3]]));
  assert.equal(new Set(made.flatMap((row) => row.slice(2, 4))).size, 8);
});

Deno.test("random changepoints are even over the row", async () => {
  const made = await rows(datagen("PiecewiseTrend", { slopes: [1, 0] }), 8, { batch_size: 1000 });
  assertEven(column(made, 7), 8, "changepoints");
});

Deno.test("seasonality follows start and freq", async () => {
  const week = { profile: { mon: 1, tue: 2, Wednesday: 3, thu: 4, fri: 5, sat: 6, sun: 7 } };
  const months = { profile: range(12), interpolation: "step" };
  const leap = { profile: { "02-29": 1, "03-01": 0 }, interpolation: "step" };
  const cases: [string, object, string, string, number[]][] = [
    ["Daily", {}, "2024-01-01", "6h", [-1, 0, 1, 0, -1]],
    ["Daily", { amplitude: 2, offset: 10 }, "1960-01-01T12:00", "12h", [12, 8, 12]],
    ["Daily", { profile: range(24) }, "2024-01-01T22:00", "h", [22, 23, 0, 1]],
    [
      "Daily",
      { profile: { 6: 0, 18: 12 }, interpolation: "linear" },
      "2024-01-01",
      "3h",
      [6, 3, 0, 3, 6, 9, 12, 9],
    ],
    ["Weekly", week, "2024-03-01", "D", [5, 6, 7, 1, 2, 3, 4, 5]],
    ["Weekly", week, "2024-03-01", "B", [5, 1, 2, 3]],
    ["Weekly", { ...week, interpolation: "step" }, "2024-03-03", "12h", [7, 7, 1, 1]],
    ["Yearly", months, "2023-11-01", "MS", [10, 11, 0, 1]],
    ["Yearly", leap, "2024-02-28", "D", [0, 1, 0]],
    ["Yearly", leap, "2023-02-28", "D", [0, 0, 0]],
  ];
  for (const [name, params, start, freq, wanted] of cases) {
    const made = await firstRow(`${name}Seasonality`, params, wanted.length, { start, freq });
    assertClose(made, wanted);
  }
});

Deno.test("a smooth profile has no corners and never overshoots", async () => {
  const profile = { 0: 0, 6: 0.1, 9: 1, 18: 1 };
  const day = await firstRow("DailySeasonality", { profile }, 1442, { freq: "min" });
  assertClose([Math.min(...day), Math.max(...day), day[360]], [0, 1, 0.1]);
  // Straight lines would bend by 0.005 at 9:00.
  const bends = day.slice(2).map((x, t) => Math.abs(x - 2 * day[t + 1] + day[t]));
  assert.ok(Math.max(...bends) < 3e-4);
});

const LEVELS = [filled(0), filled(1), filled(2)];

async function assertMoves(params: object, wanted: number[][]) {
  const generator = datagen("RegimeSwitch", { generators: LEVELS, ...params });
  const made = await rows(generator, 100, { batch_size: 600 });
  assertEven(column(made, 0), 3, "first regimes");
  for (const [from, chances] of wanted.entries()) {
    const next = made.flatMap((row) => row.slice(1).filter((_, t) => row[t] === from));
    chances.forEach((p, to) => assertNear(mean(next.map((x) => Number(x === to))), p, p && 0.02));
  }
}

Deno.test("regimes switch with a probability, or by a matrix of weights", async () => {
  await assertMoves({ probability: 0.2 }, [[0.8, 0.1, 0.1], [0.1, 0.8, 0.1], [0.1, 0.1, 0.8]]);
  await assertMoves(
    { transition: [[9, 1, 0], [0, 1, 1], [1, 1, 2]] },
    [[0.9, 0.1, 0], [0, 0.5, 0.5], [0.25, 0.25, 0.5]],
  );
});

Deno.test("regimes take turns at changepoints, and are labelled", async () => {
  const generators = [ARANGE, filled(-1)];
  const generator = datagen("Regimes", { generators, changepoints: [2, 5] });
  const { value, regime } = await rowsOf({ generator, seq_len: 7 });
  assert.deepEqual(numbers(value), [0, 1, -1, -1, -1, 5, 6]);
  assert.deepEqual(numbers(regime), [0, 0, 1, 1, 1, 0, 0]);
  assert.deepEqual(await firstRow("RegimeSwitch", { generators, initial: 1 }, 1), [-1]);
});

Deno.test("channels have the given correlation, and keep their own in time", async () => {
  const matrix = [[1, -0.6, 0.2], [-0.6, 1, 0.5], [0.2, 0.5, 1]];
  const cases: [object, (i: number, j: number) => number][] = [
    [{ correlation: matrix }, (i, j) => matrix[i][j]],
    [{ correlation: -0.5, channels: 3 }, (i, j) => i === j ? 1 : -0.5],
    [{ generator: sequence("RandNormal", { feature_size: 3 }) }, (i, j) => i === j ? 1 : 0.8],
  ];
  for (const [params, wanted] of cases) {
    assertCovariance(rowsIn(await firstRow("CorrelatedChannels", params, 8000), 3), wanted);
  }
  const generator = datagen("RedNoise", { correlation: 0.7 });
  const steps = rowsIn(await firstRow("CorrelatedChannels", { generator }, 20000), 2);
  assertNear(autocorrelation([column(steps, 1)], 1), 0.7, 0.02);
});

Deno.test("each row of a batch has a period of its own", async () => {
  const repeat = { _target_: "startorch.periodic.sequence.Repeat", generator: UNIFORM };
  for (const generator of [UNIFORM, repeat]) {
    const periodic = datagen("RowPeriodic", { generator, period: between(2, 6) });
    const made = await rows(periodic, 20, { batch_size: 500 });
    const periods = made.map((row) => row.indexOf(row[0], 1));
    assertEven(periods, 5, "periods");
    made.forEach((row, i) => assert.deepEqual(row, row.map((_, t) => row[t % periods[i]])));
  }
  assert.deepEqual(await firstRow("RowPeriodic", { generator: ARANGE, period: 2 }, 3), [0, 1, 0]);
});

Deno.test("bad structure is refused by its key", async () => {
  const generators = LEVELS.slice(1);
  const cases: [string, object, string][] = [
    ["LinearTrend", { slope: "steep" }, "slope"],
    ["PolynomialTrend", { coefficients: [] }, "coefficients"],
    ["PiecewiseTrend", { slopes: [1, 2], changepoints: [1, 2] }, "slopes"],
    ["DailySeasonality", { profile: { 24: 1 } }, "profile.24"],
    ["DailySeasonality", { profile: [] }, "profile"],
    ["WeeklySeasonality", { profile: { mon: 1, monday: 2 } }, "profile.monday"],
    ["YearlySeasonality", { profile: { "02-30": 1 } }, "profile.02-30"],
    ["RegimeSwitch", { generators: [UNIFORM] }, "generators"],
    ["RegimeSwitch", { generators, initial: 2 }, "initial"],
    ["RegimeSwitch", { generators, probability: 0.1, changepoints: [1] }, "changepoints"],
    ["RegimeSwitch", { generators, transition: [[1, 0]] }, "transition"],
    ["RegimeSwitch", { generators, transition: [[1, 0], [0, 0]] }, "transition[1]"],
    ["CorrelatedChannels", { correlation: -0.9, channels: 3 }, "correlation"],
    ["CorrelatedChannels", { correlation: [[1, 0.5], [0.4, 1]] }, "correlation"],
    ["CorrelatedChannels", { generator: filled(0, { feature_size: 2 }), channels: 3 }, "generator"],
    ["RowPeriodic", { generator: UNIFORM, period: between(0, 0) }, "period"],
  ];
  for (const [name, params, key] of cases) await assertRefused(datagen(name, params), key);
});
