import assert from "node:assert/strict";
import { computation } from "../../lib/batch/mod.ts";
import { fromNested, type Tensor, toNested } from "../../lib/tensor/tensor.ts";

const { ArrayComputationModel, AutoComputationModel: Auto } = computation;
const masked = fromNested([[3, null, 1, 8], [null, null, null, null]]);

Deno.test("a tensor with a mask gets numpy.ma's results", () => {
  const along = (name: "max" | "mean" | "median" | "argmin" | "sort" | "argsort") =>
    toNested(computation[name](masked, { axis: 1 }));
  assert.deepEqual([along("max"), along("mean"), along("median")], [[8, null], [4, null], [
    3,
    null,
  ]]);
  assert.deepEqual(along("argmin"), [2n, 0n]);
  assert.deepEqual(along("sort"), [[1, 3, 8, null], [null, null, null, null]]);
  assert.deepEqual(along("argsort"), [[2n, 0n, 3n, 1n], [0n, 1n, 2n, 3n]]);
});

Deno.test("the plain model sees through a mask", () => {
  assert.deepEqual(toNested(new ArrayComputationModel().min(masked, { axis: 1 })), [0, 0]);
});

Deno.test("joining keeps the mask of a later array", () => {
  const joined = computation.concatenate([fromNested([1n]), fromNested([null, 2])], {
    dtype: "int32",
  });
  assert.deepEqual([joined.dtype, toNested(joined)], ["int32", [1, null, 2]]);
});

Deno.test("the built-in models are registered, and only replaced on request", () => {
  assert.equal(String(Auto.findComputationModel("plain")), "ArrayComputationModel()");
  assert.equal(String(Auto.findComputationModel("masked")), "MaskedArrayComputationModel()");
  assert.match(String(new Auto()), /^AutoComputationModel\(\n {2}\(plain\): ArrayComputationModel/);
  assert.ok(Auto.hasComputationModel("plain") && !Auto.hasComputationModel(String));
  const model = new ArrayComputationModel();
  assert.throws(() => Auto.addComputationModel("plain", model), /already have/);
  Auto.addComputationModel("plain", model, { existOk: true });
  assert.equal(Auto.findComputationModel("plain"), model);
  assert.throws(() => computation.max("text"), /no computation model for String/);
  assert.throws(() => computation.max(null), /no computation model/);
});

Deno.test("a class's model also serves its subclasses", () => {
  class Losses {
    dtype = "float32" as const;
    shape = [2];
    data = Float32Array.of(1, 2);
  }
  class TestLosses extends Losses {}
  class LowerIsBetter extends ArrayComputationModel {
    override max(array: Tensor) {
      return this.min(array);
    }
  }
  assert.equal(toNested(computation.max(new TestLosses())), 2);
  Auto.addComputationModel(Losses, new LowerIsBetter());
  assert.equal(toNested(computation.max(new TestLosses())), 1);
});
