import assert from "node:assert/strict";
import { batchtensor as bt } from "../../lib/batch/mod.ts";
import { fromNested, toNested } from "../../lib/tensor/tensor.ts";

const a = fromNested([[3, 1, 2], [4, 6, 5]]);
const b = fromNested([[0n, 1n, 2n], [3n, 4n, 5n]]);

Deno.test("records, lists and maps keep their structure", () => {
  const result = bt.maxAlongSeq({ a, more: [new Map([[7, b]])] });
  assert.deepEqual(toNested(result.a.indices), [0n, 1n]);
  assert.deepEqual(toNested(result.more[0].get(7)!.values), [2n, 5n]);
});

Deno.test("a record may have fields named as a tensor's are", () => {
  const result = bt.sumAlongSeq({ data: a, shape: [a] });
  assert.deepEqual([result.data, ...result.shape].map(toNested), [[6, 15], [6, 15]]);
});

Deno.test("a record is cut into records, and joined again", () => {
  const parts = bt.chunkAlongSeq({ a, inner: { b } }, 2);
  assert.deepEqual(parts.map(({ inner }) => toNested(inner.b)), [[[0n, 1n], [3n, 4n]], [[2n], [
    5n,
  ]]]);
  assert.deepEqual(bt.catAlongSeq(parts), { a, inner: { b } });
});

Deno.test("a shuffle gives every tensor one order, which its seed decides", () => {
  const x = fromNested([...Array(30).keys()]);
  const y = fromNested([...Array(30).keys()].map((i) => [i]));
  const mixed = bt.shuffleAlongBatch({ x, y }, { seed: 1 });
  assert.deepEqual(mixed.x.data, mixed.y.data);
  assert.deepEqual(mixed.x.data.toSorted(), x.data);
  assert.deepEqual(bt.shuffleAlongBatch(x, { seed: 1n }), mixed.x);
  assert.notDeepEqual(bt.shuffleAlongBatch(x, { seed: 2 }), mixed.x);
  assert.notDeepEqual(bt.shuffleAlongBatch(x), bt.shuffleAlongBatch(x));
});

Deno.test("every order is as likely", () => {
  const x = fromNested([0, 1, 2]);
  const orders = Array.from({ length: 600 }, (_, seed) => bt.shuffleAlongBatch(x, { seed }).data);
  const counts = [...Map.groupBy(orders, String).values()].map(({ length }) => length);
  assert.equal(counts.length, 6);
  assert.ok(counts.every((count) => Math.abs(count - 100) < 35), String(counts));
});

Deno.test("empty and single axes shuffle", () => {
  for (const x of [fromNested([]), fromNested([[1, 2]])]) {
    assert.deepEqual(bt.shuffleAlongBatch(x), x);
  }
});

Deno.test("masks move with their values", () => {
  const x = fromNested([[1, null, 3]]);
  assert.deepEqual(toNested(bt.sliceAlongSeq(x, { start: 1 })), [[null, 3]]);
  assert.deepEqual(toNested(bt.permuteAlongSeq(x, [1, 2, 0])), [[null, 3, 1]]);
  assert.deepEqual(toNested(bt.repeatAlongSeq(x, 2)), [[1, null, 3, 1, null, 3]]);
  assert.deepEqual(toNested(bt.catAlongBatch([x, a])), [[1, null, 3], [3, 1, 2], [4, 6, 5]]);
});

Deno.test("a refusal names the tensor and the argument", () => {
  const flat = fromNested([1, 2, 3]);
  assert.throws(() => bt.sumAlongSeq({ a, x: [flat] }), /x\[0\]: the tensor has no sequence axis/);
  assert.throws(() => bt.sumAlongSeq({ a, name: "x" }), /name: expected a tensor/);
  assert.throws(() => bt.indexSelectAlongBatch(a, [2]), /index: 2 is out of range/);
  assert.throws(() => bt.indexSelectAlongBatch(a, [0.5]), /index: expected an integer/);
  assert.throws(() => bt.indexSelectAlongSeq(a, [[0]]), /index: has 1 lists, for a batch of 2/);
  assert.throws(() => bt.permuteAlongSeq(a, [1, 0]), /permutation: has 2 entries/);
  assert.throws(() => bt.sliceAlongSeq(a, { step: 0 }), /step: must be at least 1/);
  assert.throws(() => bt.shuffleAlongBatch([a, flat]), /one order to lengths 2 and 3/);
  assert.throws(() => bt.splitAlongBatch([a, flat], 1), /2 and 3 parts/);
  assert.throws(() => bt.catAlongBatch([{ a }, { b }]), /the keys differ: \[a\] and \[b\]/);
  assert.throws(() => bt.catAlongBatch([a, flat]), /cannot join shapes/);
});
