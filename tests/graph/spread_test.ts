import assert from "node:assert/strict";
import { evaluate } from "../../lib/engine/evaluate.ts";
import { concat, constant, type Sym } from "../../lib/graph/mod.ts";
import { spreadOperands } from "../../lib/graph/spread.ts";
import { withoutUnitAxes } from "../../lib/graph/squeeze.ts";
import { fromValues, sizeOf } from "../../lib/tensor/tensor.ts";
import { numbers } from "../support.ts";

function counting(shape: number[], dtype: "float32" | "int64" = "float32") {
  return constant(fromValues([...Array(sizeOf(shape)).keys()], dtype, shape));
}

Deno.test("operands that are written out give the values of a broadcast", () => {
  const whole = [130, 2, 3];
  const shapes = Array.from({ length: 8 }, (_, i) => whole.map((n, axis) => i >> axis & 1 ? n : 1));
  for (const dtype of ["float32", "int64"] as const) {
    for (const [a, b] of shapes.flatMap((a) => shapes.map((b) => [a, b]))) {
      const sum = counting(a, dtype).mul(1000).add(counting(b, dtype)).broadcastTo(whole);
      const want = Array.from({ length: sizeOf(whole) }, (_, i) => {
        const place = [Math.floor(i / 6), Math.floor(i / 3) % 2, i % 3];
        const at = (shape: number[]) =>
          shape.reduce((flat, n, axis) => flat * n + place[axis] % n, 0);
        return 1000 * at(a) + at(b);
      });
      assert.deepEqual(numbers(evaluate([sum])[0]), want, `${a} and ${b}`);
    }
  }
});

Deno.test("only many short runs are written out", () => {
  const operands = (a: number[], b: number[]) =>
    spreadOperands(counting(a).add(counting(b)).node).map(({ shape }) => shape);
  assert.deepEqual(operands([200, 1], [1, 8]), [[200, 8], [200, 8]]);
  assert.deepEqual(operands([200, 1], [1, 64]), [[200, 1], [1, 64]]);
  assert.deepEqual(operands([20, 1], [1, 8]), [[20, 1], [1, 8]]);
  assert.deepEqual(operands([200, 9, 3], [200, 1, 1]), [[200, 9, 3], [200, 1, 1]]);
});

Deno.test("ops along an axis give the same with and without other axes of 1", () => {
  const ops = (x: Sym, axis: number) => [
    x.slice(axis, -1, 0, -2),
    x.slice(axis, 1, 2),
    concat([x, x.neg()], axis),
    x.cumsum(axis),
    x.sum(axis),
    x.min(axis),
    x.max(axis),
  ];
  for (const [axis, paddedAxis] of [[0, 1], [1, 3]]) {
    const padded = ops(counting([1, 5, 1, 4, 1]), paddedAxis);
    assert(padded.every(({ node }) => withoutUnitAxes(node)!.shape.length === 2));
    const plain = ops(counting([5, 4]), axis);
    assert.deepEqual(evaluate(padded).map(numbers), evaluate(plain).map(numbers));
  }
});

Deno.test("a cycle repeats its period to any length", () => {
  for (const dtype of ["float32", "int8"] as const) {
    for (const length of [4, 6, 7, 23, 24, 25, 47, 100, 1000]) {
      const [cycled] = evaluate([counting([2, 3, 2]).cast(dtype).cycle(1, length)]);
      const want = Array.from({ length: 4 * length }, (_, i) => {
        const row = Math.floor(i / (2 * length));
        return 6 * row + i % (2 * length) % 6;
      });
      assert.deepEqual(numbers(cycled), want, `${dtype}, ${length} steps`);
    }
  }
});
