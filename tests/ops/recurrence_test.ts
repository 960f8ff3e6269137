import assert from "node:assert/strict";
import { evaluate } from "../../lib/engine/evaluate.ts";
import { constant } from "../../lib/graph/mod.ts";
import { linearRecurrence, steppedRecurrence } from "../../lib/ops/recurrence.ts";
import { fromValues, sizeOf, type Tensor } from "../../lib/tensor/tensor.ts";
import { numbers } from "../support.ts";

function scattered(shape: number[], scale: number) {
  const values = Array.from({ length: sizeOf(shape) }, (_, i) => Math.sin(i * i + scale) * scale);
  return fromValues(values, "float32", shape);
}

/** The definition, in float64. */
function expected(input: Tensor, lags: Tensor, initial: Tensor, finish = (y: number) => y) {
  const [rows, steps, features] = input.shape;
  const order = lags.shape[1];
  const out: number[] = [];
  const at = ({ data, shape }: Tensor, row: number, step: number, feature: number) =>
    Number(data[(row % shape[0] * shape[1] + step) * shape[2] + feature % shape[2]]);
  for (let row = 0; row < rows; row++) {
    for (let f = 0; f < features; f++) {
      const y = Array.from({ length: order }, (_, i) => at(initial, row, i, f));
      for (let t = 0; t < steps; t++) {
        let sum = at(input, row, t, f);
        for (let k = 0; k < order; k++) sum += at(lags, row, k, f) * y[y.length - 1 - k];
        y.push(out[(row * steps + t) * features + f] = finish(sum));
      }
    }
  }
  return out;
}

function worstError(got: Tensor, want: number[]) {
  assert.equal(got.data.length, want.length);
  return numbers(got).reduce((worst, y, i) => Math.max(worst, Math.abs(y - want[i])), 0);
}

Deno.test("linearRecurrence follows its definition at any length, order and sharing", () => {
  const lowOrders = [[1, 1], [33, 1], [64, 1], [1001, 1], [1000, 2], [200, 3], [4200, 3]];
  const cases = [...lowOrders, [2, 5], [500, 8], [777, 20], [90, 70]];
  for (const [steps, order] of cases) {
    for (const [rows, features] of [[1, 1], [3, 1], [3, 2]]) {
      const input = scattered([3, steps, 2], 1);
      const initial = scattered([3, order, 2], 2);
      const lags = scattered([rows, order, features], 0.95 / order);
      const [got] = evaluate([
        linearRecurrence(constant(input), constant(lags), constant(initial)),
      ]);
      assert.deepEqual(got.shape, input.shape);
      assert.ok(worstError(got, expected(input, lags, initial)) < 1e-5, `${steps}, ${order}`);
    }
  }
});

Deno.test("roots at and near 1 stay accurate over a long row", () => {
  const input = scattered([1, 300_001, 1], 1);
  for (const lags of [[1], [1 - 1e-6], [1.998, -0.998001]]) {
    const [got] = evaluate([linearRecurrence(constant(input), lags)]);
    const shape = [1, lags.length, 1];
    const want = expected(input, fromValues(lags, "float64", shape), scattered(shape, 0));
    const peak = want.reduce((most, y) => Math.max(most, Math.abs(y)), 0);
    assert.ok(worstError(got, want) < 2e-5 * peak, `${lags}`);
  }
});

Deno.test("a line's own factor may be 0, negative, or at or near 1", () => {
  const factors = [0, 0.002, -0.7, -1, 1, 1 - 1e-6];
  const lags = fromValues(factors, "float64", [factors.length, 1, 1]);
  const initial = scattered([factors.length, 1, 1], 2);
  for (const steps of [1, 70, 20_001]) {
    const input = scattered([factors.length, steps, 1], 1);
    const [got] = evaluate([
      linearRecurrence(constant(input), constant(lags), constant(initial)),
    ]);
    assert.ok(worstError(got, expected(input, lags, initial)) < 1e-4, `${steps}`);
  }
});

Deno.test("steppedRecurrence feeds back the finished value", () => {
  for (const order of [1, 3, 7]) {
    const input = scattered([2, 12, 3], 1);
    const initial = scattered([2, order, 3], 2);
    const lags = scattered([2, order, 1], 0.8);
    const [got] = evaluate([
      steppedRecurrence(constant(input), constant(lags), constant(initial), (y) => y.abs()),
    ]);
    assert.ok(worstError(got, expected(input, lags, initial, Math.abs)) < 1e-3);
  }
});

Deno.test("an order in the thousands follows the definition, finished or not", () => {
  for (
    const [rows, features, order, steps] of [[1, 1, 1025, 7], [2, 2, 1056, 1100], [2, 1, 1100, 70]]
  ) {
    const input = scattered([2, steps, 2], 1);
    const initial = scattered([2, order, 2], 2);
    const lags = scattered([rows, order, features], 0.02);
    const [x, weights, start] = [input, lags, initial].map(constant);
    const [linear, clamped] = evaluate([
      linearRecurrence(x, weights, start),
      steppedRecurrence(x, weights, start, (sum) => sum.clamp(-1, 1)),
    ]);
    assert.ok(worstError(linear, expected(input, lags, initial)) < 1e-5);
    const clamp = (y: number) => Math.min(1, Math.max(-1, y));
    assert.ok(worstError(clamped, expected(input, lags, initial, clamp)) < 1e-5);
  }
});
