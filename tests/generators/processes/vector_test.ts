import assert from "node:assert/strict";
import { assertClose, assertRefused, datagen, firstRow, given, range, rows } from "../configs.ts";
import { assertCovariance, assertNear, column, covariance } from "../statistics.ts";
import { drawn, shocks } from "./support.ts";

const times = (matrix: number[][], x: number[]) =>
  matrix.map((row) => row.reduce((sum, entry, i) => sum + entry * x[i], 0));
const plus = (a: number[], b: number[]) => a.map((x, i) => x + b[i]);
const inGroups = (x: number[], size: number) =>
  range(x.length / size).map((t) => x.slice(t * size, (t + 1) * size));

Deno.test("VAR follows its recursion, with mixed shocks and a mean for each variable", async () => {
  const lags = [[[0.5, 0.2], [-0.3, 0.4]], [[0.1, 0], [0.25, -0.2]]];
  const e = inGroups(shocks(2 * 700), 2);
  for (const weight of [Number, drawn]) {
    const coefficients = lags.map((lag) => lag.map((row) => row.map((x) => weight(x))));
    const params = { coefficients, covariance: [[4, 2], [2, weight(10)]], noise: given(e) };
    const y = inGroups(await firstRow("VAR", { ...params, mean: [1, -2] }, 700), 2)
      .map((pair) => plus(pair, [-1, 2]));
    const wanted = y.slice(2).map((_, t) =>
      [times(lags[0], y[t + 1]), times(lags[1], y[t]), times([[2, 0], [1, 3]], e[t + 2])]
        .reduce(plus)
    );
    assertClose(y.slice(2).flat(), wanted.flat());
  }
});

Deno.test("VAR starts stationary, near a unit root and with many variables too", async () => {
  const rates = [0.99999, -0.5];
  const mixed = [[1, 0.6], [0.6, 2]];
  const params = { coefficients: [[[rates[0], 0], [0, drawn(rates[1])]]], covariance: mixed };
  assertCovariance(await rows(datagen("VAR", params), 2, { batch_size: 4000 }), (s, t) => {
    const [i, j] = [s % 2, t % 2];
    return mixed[i][j] / (1 - rates[i] * rates[j]) * rates[i] ** ((s >> 1) - (t >> 1));
  });
  const wide = range(40).map((i) => range(40).map((j) => j === (i + 1) % 40 ? 0.8 : 0));
  const made = await rows(datagen("VAR", { coefficients: [wide] }), 1, { batch_size: 500 });
  assertNear(covariance(made.flat()), 1 / 0.36, 0.15);
});

Deno.test("a state space model follows its equations from `initial`", async () => {
  const transition = [[1, 1], [0, 1]];
  const observation = [[1, 0], [0.5, -2]];
  const e = inGroups(shocks(4 * 100), 4);
  let x = [5, 0.5];
  const params = {
    transition,
    observation,
    state_covariance: [[0.25, 0], [0, 0]],
    observation_covariance: 4,
    initial: x,
    noise: given(e),
  };
  const wanted = e.flatMap(([w, , ...v]) => {
    const y = plus(times(observation, x), v.map((error) => 2 * error));
    x = plus(times(transition, x), [0.5 * w, 0]);
    return y;
  });
  assertClose(await firstRow("StateSpace", params, 100), wanted);
});

Deno.test("a state starts stationary where it can, and otherwise from 0", async () => {
  for (const [rate, variance] of [[0.9, 1 + 1 / 0.19], [1, 1]]) {
    const model = datagen("StateSpace", { transition: [[rate]] });
    const first = column(await rows(model, 2, { batch_size: 8000 }), 0);
    assertNear(covariance(first), variance, 0.06 * variance);
  }
});

Deno.test("explosive and misshapen matrices are refused by name", async () => {
  const stable = [[0.5, 0], [0, 0.5]];
  for (const lag of [[[0.9, 0.5], [0.5, 0.9]], [[drawn(1.001)]], [[0, -1.01], [1.01, 0]]]) {
    await assertRefused(datagen("VAR", { coefficients: [lag] }), "coefficients");
    await assertRefused(datagen("StateSpace", { transition: lag }), "transition");
  }
  for (const covariance of [[[1, 2], [2, 1]], [[1, 0.5], [0, 1]], [[1]], [[-1, 0], [0, 1]]]) {
    await assertRefused(datagen("VAR", { coefficients: [stable], covariance }), "covariance");
  }
  await assertRefused(datagen("VAR", { coefficients: [stable, [[1]]] }), "coefficients[1]");
  await assertRefused(datagen("VAR", { coefficients: [stable], mean: [1, 2, 3] }), "mean");
});

Deno.test("Lorenz agrees with a finer solver, and settles on a fixed point at a low rho", async () => {
  const rate = ([x, y, z]: number[]) => [10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z];
  const moved = (from: number[], by: number[], h: number) => plus(from, by.map((x) => x * h));
  let state = [1, 2, 20];
  const params = { initial: state, dt: 0.05 };
  const wanted = range(20).flatMap(() => {
    const now = state;
    for (let i = 0; i < 1000; i++) {
      state = moved(state, rate(moved(state, rate(state), 2.5e-5)), 5e-5);
    }
    return now;
  });
  assertClose(await firstRow("Lorenz", params, 20), wanted, 1e-4);
  const drawnToo = { ...params, sigma: drawn(10), beta: drawn(8 / 3) };
  assertClose(await firstRow("Lorenz", drawnToo, 20), wanted, 1e-4);
  // A time of 0.2 is five of the solver's longest steps.
  const sparse = wanted.filter((_, i) => i % 12 < 3);
  assertClose(await firstRow("Lorenz", { ...params, dt: 0.2 }, 5), sparse, 5e-4);
  assertClose(await firstRow("Lorenz", { rho: drawn(5), variables: ["z"] }, 2), [4, 4], 1e-4);
  const [one, other] = await rows(datagen("Lorenz"), 2, { batch_size: 2 });
  assert.notDeepEqual(one, other);
});
