import assert from "node:assert/strict";
import { firstDifference, TOLERANCE } from "../../lib/tensor/compare.ts";
import type { DType } from "../../lib/tensor/dtype.ts";
import { fromNested, type Nested } from "../../lib/tensor/tensor.ts";

const difference = (got: Nested, want: Nested, dtype: DType, tolerance = TOLERANCE) =>
  firstDifference(fromNested(got, dtype), fromNested(want, dtype), tolerance);

Deno.test("masks must agree, and what lies under them need not", () => {
  assert.equal(difference([1, null], [1, 0], "float32"), 1);
  assert.equal(difference([1, 0], [1, null], "float32"), 1);
  const got = fromNested([1, null]);
  got.data[1] = 9;
  assert.equal(firstDifference(got, fromNested([1, null])), -1);
});

Deno.test("only finite floats may differ, and only within the tolerance", () => {
  assert.equal(difference([1, 1.00005], [1, 1], "float64"), -1);
  assert.equal(difference([1, 1.00005], [1, 1], "float64", 0), 1);
  assert.equal(difference([1, 1.0002], [1, 1], "float64"), 1);
  assert.equal(difference([1, 1e-5], [1, 0], "float64"), -1);
  assert.equal(difference([1 + 2 ** -10], [1], "float16"), -1);
  assert.equal(difference([1e6 + 1], [1e6], "int32"), 0);
  assert.equal(difference([NaN, 1], [NaN, Infinity], "float32"), 1);
  assert.equal(difference([1], [1, 2], "float32"), 1);
});
