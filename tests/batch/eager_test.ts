import assert from "node:assert/strict";
import { SessionCache, sessions } from "../../lib/batch/eager.ts";
import { ba, batchtensor as bt } from "../../lib/batch/mod.ts";
import { evaluateNow } from "../../lib/engine/evaluate.ts";
import { apply, constant, type Sym } from "../../lib/graph/mod.ts";
import { fromNested, sliceRows, type Tensor, toNested } from "../../lib/tensor/tensor.ts";

const doubled = (x: Sym) => [x.mul(2)];
const ofLength = (length: number) => fromNested(Array(length).fill(1));

Deno.test("a loop of calls compiles once, whatever its values, scalars, indices and seeds", () => {
  const pass = (i: number) => {
    const batch = ba.full([40, 3], i);
    const x = batch.data;
    batch.add(i + 0.5, { alpha: i + 2 }).mul_(i);
    batch.allclose(batch, { atol: i });
    batch.sliceAlongBatch({ start: i, stop: i + 4 });
    batch.selectAlongBatch(i);
    batch.indexSelectAlongBatch([i, 0]);
    batch.shuffleAlongBatch({ seed: i });
    batch.diff({ prepend: i });
    assert.equal([...batch.toMinibatches(4)].length, 10);
    assert.deepEqual(toNested(bt.amaxAlongBatch(x)), [i, i, i]);
  };
  const start = sessions.compilations;
  pass(0);
  const warm = sessions.compilations;
  for (let i = 1; i < 20; i++) pass(i);
  assert.ok(warm > start);
  assert.equal(sessions.compilations, warm);
});

Deno.test("dtypes, shapes and masks get sessions of their own", () => {
  const cache = new SessionCache({ sessions: 9, bytes: Infinity });
  const inputs = [[1, 2], [1n, 2n], [[1, 2]], [1, null]].map((x) => fromNested(x));
  const results = inputs.map((x) => toNested(cache.run(["double"], [x], doubled)[0]));
  assert.deepEqual(results, [[2, 4], [2n, 4n], [[2, 4]], [2, null]]);
});

Deno.test("the least recently used session makes room, by count and by memory", () => {
  for (const limits of [{ sessions: 2, bytes: Infinity }, { sessions: 99, bytes: 70_000 }]) {
    const cache = new SessionCache(limits);
    const counts = [1000, 1001, 1000, 1002, 1000, 1001].map((length) => {
      assert.equal(cache.run(["double"], [ofLength(length)], doubled)[0].data[0], 2);
      return cache.compilations;
    });
    assert.deepEqual(counts, [1, 2, 2, 3, 3, 4]);
  }
});

Deno.test("a model that does not load fails its call, and nothing else", () => {
  const cache = new SessionCache({ sessions: 1, bytes: Infinity });
  const x = ofLength(1);
  assert.throws(() => cache.run(["odd"], [x], (x) => [apply("Odd", [x], x)]), { name: "RunError" });
  assert.deepEqual(toNested(cache.run(["double"], [x], doubled)[0]), [2]);
  const one = constant(x);
  assert.throws(() => evaluateNow(apply("Odd", [one], one)), { name: "RunError" });
});

Deno.test("a view into a larger buffer is read from its offset", () => {
  const rows = sliceRows(fromNested([[1, 2], [3, null], [5, 6]]), 1, 3);
  assert.deepEqual(toNested(bt.sumAlongSeq(rows)), [3, 11]);
});

Deno.test("tensors whose parts disagree are refused", () => {
  const x = fromNested([[1, 2]]);
  const refuses = (change: object, message: RegExp) =>
    assert.throws(() => bt.sumAlongSeq({ ...x, ...change } as Tensor), message);
  refuses({ shape: [2, 2] }, /shape \(2, 2\) cannot have 2 values/);
  refuses({ dtype: "float64" }, /must be a Float64Array/);
  refuses({ dtype: "complex64" }, /unknown dtype/);
  refuses({ mask: new Uint8Array(1) }, /1 mask bytes/);
});
