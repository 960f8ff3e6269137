import { rowsIn } from "../random/laws.ts";
import { assertRefused, datagen, filled, firstRow, sequence } from "./configs.ts";
import { assertCovariance, assertNear, autocorrelation, column } from "./statistics.ts";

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

Deno.test("a bad correlation is refused by its key", async () => {
  const cases: [string, object, string][] = [
    ["CorrelatedChannels", { correlation: -0.9, channels: 3 }, "correlation"],
    ["CorrelatedChannels", { correlation: [[1, 0.5], [0.4, 1]] }, "correlation"],
    ["CorrelatedChannels", { generator: filled(0, { feature_size: 2 }), channels: 3 }, "generator"],
  ];
  for (const [name, params, key] of cases) await assertRefused(datagen(name, params), key);
});
