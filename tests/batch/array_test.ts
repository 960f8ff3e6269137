import assert from "node:assert/strict";
import { ba, BatchedArray } from "../../lib/batch/mod.ts";
import { fromNested, toNested } from "../../lib/tensor/tensor.ts";

const columns = () => ba.array([[1, 6, 2], [3, 4, 5]], { batchAxis: 1 });

Deno.test("lists take numpy's dtypes", () => {
  const dtypes = [[1], [1n], [true], [1n, 0.5], []].map((list) => ba.array(list).dtype);
  assert.deepEqual(dtypes, ["float64", "int64", "bool", "float64", "float64"]);
  assert.deepEqual(ba.array([2n ** 62n + 1n]).toList(), [2n ** 62n + 1n]);
  assert.deepEqual(ba.full([2, 2], [1, 2], { dtype: "int8" }).toList(), [[1, 2], [1, 2]]);
  assert.deepEqual(ba.empty([2, 3]).shape, [2, 3]);
});

Deno.test("the batch axis is followed", () => {
  const batch = columns();
  assert.deepEqual([batch.batchSize, batch.ndim, batch.size], [3, 2, 6]);
  assert.deepEqual(toNested(batch.selectAlongBatch(-1)), [2, 5]);
  assert.deepEqual(batch.onesLike({ batchSize: 5 }).shape, [2, 5]);
  assert.deepEqual([...batch.toMinibatches(2)].map((x) => x.toList()), [[[1, 6], [3, 4]], [[2], [
    5,
  ]]]);
  batch.append(batch.sliceAlongBatch({ step: -2 }));
  assert.deepEqual(batch.toList(), [[1, 6, 2, 2, 1], [3, 4, 5, 5, 3]]);
  assert.equal(batch.neg().batchAxis, 1);
});

Deno.test("a batch or a typed array serves as values or as an index", () => {
  const order = ba.array(Float32Array.of(3, 1, 2)).argsortAlongBatch();
  assert.deepEqual(columns().permuteAlongBatch(order).toList(), [[6, 2, 1], [4, 5, 3]]);
  assert.deepEqual(columns().indexSelectAlongBatch(Int32Array.of(2)).toList(), [[2], [5]]);
  const dtypes = [Uint8Array, Float16Array, BigInt64Array].map((of) => ba.array(new of(1)).dtype);
  assert.deepEqual(dtypes, ["uint8", "float16", "int64"]);
  assert.throws(() => ba.array(new Uint8ClampedArray(1)), /Uint8ClampedArray has no dtype/);
});

Deno.test("batch axes must exist, and agree", () => {
  assert.throws(() => columns().add(ba.ones([2, 3])), /the batch axes differ: 1 and 0/);
  assert.throws(() => columns().append(ba.ones([2, 3])), /the batch axes differ/);
  assert.throws(() => ba.ones([2], { batchAxis: 1 }), /batchAxis: must be less than/);
  assert.throws(() => new BatchedArray(1), /data: must have at least one axis/);
  assert.throws(() => columns().sum({ axis: 2 }), /axis 2 is out of range/);
  ba.checkDataAndAxis(columns().data, 1);
  assert.throws(() => ba.checkDataAndAxis(columns().data, 2), /batchAxis: must be less than/);
  ba.checkSameBatchAxis(new Set([0]));
  assert.throws(() => ba.checkSameBatchAxis(new Set([0, 1])), /the batch axes differ/);
  assert.deepEqual(ba.getBatchAxes([ba.ones([2, 3]), 7, ba.ones([2, 6])]), new Set([0]));
});

Deno.test("a scalar takes the array's dtype, unless that would change it", () => {
  const bytes = ba.array([100], { dtype: "int8" });
  const shown = (x: BatchedArray) => [x.dtype, x.toList()];
  assert.deepEqual(shown(bytes.add(1)), ["int8", [101]]);
  assert.deepEqual(shown(bytes.add(1000)), ["int64", [1100n]]);
  assert.deepEqual(shown(bytes.mul(0.5)), ["float64", [50]]);
  assert.deepEqual(shown(ba.ones(1, { dtype: "float32" }).sub(0.25, { alpha: 2 })), ["float32", [
    0.5,
  ]]);
  assert.deepEqual(shown(ba.array([2n ** 60n]).add(1)), ["int64", [2n ** 60n + 1n]]);
});

Deno.test("alpha does not wrap in the dtype of a narrow operand", () => {
  const bytes = ba.array([100], { dtype: "int8" });
  assert.deepEqual(ba.zeros(1).add(bytes, { alpha: 3 }).toList(), [300]);
});

Deno.test("in-place forms write into the tensor that was given, or leave it whole", () => {
  const tensor = fromNested([3n, 1n]);
  const batch = new BatchedArray(tensor);
  const copy = batch.copy();
  batch.mul_(2);
  batch.sort();
  assert.throws(() => batch.truediv_(2), /result of dtype float64 in an array of dtype int64/);
  assert.throws(() => batch.add_([[1n], [2n]]), /result of shape \(2, 2\)/);
  assert.deepEqual([toNested(tensor), copy.toList()], [[2n, 6n], [3n, 1n]]);
});

Deno.test("results share no memory with their inputs", () => {
  const batch = columns();
  for (const result of [batch.sliceAlongBatch(), batch.concatenate([]), ba.array(batch.data)]) {
    result.add_(1);
  }
  assert.ok(batch.allequal(columns()));
});

Deno.test("`dtype` casts first, and `out` is filled", () => {
  const out = fromNested([0, 0]);
  const batch = ba.array([[1.5, 2.5], [3.5, 4.5]]);
  assert.equal(batch.sum({ axis: 1, dtype: "int32", out }), out);
  assert.deepEqual(toNested(out), [3, 7]);
  assert.equal(batch.cumsumAlongBatch({ dtype: "float32" }).dtype, "float32");
  assert.deepEqual(toNested(batch.cumsum()), [1.5, 4, 7.5, 12]);
});

Deno.test("an even median is the mean, and a slice of NaN has no greatest place", () => {
  assert.equal(toNested(ba.array([4n, 1n, 2n, 9n]).median()), 3);
  const batch = ba.array([[NaN, 1], [NaN, 2]]);
  assert.deepEqual(toNested(batch.nanmedianAlongBatch()), [NaN, 1.5]);
  assert.throws(() => batch.nanargmaxAlongBatch(), /every value is NaN/);
});

Deno.test("allequal and allclose compare axis, dtype, shape, masks and values", () => {
  const x = ba.array([[1, Infinity, null]]);
  const nan = ba.array([NaN]);
  assert.ok(x.allequal(x.copy()) && x.allclose(ba.array([[1 + 1e-6, Infinity, null]])));
  const others = [
    x.data,
    ba.array(x, { batchAxis: 1 }),
    ba.array(x, { dtype: "float32" }),
    ba.array([1, Infinity, null]),
    ba.array([[1, Infinity, 0]]),
    ba.array([[1.1, Infinity, null]]),
    ba.array([[1, -Infinity, null]]),
  ];
  for (const other of others) assert.ok(!x.allequal(other) && !x.allclose(other), String(other));
  assert.ok(!nan.allequal(nan) && !nan.allclose(nan) && nan.allclose(nan, { equalNan: true }));
  assert.ok(ba.zeros([0, 2]).allequal(ba.ones([0, 2])));
});

Deno.test("`deepcopy` shields minibatches from later changes", () => {
  const batch = ba.array([1, 2]);
  const [live, frozen] = [false, true].map((deepcopy) => batch.toMinibatches(2, { deepcopy }));
  batch.add_(1);
  assert.deepEqual([...live, ...frozen].map((x) => x.toList()), [[2, 3], [1, 2]]);
});

Deno.test("it prints as numpy does, and long axes by their ends", () => {
  assert.equal(String(columns()), "array([[1., 6., 2.],\n       [3., 4., 5.]], batch_axis=1)");
  assert.equal(
    Deno.inspect(ba.array([0.1, NaN, null], { dtype: "float32" })),
    "array([0.1, nan,  --], dtype=float32, batch_axis=0)",
  );
  assert.equal(String(ba.array([2, 5, 3.5])), "array([2. , 5. , 3.5], batch_axis=0)");
  assert.equal(String(ba.array([-0, 10.25])), "array([-0.  , 10.25], batch_axis=0)");
  assert.equal(String(ba.array([123456789012])), "array([1.23456789e+11], batch_axis=0)");
  assert.equal(String(ba.full(5000, 7n)), "array([7, 7, 7, ..., 7, 7, 7], batch_axis=0)");
});

Deno.test("a copy has a mask of its own", () => {
  const batch = ba.array([1, 2, null]);
  for (const copy of [batch.copy(), ba.array(batch)]) {
    copy.add_([null, 1, 1]);
    assert.deepEqual(copy.toList(), [null, 3, null]);
    assert.deepEqual(batch.toList(), [1, 2, null]);
  }
});
