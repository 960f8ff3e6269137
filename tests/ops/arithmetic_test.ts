import assert from "node:assert/strict";
import { evaluate } from "../../lib/engine/evaluate.ts";
import { constant, feed } from "../../lib/graph/mod.ts";
import { floorDivide, fmod, power, remainder, truncDivide } from "../../lib/ops/arithmetic.ts";
import type { DType } from "../../lib/tensor/dtype.ts";
import { fromValues, type Scalar } from "../../lib/tensor/tensor.ts";

/** The results, which must not depend on whether the operands' bounds are known. */
function computed(operation: typeof fmod, dtype: DType, ...operands: Scalar[][]) {
  const [a, b] = operands.map((values) => fromValues(values, dtype));
  const results = evaluate(
    [operation(constant(a), constant(b)), operation(feed("a", a), feed("b", b))],
    { feeds: new Map([["a", a], ["b", b]]) },
  );
  const [known, fed] = results.map(({ data }) => [...data].map((x) => x === 0 ? 0 : x));
  assert.deepEqual(known, fed);
  return fed;
}

Deno.test("integer division takes every sign, 0, and all 64 bits", async () => {
  const least = -(2n ** 63n);
  const wide = 2n ** 62n + 1n;
  const a = [7n, -7n, 7n, -7n, 7n, least, 5n, wide];
  const b = [2n, 2n, -2n, -2n, 0n, -1n, -1n, 2n];
  const of = (operation: typeof fmod) => computed(operation, "int64", a, b);
  assert.deepEqual(await of(truncDivide), [3n, -3n, -3n, 3n, 0n, least, -5n, 2n ** 61n]);
  assert.deepEqual(await of(floorDivide), [3n, -4n, -4n, 3n, 0n, least, -5n, 2n ** 61n]);
  assert.deepEqual(await of(fmod), [1n, -1n, 1n, -1n, 0n, 0n, 0n, 1n]);
  assert.deepEqual(await of(remainder), [1n, 1n, -1n, -1n, 0n, 0n, 0n, 1n]);
});

Deno.test("float division rounds as Python's does", async () => {
  const a = [1, -7.5, 7.5, 1, 0, -1];
  const b = [0.1, 2, -2, 0, 0, Infinity];
  assert.deepEqual(await computed(floorDivide, "float32", a, b), [9, -4, -4, Infinity, NaN, -1]);
  assert.deepEqual(await computed(truncDivide, "float32", a, b), [10, -3, -3, Infinity, NaN, 0]);
});

Deno.test("a float remainder is exact, also beside a multiple of the divisor", async () => {
  const b = Array.from({ length: 500 }, (_, i) => Math.fround(0.1 + i / 7));
  const a = b.map((y, i) => Math.fround(y * (i - 250) * 37));
  assert.deepEqual(await computed(fmod, "float32", a, b), a.map((x, i) => x % b[i] + 0));
});

Deno.test("integer powers are exact", async () => {
  assert.deepEqual(
    await computed(power, "int64", [3n, -2n, 0n, 2n, -1n, 1n], [39n, 5n, 0n, -1n, -3n, -2n]),
    [3n ** 39n, -32n, 1n, 0n, -1n, 1n],
  );
  const [{ data }] = evaluate([power(constant(fromValues([7n, -3n], "int64")), 21n)]);
  assert.deepEqual([...data], [7n ** 21n, -(3n ** 21n)]);
});
