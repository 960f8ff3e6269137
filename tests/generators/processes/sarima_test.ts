import { assertClose, assertRefused, datagen, firstRow, given, range, rows } from "../configs.ts";
import { assertCovariance } from "../statistics.ts";
import { drawn, everyPeriod, filtered, shocks } from "./support.ts";

Deno.test("SARIMA is its four filters and its sums in turn, at short and long periods", async () => {
  for (
    const [period, weight] of [[1, Number], [4, drawn], [7, drawn], [24, Number], [48, Number], [
      168,
      drawn,
    ]] as const
  ) {
    const steps = 500;
    const e = shocks(steps, period);
    const params = {
      ar: [0.5, -0.2].map((x) => weight(x)),
      ma: [weight(0.4)],
      seasonal_ar: [0.6, -0.3].map((x) => weight(x)),
      seasonal_ma: [weight(-0.5)],
      period,
      burn_in: 0,
      noise: given([...Array(period + 1).fill(0), ...e]),
    };
    const near = filtered(e, [0.5, -0.2], [0.4]);
    const arma = filtered(near, everyPeriod([0.6, -0.3], period), everyPeriod([-0.5], period));
    assertClose(await firstRow("SARIMA", params, steps), arma, 2e-5);
    const changes = arma.map((x) => 2 * x + 0.25);
    const summed = filtered(filtered(changes, everyPeriod([1], period)), [1]).map((x) => x + 7);
    const more = { d: 1, seasonal_d: 1, std: 2, drift: 0.25, mean: 7 };
    assertClose(await firstRow("SARIMA", { ...params, ...more }, steps), summed, 2e-4);
  }
});

Deno.test("ARMA with long lags alone follows its recursion in each feature", async () => {
  const e = shocks(600);
  const ar = everyPeriod([0.7], 100);
  const noise = given(range(300).map((t) => e.slice(2 * t, 2 * t + 2)));
  const row = await firstRow("ARMA", { ar, burn_in: 0, noise }, 300);
  for (const feature of [0, 1]) {
    const own = (x: number[]) => x.filter((_, i) => i % 2 === feature);
    assertClose(own(row), filtered(own(e), ar));
  }
});

Deno.test("SARIMA is stationary from its first step, with drawn weights and near a unit root", async () => {
  for (const [seasonal, weight] of [[0.8, Number], [0.8, drawn], [0.9999, Number]] as const) {
    const params = { ar: [weight(0.5)], ma: [0.3], seasonal_ar: [weight(seasonal)], period: 6 };
    const impulse = [1, ...Array(300_000).fill(0)];
    const effects = filtered(filtered(impulse, [0.5], [0.3]), everyPeriod([seasonal], 6));
    const wanted = range(9).map((lag) =>
      effects.reduce((sum, x, t) => sum + x * (effects[t + lag] ?? 0), 0)
    );
    const made = await rows(datagen("SARIMA", params), 9, { batch_size: 4000 });
    assertCovariance(made, (s, t) => wanted[Math.abs(s - t)]);
  }
});

Deno.test("SARIMA refuses explosive weights by name, drawn ones too", async () => {
  for (const key of ["ar", "seasonal_ar"]) {
    for (const weights of [[1.01], [0.6, 0.6], [drawn(-1.01)], [0.6, drawn(0.6)]]) {
      await assertRefused(datagen("SARIMA", { [key]: weights }), key);
    }
  }
  await assertRefused(datagen("SARIMA", { seasonal_ma: [0.5], period: 2000 }), "period");
});

Deno.test("a long SARIMA series with features is the ARMA of the multiplied weights", async () => {
  const shared = { burn_in: 0, feature_size: 2 };
  const seasonal = { ar: [drawn(0.5)], seasonal_ar: [drawn(0.6)], period: 6, ...shared };
  const product = { ar: [0.5, 0, 0, 0, 0, 0.6, -0.3], ...shared };
  assertClose(await firstRow("SARIMA", seasonal, 7000), await firstRow("ARMA", product, 7000));
});
