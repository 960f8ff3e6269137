import assert from "node:assert/strict";
import { ARANGE, assertClose, datagen, filled, rows, sequence } from "../configs.ts";
import { assertNear, column, covariance } from "../statistics.ts";
import { warned } from "./warned.ts";

/** The variance of `filter` applied to the process, from its response to one shock. */
function exactVariance(ar: number[], ma: number[], filter: number[]) {
  const effects: number[] = [];
  const terms = [...ar.entries()].filter(([, weight]) => weight !== 0);
  let sum = 0;
  for (let t = 0; t < 400_000; t++) {
    const shock = t === 0 ? 1 : ma[t - 1] ?? 0;
    effects.push(terms.reduce((y, [i, weight]) => y + weight * (effects[t - 1 - i] ?? 0), shock));
    sum += filter.reduce((y, weight, i) => y + weight * (effects[t - i] ?? 0), 0) ** 2;
  }
  return sum;
}

/** Holds the first value, the first change and the last value to their stationary variances. */
async function assertStationary(ar: number[], ma: number[], spell: (x: number) => unknown) {
  const keys = { batch_size: 2000, dtype: "float64" };
  const made = await rows(datagen("ARMA", { ar: ar.map(spell), ma }), 8, keys);
  const variance = exactVariance(ar, ma, [1]);
  for (const step of [0, 7]) {
    assertNear(covariance(column(made, step)) / variance, 1, 0.12, `${ar} at ${step}`);
  }
  const changes = made.map(([first, second]) => second - first);
  assertNear(covariance(changes) / exactVariance(ar, ma, [1, -1]), 1, 0.12, `${ar} changes`);
}

Deno.test("ARMA starts stationary near a unit root", async () => {
  const cases = [
    [[0.9999], []],
    [[-0.99995], [0.5]],
    [[0.9999], [-0.99, 0.2, -0.2]],
    [[1.9998, -(0.9999 ** 2)], []],
    [[1.2, -0.9999], [0.4]],
    [[0.5, 0, 0, 0.9998, -0.4999], [0.3]],
    [[...Array(69).fill(0), 0.998], []],
  ];
  for (const [ar, ma] of cases) await assertStationary(ar, ma, (x) => x);
  const made = await rows(datagen("ARMA", { ar: [0.9999] }), 30, { batch_size: 2000 });
  assertNear(covariance(column(made, 0)), 5000, 500);
});

Deno.test("ARMA with several roots near 1 stays stationary, or warns", async () => {
  const ar = [4 * 0.99, -6 * 0.99 ** 2, 4 * 0.99 ** 3, -(0.99 ** 4)];
  const made = await rows(datagen("ARMA", { ar }), 1000, { batch_size: 500 });
  const variance = exactVariance(ar, [], [1]);
  for (const step of [0, 999]) assertNear(covariance(column(made, step)) / variance, 1, 0.2);
  const beyond = datagen("ARMA", { ar: [2 * 0.99999, -(0.99999 ** 2)] });
  assert.match(await warned(beyond), /0% of the stationary variance[^]*away from 1/);
  assert.equal(await warned(datagen("ARMA", { ar: [1.9, -0.9] })), "");
});

Deno.test("ARMA with generated weights starts stationary near a unit root", async () => {
  await assertStationary([0.9999], [0.5], (x) => filled(x));
  const perRow = (low: number) => sequence("RandUniform", { low, high: low + 1e-9 });
  await assertStationary([1.499, -0.4995], [-0.3], perRow);
});

Deno.test("a start that a burn-in gets right, or a unit root, draws no state", async () => {
  for (const ar of [[0.97], [1], [1.3, -0.3], [1.01]]) {
    const params = { ar: ar.map((x) => filled(x)) };
    const plain = await rows(datagen("ARMA", { ...params, burn_in: 256 }), 4);
    assert.deepEqual(await rows(datagen("ARMA", params), 4), plain);
  }
  for (const ar of [[1.3, -0.3], [1.9, -0.9], [2, -1], [0, -1]]) {
    assertClose((await rows(datagen("ARMA", { ar, noise: filled(1) }), 1))[0], [1]);
  }
});

Deno.test("ARMA with its own shocks burns in for long, and warns if that is too short", async () => {
  const [[level]] = await rows(datagen("ARMA", { ar: [0.9999], noise: filled(1) }), 1);
  assertNear(level, 10000, 15);
  const noise = sequence("RandNormal");
  assert.equal(await warned(datagen("ARMA", { ar: [0.9999], noise })), "");
  assert.match(await warned(datagen("ARMA", { ar: [0.999999], noise })), /23.1% of the stationary/);
  const drawn = datagen("ARMA", { ar: [filled(0.999)], noise });
  assert.match(await warned(drawn, { batch_size: 3 }), /in 3 of the series[^]*burn_in/);
});

Deno.test("red noise and Ornstein-Uhlenbeck start stationary near a unit root", async () => {
  const cases = [
    datagen("RedNoise", { correlation: 0.999999, std: 100 }),
    datagen("OrnsteinUhlenbeck", { theta: 5e-5 }),
  ];
  for (const generator of cases) {
    const made = await rows(generator, 8, { batch_size: 2000 });
    for (const step of [0, 7]) assertNear(covariance(column(made, step)), 1e4, 1e3);
  }
});

Deno.test("NARMA warns of the rows that stick at its clamp, and its advice works", async () => {
  const keys = { batch_size: 20, seq_len: 500 };
  const text = await warned(datagen("NARMA", { order: 30 }), keys);
  assert.match(text, /generator.limit: .* clamp of ±1 in 20 of the rows[^]*tanh: true/);
  const saturated = datagen("NARMA", { tanh: true, limit: null, input: ARANGE });
  assert.match(await warned(saturated), /scale down the input/);
  const coefficients = [0.2, 0.004, 1.5, 0.001];
  for (const params of [{}, { order: 30, tanh: true }, { order: 30, coefficients }]) {
    assert.equal(await warned(datagen("NARMA", params), keys), "");
  }
});
