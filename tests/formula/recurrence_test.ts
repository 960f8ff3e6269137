import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { assertClose, datagen, mean, sequence } from "../generators/configs.ts";
import { missingOnCuda } from "../generators/cuda.ts";
import { assertNear, correlation, covariance } from "../generators/statistics.ts";
import { compiledOf } from "../support.ts";
import { formula, made, refuses } from "./support.ts";

const modelOf = (fields: object) =>
  compiledOf({ generator: formula(fields), seq_len: 200 }).program.model;

Deno.test("a linear recurrence needs no scan, and has the values of one", async () => {
  const text = "1 + (lag(y, 1, 5) * 2.4 - lag(y, 2, t)) / 2 + normal()";
  assert.ok(!Buffer.from(modelOf({ y: text }).bytes).includes("Scan"));
  const stepped = `max(${text}, -inf)`;
  assert.ok(Buffer.from(modelOf({ y: stepped }).bytes).includes("Scan"));
  const [fast, slow] = [await made({ y: text }, 200), await made({ y: stepped }, 200)];
  assertClose(fast.y[0], slow.y[0], 1e-4);
});

Deno.test("recurrences have any lags, fills, dtypes and features", async () => {
  const got = await made({
    fibonacci: "lag(fibonacci, 1, 1) + lag(fibonacci, 2, 0)",
    a: "lag(b, 1, 1) / 2",
    b: "a + lag(a + b, 3, a)",
    on: "not lag(on, 1, 0)",
    far: "lag(far, 99, t)",
    gaps: "lag(gaps, 2, 1) + lag(t)",
    wide: "lag(wide, 1, _two) * _two",
    _two: sequence("Full", { value: 2n, feature_size: 2n }),
    explosive: "1e30 * lag(explosive, 1, 1e-30)",
  }, 5);
  assert.deepEqual(got, {
    fibonacci: [[1, 1, 2, 3, 5]],
    a: [[0.5, 0.5, 0.5, 0.5, 1]],
    b: [[1, 1, 1, 2, 2.5]],
    on: [[1, 0, 1, 0, 1]],
    far: [[0, 1, 2, 3, 4]],
    gaps: [[NaN, 1, NaN, 3, NaN]],
    wide: [[4, 4, 8, 8, 16, 16, 32, 32, 64, 64]],
    explosive: [[1, Math.fround(1e30), Infinity, Infinity, Infinity]],
  });
});

Deno.test("a draw may hang on the past", async () => {
  const fields = {
    rate: "2 + 0.9 * lag(n, 1, 20)",
    n: "poisson(rate)",
    y: "normal(lag(y, 1, 0) / 2, 1)",
    cut: "truncnormal(lag(cut, 1, 0), 1, -2, 2)",
    state: "choice([0, 1], [1 + lag(state, 1, 0), 1])",
  };
  const got = await made(fields, 500, { batch_size: 16 });
  const [rate, n, y] = [got.rate, got.n, got.y].map((rows) => rows.flat());
  const shocks = n.map((count, i) => (count - rate[i]) / Math.sqrt(rate[i]));
  assertNear(mean(shocks), 0, 0.05);
  assertNear(covariance(shocks), 1, 0.07);
  assertNear(correlation(shocks.slice(1), shocks.slice(0, -1)), 0, 0.05);
  assertNear(covariance(y), 4 / 3, 0.1);
  assertNear(mean(got.state.flat()), 3 / 7, 0.03);
  assert.ok(got.cut.flat().every((x) => Math.abs(x) <= 2));
  const last = await made(fields, 500, { num_batches: 16 }, 15);
  assert.deepEqual([last.n[0], last.y[0]], [got.n[15], got.y[15]]);
  assert.deepEqual(missingOnCuda(modelOf(fields)), []);
});

Deno.test("a recurrence checks only the branches that it takes", async () => {
  const { y } = await made({ y: "0 * poisson(1 - t) + 1 if lag(y, 1, 0) < 1 else 2" }, 4);
  assert.deepEqual(y, [[1, 2, 2, 2]]);
  await refuses(
    formula({ y: "lag(y, 1, 2) - 1 + 0 * poisson(lag(y, 1, 0))" }),
    /fields.y: poisson/,
  );
  await refuses(formula({ y: "lag(y, 1, 0) / 2 + normal(0, 1 - t)" }), /fields.y: normal/);
});

Deno.test("what cannot recur is refused", async () => {
  await refuses(formula({ a: "b", b: "c + 1", c: "b" }), /fields.b: .* cycle: b -> c -> b/);
  await refuses(formula({ y: "lag(y, 1, y)" }), /cycle: y -> y/);
  await refuses(formula({ y: "lag(y, 1)" }), /needs a fill/);
  await refuses(formula({ y: "lag(y, 0, 0)" }), /k must be .* at least 1/);
  await refuses(formula({ y: "mean(lag(y, 1, 0))" }), /mean\(\) cannot read/);
  const narma = datagen("NARMA", { input: "u" });
  await refuses(formula({ y: narma, u: "lag(y, 1, 0)" }), /fields.y: a target cannot/);
  await refuses(formula({ y: narma, u: "y" }), /cycle: y -> u -> y/);
});
