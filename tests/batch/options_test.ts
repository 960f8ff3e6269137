import assert from "node:assert/strict";
import { ba, BatchedArray, batchtensor, computation } from "../../lib/batch/mod.ts";

const batch = () => ba.ones([2, 2]);
const x = batch().data;

/** Calls that take options last: the subject, the names, and the arguments before the options. */
const CALLS: [object, string, unknown[]][] = [
  [batchtensor, "sumAlongSeq maxAlongBatch sortAlongSeq argsortAlongSeq", [x]],
  [batchtensor, "sliceAlongSeq shuffleAlongBatch", [x]],
  [computation, "argmax argsort max mean median min sort", [x]],
  [computation, "concatenate", [[x]]],
  [ba, "array zeros ones empty", [[2]]],
  [ba, "sum sortAlongBatch zerosLike", [batch()]],
  [batch(), "sum sumAlongBatch nanmedian cumsum cumsumAlongBatch nancumprodAlongBatch", []],
  [batch(), "sort sortAlongBatch argsort argsortAlongBatch diff diffAlongBatch", []],
  [batch(), "sliceAlongAxis sliceAlongBatch shuffleAlongBatch shuffleAlongBatch_ onesLike", []],
  [batch(), "add sub_ fullLike chunk splitAlongAxis toMinibatches getNumMinibatches", [1]],
  [batch(), "indexSelect", [[0]]],
  [batch(), "concatenate concatenate_", [[x]]],
  [batch(), "allclose", [batch()]],
];

Deno.test("an option given by position, as in Python, or an unknown one is refused", () => {
  for (const [subject, names, args] of CALLS) {
    for (const name of names.split(" ")) {
      const call = (options: unknown) => Reflect.get(subject, name).call(subject, ...args, options);
      call({});
      assert.throws(() => call(0), /expected an object of options, got 0/, name);
      assert.throws(() => call({ dim: 0 }), /there is no option "dim"/, name);
    }
  }
  assert.throws(() => new BatchedArray(x, { batch_axis: 1 }), /did you mean batchAxis/);
});

Deno.test("the two spellings of keepdim are not taken for each other", () => {
  assert.throws(() => batch().sum({ keepdim: true }), /did you mean keepdims/);
  assert.throws(() => batchtensor.sumAlongSeq(x, { keepdims: true }), /did you mean keepdim/);
});

Deno.test("a method along the batch takes no other axis", () => {
  assert.throws(() => batch().sumAlongBatch({ axis: 1 }), /there is no option "axis"/);
});
