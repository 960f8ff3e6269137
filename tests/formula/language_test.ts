import assert from "node:assert/strict";
import { FUNCTIONS } from "../../lib/formula/mod.ts";
import { assertClose, mean, range } from "../generators/configs.ts";
import { missingOnCuda } from "../generators/cuda.ts";
import { assertNear, covariance } from "../generators/statistics.ts";
import { compiledOf, numbers, rowsOf } from "../support.ts";
import { formula, made, refuses, row } from "./support.ts";

/** Asserts the first row of each formula, all in one run. */
async function assertRows(cases: Record<string, number[]>, keys = {}) {
  const entries = Object.entries(cases);
  const fields = Object.fromEntries(entries.map(([text], i) => [`f${i}`, text]));
  const got = await made(fields, entries[0][1].length, keys);
  for (const [i, [text, want]] of entries.entries()) {
    assert.doesNotThrow(() => assertClose(got[`f${i}`][0], want), `${text}: ${got[`f${i}`][0]}`);
  }
}

Deno.test("operators are Python's", () =>
  assertRows({
    "(t - 2) // 2": [-1, -1, 0, 0],
    "(t - 2) % 3": [1, 2, 0, 1],
    "(t - 1.5) % -2": [-1.5, -0.5, -1.5, -0.5],
    "-t ** 2": [0, -1, -4, -9],
    "2 ** -t": [1, 0.5, 0.25, 0.125],
    "2 ** t ** 2": [1, 2, 16, 512],
    "10 ** 20 + t": [1e20, 1e20, 1e20, 1e20],
    "t * 2 ** 62": [0, 2 ** 62, 2 ** 63, 3 * 2 ** 62],
    "0 < t <= 2": [0, 1, 1, 0],
    "t and 5": [0, 5, 5, 5],
    "t or 0.5": [0.5, 1, 2, 3],
    "not t > 1 or t == 3": [1, 1, 0, 1],
    "(t > 0) + (t > 1)": [0, 1, 2, 2],
    "1 if t < 1 else 2 if t < 3 else 3": [1, 2, 2, 3],
    "t / seq_len": [0, 0.25, 0.5, 0.75],
    "max(t, 2, 1) + min([t, 1])": [2, 3, 3, 4],
  }));

Deno.test("functions of time skip what is missing", () =>
  assertRows({
    "lag(t, 2)": [NaN, NaN, 0, 1],
    "lag(t, 9)": [NaN, NaN, NaN, NaN],
    "lag(t, 2, fill=-t - 1)": [-1, -2, 0, 1],
    "lag(5)": [NaN, 5, 5, 5],
    "lag(t, t // 2 + 1, 9)": [9, 0, 0, 1],
    "diff(t ** 2)": [NaN, 1, 3, 5],
    "cumsum(lag(t + 1))": [NaN, 1, 3, 6],
    "cumsum(2)": [2, 4, 6, 8],
    "mean(lag(t + 1))": [2, 2, 2, 2],
    "min(lag(t + 1)) + max(t)": [4, 4, 4, 4],
    "median(lag(t ** 2))": [1, 1, 1, 1],
    "rolling_mean(lag(t + 1), 2)": [NaN, 1, 1.5, 2.5],
    "rolling_sum(t, 3, min_periods=3)": [NaN, NaN, 3, 6],
    "rolling_max(-t, 3)": [0, 0, 0, -1],
    "rolling_std(1e9 + 2 * t, 2)": [0, 1, 1, 1],
    "fill_missing(lag(t), 7)": [7, 0, 1, 2],
    "is_missing(normal(lag(t), 1))": [1, 0, 0, 0],
  }));

Deno.test("the calendar's names follow start and freq", () =>
  assertRows({
    hour: [12, 0, 12],
    weekday: [1, 2, 2],
    day: [31, 1, 1],
    month: [12, 1, 1],
    year: [2024, 2025, 2025],
    dayofyear: [366, 1, 1],
  }, { start: "2024-12-31T12:00", freq: "12h" }));

Deno.test("every function's example runs, in both float types, with kernels that CUDA has", async () => {
  const fields = Object.fromEntries([...FUNCTIONS.values()].map((x, i) => [`f${i}`, x.example]));
  const config = { generator: formula(fields), seq_len: 9, batch_size: 2 };
  const [single, double] = [await rowsOf(config), await rowsOf({ ...config, dtype: "float64" })];
  for (const name of Object.keys(fields)) {
    assert.deepEqual(single[name].shape, [2, 9, 1], fields[name]);
    assert.ok(["float32", "int64"].includes(single[name].dtype), fields[name]);
    assert.ok(numbers(single[name]).every(Number.isFinite), fields[name]);
    assertClose(numbers(double[name]), numbers(single[name]), 1e-4);
  }
  assert.deepEqual(missingOnCuda(compiledOf(config).program.model), []);
});

Deno.test("draws have their laws, and each call is its own", async () => {
  const moments: Record<string, number[]> = {
    "normal(std=2, mean=1)": [1, 4],
    "normal() - normal()": [0, 2],
    "uniform(t * 0, 6)": [3, 3],
    "exponential(0.5)": [2, 4],
    "poisson(uniform(0, 40))": [20, 20 + 400 / 3],
    "bernoulli(0.2)": [0.2, 0.16],
    "randint(1, 7)": [3.5, 35 / 12],
    "randint(2 + 0 * poisson())": [0.5, 0.25],
    "choice([0, 10, 99], [3, 1, 0])": [2.5, 18.75],
    "choice([normal(), 2])": [1, 1.5],
  };
  const texts = Object.keys(moments);
  const got = await made(Object.fromEntries(texts.entries().map(([i, x]) => [`f${i}`, x])), 20_000);
  for (const [i, text] of texts.entries()) {
    const [values] = got[`f${i}`];
    const [centre, variance] = moments[text];
    assertNear(mean(values), centre, 5 * Math.sqrt(variance / 20_000), text);
    assertNear(covariance(values), variance, 0.08 * variance, text);
  }
});

Deno.test("per_series is one value a row", async () => {
  const { x } = await made({ x: "per_series(normal(t, 1) + cumsum(uniform()))" }, 5, {
    batch_size: 3,
  });
  assert.deepEqual(x.map((line) => new Set(line).size), [1, 1, 1]);
  assert.equal(new Set(x.flat()).size, 3);
});

Deno.test("only a branch that is taken is checked", async () => {
  await assertRows({
    "0 * poisson(t - 2) if t > 2 else 1": [1, 1, 1, 0],
    "where(t, 6 // t, -1)": [-1, 6, 3, 2],
    "t and 6 % t": [0, 0, 0, 0],
    "normal(0, -1) if 0 else 2": [2, 2, 2, 2],
    "normal(3, 0)": [3, 3, 3, 3],
  });
  await refuses("poisson(t - 2) if t > 0 else 1", /poisson\(\): rate must be from 0/);
  await refuses("6 // t", /cannot divide an integer by 0/);
  await refuses("uniform(2, 1)", /high must be at least low/);
});

Deno.test("a wave keeps its phase at a million steps", async () => {
  const steps = 1_000_003;
  const generator = formula({
    f: "per_series(uniform(0.1, 0.2))",
    plain: "sin(2 * pi * t / 24)",
    drawn: "2 * cos(2 * pi * f * t + 1)",
    jittered: "sin(2 * pi * t / 24 + 0 * uniform())",
    saw: "(t * 0.3 + 0 * uniform() + 0.05) % 1",
    target: { _target_: "SineWave", frequency: "1 / 24" },
  });
  const got = await rowsOf({ generator, seq_len: steps });
  const f = Number(got.f.data[0]);
  const end = (name: string) => [...got[name].data.slice(-24) as Float32Array];
  const times = range(24).map((i) => steps - 24 + i);
  for (const name of ["plain", "jittered", "target"]) {
    assertClose(end(name), times.map((t) => Math.sin(2 * Math.PI * (t % 24) / 24)));
  }
  assertClose(end("drawn"), times.map((t) => 2 * Math.cos(2 * Math.PI * f * t + 1)));
  assertClose(end("saw"), times.map((t) => (t * 0.3 + 0.05) % 1));
});

Deno.test("series counts the rows of the whole run, past 2^31", async () => {
  const first = 2 ** 33;
  const repeated = { _target_: "datagen.Repeater", generator: "series + normal(0, 0)", period: 1n };
  const keys = { num_batches: first + 2 };
  const { a } = await made({ a: "max(series, 5) - 1" }, 1, keys, first);
  assert.deepEqual(a, [[first - 1], [first]]);
  const { b } = await made({ b: repeated }, 2, { batch_size: 2, num_batches: 2 }, 2);
  assert.deepEqual(b, [[2, 2], [3, 3]]);
});

Deno.test("a number is a constant, of the type in which it is written", async () => {
  assert.deepEqual(await row(-2.5e-7, 1), [Math.fround(-2.5e-7)]);
  const got = await rowsOf({ generator: formula({ a: 2n, b: 2, c: "t > 0" }), seq_len: 2 });
  assert.deepEqual(Object.values(got).map(({ dtype }) => dtype), ["int64", "float32", "int64"]);
});
