import assert from "node:assert/strict";
import { assertEven } from "../random/laws.ts";
import {
  ARANGE,
  assertClose,
  assertRefused,
  datagen,
  firstRow,
  range,
  rows,
  sequence,
} from "./configs.ts";
import { column } from "./statistics.ts";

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

Deno.test("a bad trend is refused by its key", async () => {
  const cases: [string, object, string][] = [
    ["LinearTrend", { slope: "steep" }, "slope"],
    ["PolynomialTrend", { coefficients: [] }, "coefficients"],
    ["PiecewiseTrend", { slopes: [1, 2], changepoints: [1, 2] }, "slopes"],
  ];
  for (const [name, params, key] of cases) await assertRefused(datagen(name, params), key);
});
