import assert from "node:assert/strict";
import { assertEven, assertLaw, logNormalCdf, normalCdf } from "../random/laws.ts";
import {
  assertClose,
  assertRefused,
  datagen,
  filled,
  given,
  mean,
  range,
  rows,
  sequence,
} from "./configs.ts";
import { assertNear, autocorrelation, column, covariance, spectrum } from "./statistics.ts";

function sample(name: string, params: object, steps: number, batch_size = 1) {
  return rows(datagen(name, params), steps, { batch_size });
}

/** `|Σ weights[k] * exp(2πi * frequency * k)|²`. */
function gain(weights: number[], frequency: number) {
  const part = (wave: (x: number) => number) =>
    weights.reduce((sum, weight, k) => sum + weight * wave(2 * Math.PI * frequency * k), 0);
  return part(Math.cos) ** 2 + part(Math.sin) ** 2;
}

/** The law, autocorrelation and spectrum of the ARMA process whose shocks have deviation `std`. */
function assertArma(made: number[][], level: number, std: number, ar: number[], ma: number[] = []) {
  const density = (f: number) =>
    std ** 2 * gain([1, ...ma], f) / gain([1, ...ar.map((x) => -x)], f);
  const autocovariance = (lag: number) =>
    mean(range(1024).map((k) => density(k / 1024) * Math.cos(2 * Math.PI * lag * k / 1024)));
  const variance = autocovariance(0);
  for (const step of [0, 1, made[0].length - 1]) {
    assertLaw(column(made, step), normalCdf(level, Math.sqrt(variance)), `step ${step}`);
    assertNear(covariance(column(made, step)) / variance, 1, 0.15, `the variance at ${step}`);
  }
  assertNear(covariance(made.flat()) / variance, 1, 0.025, "the variance");
  for (const lag of [1, 2, 3, 10]) {
    assertNear(autocorrelation(made, lag), autocovariance(lag) / variance, 0.015, `lag ${lag}`);
  }
  for (const f of [0.03, 0.1, 0.25, 0.45]) {
    assertNear(spectrum(made, f) / density(f), 1, 0.12, `the spectrum at ${f}`);
  }
}

Deno.test("red noise is a stationary AR(1) process", async () => {
  for (const correlation of [0.8, -0.4]) {
    const made = await sample("RedNoise", { mean: 3, std: 2, correlation }, 160, 1500);
    assertArma(made, 3, 2 * Math.sqrt(1 - correlation ** 2), [correlation]);
  }
});

Deno.test("red noise may have a correlation for each row", async () => {
  const correlation = sequence("RandUniform", { low: -0.9, high: 0.9 });
  const made = await sample("RedNoise", { correlation }, 8000, 20);
  const found = made.map((row) => autocorrelation([row], 1));
  assert.ok(Math.max(...found) - Math.min(...found) > 1);
  made.forEach((row, i) => {
    assertNear(autocorrelation([row], 2), found[i] ** 2, 0.05);
    assertNear(covariance(row), 1, 0.2);
  });
});

Deno.test("Ornstein-Uhlenbeck is exact, even for long steps", async () => {
  for (const [theta, dt] of [[0.5, 0.3], [0.7, 2]]) {
    const made = await sample("OrnsteinUhlenbeck", { theta, dt, mu: -4, sigma: 1.5 }, 160, 1500);
    const decay = Math.exp(-theta * dt);
    assertArma(made, -4, 1.5 * Math.sqrt((1 - decay ** 2) / (2 * theta)), [decay]);
  }
});

Deno.test("Ornstein-Uhlenbeck relaxes from its initial value, and follows a moving mu", async () => {
  const made = await sample("OrnsteinUhlenbeck", { theta: 0.2, mu: 1, initial: 9 }, 6, 3000);
  assert.ok(made.every(([first]) => first === 9));
  const law = normalCdf(1 + 8 * Math.exp(-1), Math.sqrt((1 - Math.exp(-2)) / 0.4));
  assertLaw(column(made, 5), law, "step 5");
  const params = { theta: Math.LN2, sigma: 0, mu: given([0, 0, 8, 8, 8]) };
  assertClose((await sample("OrnsteinUhlenbeck", params, 5))[0], [0, 0, 4, 6, 7]);
});

Deno.test("ARMA is stationary from its first step", async () => {
  for (const [ar, ma] of [[[0.7], [0.4]], [[1.2, -0.7], []], [[], [0.5, -0.3]], [[], []]]) {
    assertArma(await sample("ARMA", { ar, ma, mean: 1, std: 0.5 }, 160, 1500), 1, 0.5, ar, ma);
  }
});

Deno.test("ARMA follows its formula on given shocks, and a unit root starts from 0", async () => {
  const params = { ar: [0.5], ma: [2], burn_in: 0, noise: given([1, 1, 0, 0, 0]) };
  assertClose((await sample("ARMA", params, 4))[0], [3, 3.5, 1.75, 0.875]);
  assertClose((await sample("ARMA", { ar: [1], noise: filled(1) }, 4))[0], [1, 2, 3, 4]);
});

Deno.test("geometric Brownian motion is log-normal, with independent returns", async () => {
  const params = { mu: 0.3, sigma: 0.4, dt: 0.1, initial: 50 };
  const made = await sample("GeometricBrownianMotion", params, 41, 4000);
  assert.ok(made.every(([first]) => first === 50));
  assertLaw(column(made, 40), logNormalCdf(Math.log(50) + 4 * (0.3 - 0.08), 0.8), "step 40");
  assertNear(mean(column(made, 40)) / (50 * Math.exp(1.2)), 1, 0.06);
  const returns = made.map((row) => row.slice(1).map((x, t) => Math.log(x / row[t])));
  assertNear(covariance(returns.flat()) / 0.016, 1, 0.02);
  assertNear(autocorrelation(returns, 1), 0, 0.012);
});

/** The default equation at whole times, by Heun's method with 500 steps to each. */
function mackeyGlass(initial: number, times: number) {
  const x = [initial];
  const h = 1 / 500;
  const slope = (now: number, i: number) => {
    const past = x[Math.max(0, i - 17 * 500)];
    return 0.2 * past / (1 + past ** 10) - 0.1 * now;
  };
  for (let i = 0; i < times * 500; i++) {
    const first = slope(x[i], i);
    x.push(x[i] + h / 2 * (first + slope(x[i] + h * first, i + 1)));
  }
  return range(times).map((t) => x[t * 500]);
}

Deno.test("Mackey-Glass agrees with a far finer solver", async () => {
  const [made] = await sample("MackeyGlass", { initial: 1.2, burn_in: 0 }, 500);
  const gaps = mackeyGlass(1.2, 500).map((x, t) => Math.abs(x - made[t]));
  assertNear(Math.max(...gaps.slice(0, 100)), 0, 1e-4);
  assertNear(Math.max(...gaps), 0, 3e-4);
  const [later] = await sample("MackeyGlass", { initial: 1.2, burn_in: 100, dt: 6 }, 20);
  assertClose(later, range(20).map((t) => made[100 + 6 * t]));
});

Deno.test("Mackey-Glass's error falls with the square of the solver's step", async () => {
  const exact = mackeyGlass(1.2, 100);
  const [coarse, half] = await Array.fromAsync([1, 0.5], async (solver_step) => {
    const [made] = await sample("MackeyGlass", { initial: 1.2, burn_in: 0, solver_step }, 100);
    return Math.max(...exact.map((x, t) => Math.abs(x - made[t])));
  });
  assertNear(coarse, 0, 0.01);
  assertNear(coarse / half, 4, 0.2);
});

Deno.test("Mackey-Glass has its known attractor, and settles if the delay is short", async () => {
  const made = await sample("MackeyGlass", {}, 1000, 20);
  const values = made.flat();
  assertNear(mean(values), 0.93, 0.01);
  assertNear(Math.sqrt(covariance(values)), 0.226, 0.01);
  const periods = range(60).map((i) => 20 + i);
  const powers = periods.map((p) => spectrum(made, 1 / p));
  assertNear(periods[powers.indexOf(Math.max(...powers))], 50, 2);
  assert.equal(new Set(column(made, 0)).size, 20);
  const [settled] = await sample("MackeyGlass", { tau: 2, beta: 0.3, n: 4.5 }, 1);
  assertClose(settled, [2 ** (1 / 4.5)], 1e-4);
});

Deno.test("NARMA follows its recurrence", async () => {
  const u = range(60).map((t) => Math.fround(t * 0.618 % 0.5));
  for (const [order, tanh] of [[10, false], [1, false], [20, true]] as const) {
    const y: number[] = [];
    for (const t of u.keys()) {
      const last = y.at(-1) ?? 0;
      const total = y.slice(-order).reduce((a, b) => a + b, 0);
      const next = 0.3 * last + 0.05 * last * total + 1.5 * u[t] * (u[t - order + 1] ?? 0) + 0.1;
      y.push(tanh ? Math.tanh(next) : next);
    }
    assertClose((await sample("NARMA", { order, tanh, input: given(u) }, 60))[0], y);
  }
});

Deno.test("NARMA keeps near the level of its mean equation, and within its limit", async () => {
  const values = (await sample("NARMA", {}, 400, 100)).flatMap((row) => row.slice(100));
  // The lesser root of y = 0.3 y + 0.5 y² + 1.5 / 16 + 0.1.
  assertNear(mean(values), 0.7 - Math.sqrt(0.49 - 2 * 0.19375), 0.02);
  const wild = { input: filled(0.5) };
  assert.equal((await sample("NARMA", wild, 100))[0][99], 1);
  assert.equal((await sample("NARMA", { ...wild, limit: null }, 100))[0][99], Infinity);
});

Deno.test("a pseudo-periodic wave loses its phase as theory says", async () => {
  const still = { frequency: 0.1, amplitude: 2, phase: 1, frequency_std: 0, amplitude_std: 0 };
  const wave = (t: number) => 2 * Math.sin(0.2 * Math.PI * t + 1);
  assertClose((await sample("PseudoPeriodic", still, 30))[0], range(30).map(wave));
  for (const [accumulate, power] of [[true, 1], [false, 2]] as const) {
    const params = { ...still, frequency_std: 0.02, amplitude_std: 0.3, accumulate };
    const made = await sample("PseudoPeriodic", params, 41, 4000);
    assertNear(covariance(column(made, 0)), (0.3 * Math.sin(1)) ** 2, 0.006);
    for (const t of [1, 6, 11, 40]) {
      const coherence = Math.exp(-((2 * Math.PI * 0.02) ** 2) * t ** power / 2);
      assertNear(mean(column(made, t)), wave(t) * coherence, 0.1, `the mean at ${t}`);
    }
  }
});

Deno.test("cylinders, bells and funnels come evenly, to the end of a long row", async () => {
  const plain = { pattern_length: 4, pattern_length_std: 0, amplitude_std: 0, noise_std: 0 };
  const [made] = await sample("CylinderBellFunnel", { ...plain, amplitude: 4 }, 20000);
  const shapes = [];
  const gaps = [];
  let end = 0;
  for (let t = 0; t < made.length - 4; t++) {
    if (made[t] === 0) continue;
    shapes.push(made.slice(t, t + 4).join());
    gaps.push(t - end);
    end = t + 4, t += 3;
  }
  const upright = new Set(shapes.map((shape) => shape.replaceAll("-", "")));
  assert.deepEqual([...upright].sort(), ["1,2,3,4", "4,3,2,1", "4,4,4,4"]);
  assertEven(shapes, 6, "shapes");
  assertEven(gaps, 4, "gaps");
  assertNear(shapes.length, 20000 / 5.5, 60);
  const noisy = { ...plain, amplitude: 0, noise_std: 2 };
  assertLaw((await sample("CylinderBellFunnel", noisy, 4000))[0], normalCdf(0, 2), "noise");
});

const PROCESSES = [
  "RedNoise",
  "OrnsteinUhlenbeck",
  "ARMA",
  "GeometricBrownianMotion",
  "MackeyGlass",
  "NARMA",
  "PseudoPeriodic",
  "CylinderBellFunnel",
];

Deno.test("every process makes distinct features, and rows of one step", async () => {
  for (const name of PROCESSES) {
    const made = await sample(name, { feature_size: [2, 2] }, 12, 2);
    assert.equal(new Set(made.flatMap((row) => row.slice(44))).size, 8, name);
    assert.deepEqual((await sample(name, {}, 1)).flat().map(Number.isFinite), [true], name);
  }
});

Deno.test("a bad process is refused by its key", async () => {
  const cases: [string, object, string][] = [
    ["RedNoise", { correlation: 1.1 }, "correlation"],
    ["RedNoise", { correlation: sequence("RandUniform", { low: 1, high: 2 }) }, "correlation"],
    ["RedNoise", { std: filled(-1) }, "std"],
    ["OrnsteinUhlenbeck", { theta: 0 }, "theta"],
    ["OrnsteinUhlenbeck", { dt: -1 }, "dt"],
    ["ARMA", { ar: [1e9] }, "ar"],
    ["ARMA", { ma: ["a"] }, "ma[0]"],
    ["GeometricBrownianMotion", { sigma: -1 }, "sigma"],
    ["MackeyGlass", { tau: 1e6 }, "tau"],
    ["MackeyGlass", { initial: 0 }, "initial"],
    ["NARMA", { order: 0 }, "order"],
    ["NARMA", { coefficients: [1] }, "coefficients"],
    ["PseudoPeriodic", { frequency_std: filled(-1) }, "frequency_std"],
    ["CylinderBellFunnel", { pattern_length: 0 }, "pattern_length"],
  ];
  for (const [name, params, key] of cases) await assertRefused(datagen(name, params), key);
});
