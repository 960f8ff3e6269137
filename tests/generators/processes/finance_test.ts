import { assertClose, assertRefused, datagen, firstRow, mean, rows, sequence } from "../configs.ts";
import { assertCovariance, assertNear, column, covariance } from "../statistics.ts";
import { drawn } from "./support.ts";

Deno.test("GARCH follows its recursion at any order, with an omega that moves", async () => {
  // The shocks and omega are read from the calendar, so they show where the burn-in put them.
  const shock = (t: number) => Math.sin(1.7 * t) * 1.4;
  const profile = [0, 1, 2, 3, 4, 5, 6].map(shock);
  const noise = datagen("WeeklySeasonality", { profile, interpolation: "step" });
  const e = await firstRow("WeeklySeasonality", { profile, interpolation: "step" }, 600);
  const omega = datagen("LinearTrend", { intercept: 0.2, slope: 0.01 });
  for (const [alpha, beta] of [[[0.2], [0.7]], [[0.1, 0.2], [0.5]], [[0.3], [0.1, 0, 0.4]]]) {
    const params = { alpha: alpha.map(drawn), beta, omega, noise, mean: 1 };
    const r = (await firstRow("GARCH", params, 600)).map((x) => x - 1);
    const variance = r.map((x, t) => (x / e[t]) ** 2);
    const usable = (t: number) => t >= 3 && [0, 1, 2, 3].every((lag) => e[t - lag] !== 0);
    const steps = [...r.keys()].filter(usable);
    const wanted = steps.map((t) =>
      0.2 + 0.01 * t + alpha.reduce((sum, a, i) => sum + a * r[t - 1 - i] ** 2, 0) +
      beta.reduce((sum, b, i) => sum + b * variance[t - 1 - i], 0)
    );
    assertClose(steps.map((t) => variance[t]), wanted, 1e-4);
  }
});

Deno.test("GARCH has its stationary variance and kurtosis at the first step", async () => {
  const first = column(await rows(datagen("GARCH"), 2, { batch_size: 40000 }), 0);
  assertNear(covariance(first), 1, 0.03);
  assertNear(mean(first.map((x) => x ** 4)), 3 * 0.19 / 0.17, 0.3);
});

Deno.test("GARCH refuses an explosive variance", async () => {
  await assertRefused(datagen("GARCH", { alpha: 0.3 }), "alpha");
  await assertRefused(datagen("GARCH", { beta: [0.5, drawn(0.45)] }), "alpha");
  await assertRefused(datagen("GARCH", { beta: drawn(-0.1) }), "beta");
  await assertRefused(datagen("GARCH", { noise: sequence("RandNormal", { std: 100 }) }), "noise");
});

Deno.test("a jump diffusion's log returns have Merton's cumulants", async () => {
  const params = { mu: 0.1, sigma: 0.2, jump_rate: 1.5, jump_mean: -0.3, jump_std: 0.2, dt: 0.5 };
  const made = await rows(datagen("JumpDiffusion", { ...params, initial: 4 }), 3, {
    batch_size: 40000,
  });
  assertClose([...new Set(column(made, 0))], [4]);
  const returns = made.map((row) => Math.log(row[2] / row[0]));
  const level = mean(returns);
  assertNear(level, 0.1 - 0.02 - 1.5 * 0.3, 0.01);
  assertNear(covariance(returns), 0.04 + 1.5 * 0.13, 0.01);
  assertNear(mean(returns.map((x) => (x - level) ** 3)), -1.5 * (0.027 + 3 * 0.3 * 0.04), 0.012);
});

Deno.test("jumps are Poisson in number, at low, high and drawn rates", async () => {
  for (const [rate, jump_rate] of [[0.4, 0.4], [3, 3], [0.4, drawn(0.4)]] as const) {
    const model = datagen("JumpDiffusion", { sigma: 0, jump_rate, jump_mean: 1, jump_std: 0 });
    const counts = column(await rows(model, 2, { batch_size: 20000 }), 1).map(Math.log);
    let chance = Math.exp(-rate);
    for (let count = 0; count < 5; count++) {
      const share = mean(counts.map((x) => Number(Math.round(x) === count)));
      assertNear(share, chance, 4 * Math.sqrt(chance / counts.length));
      chance *= rate / (count + 1);
    }
  }
});

Deno.test("fractional Brownian motion has its covariance", async () => {
  for (const [hurst, weight] of [[0.1, Number], [0.5, Number], [0.95, drawn]] as const) {
    const params = { hurst: weight(hurst), sigma: 2, dt: 0.5 };
    const made = await rows(datagen("FractionalBrownianMotion", params), 200, { batch_size: 3000 });
    const steps = [0, 1, 2, 9, 70, 198, 199];
    const variance = (lag: number) => 4 * Math.abs(0.5 * lag) ** (2 * hurst);
    assertCovariance(
      made.map((row) => steps.map((t) => row[t])),
      (i, j) => (variance(steps[i]) + variance(steps[j]) - variance(steps[i] - steps[j])) / 2,
    );
  }
  await assertRefused(datagen("FractionalBrownianMotion", { hurst: drawn(1.2) }), "hurst");
});

Deno.test("a drawn Hurst exponent gives the path that the same number does", async () => {
  for (const hurst of [0.05, 0.6, 0.97]) {
    const path = (hurst: unknown) =>
      firstRow("FractionalBrownianMotion", { hurst, increments: true }, 3000);
    assertClose(await path(drawn(hurst)), await path(hurst), 1e-4);
  }
});
