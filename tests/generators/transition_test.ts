import assert from "node:assert/strict";
import { assertEven, rowsIn } from "../random/laws.ts";
import { numbers, rowsOf } from "../support.ts";

const transition = (name: string, params = {}) => ({
  _target_: `startorch.transition.${name}`,
  ...params,
});
const filled = (value: number | bigint) =>
  transition("TensorTransitionGenerator", {
    generator: { _target_: "startorch.tensor.Full", value },
  });

async function matrices(generator: object, n: number, count = 1) {
  const { data } = await rowsOf({ generator, n, num_batches: count });
  return rowsIn(rowsIn(numbers(data), n), n);
}

Deno.test("Diagonal is the identity, and PermuteDiagonal any permutation of it", async () => {
  const [identity] = await matrices(transition("Diagonal"), 3);
  assert.deepEqual(identity, [[1, 0, 0], [0, 1, 0], [0, 0, 1]]);
  const shuffled = await matrices(transition("PermuteDiagonal"), 3, 600);
  assertEven(shuffled.map(String), 6, "permutations");
  for (const matrix of shuffled) assert.deepEqual(matrix.sort().reverse(), identity);
});

Deno.test("Mask clears as many places in every row and column, and keeps the dtype", async () => {
  for (const count of [0, 2, 5]) {
    const generator = transition("Mask", { generator: filled(3n), num_mask: count });
    assert.equal((await rowsOf({ generator, n: 5 })).data.dtype, "int64");
    const all = await matrices(generator, 5, 20);
    for (const matrix of all) {
      const lines = [...matrix, ...matrix.map((_, j) => matrix.map((row) => row[j]))];
      assert(lines.every((line) => line.reduce((a, b) => a + b) === 3 * (5 - count)));
    }
    assert.equal(new Set(all.map(String)).size > 10, count === 2);
  }
  const tooMany = transition("Mask", { generator: filled(1), num_mask: 4 });
  await assert.rejects(matrices(tooMany, 3), /generator\.num_mask: must be at most n/);
});

Deno.test("Normalize divides each row by any p-norm, and leaves zeros alone", async () => {
  const transformer = { _target_: "startorch.tensor.transformer.Add", value: -3 };
  const generator = transition("Transform", { generator: transition("Diagonal"), transformer });
  const norms = [[0, 2], [1, 5], [2, Math.sqrt(13)], [3, Math.cbrt(35)], [-1, 1.2], [Infinity, 3], [
    -Infinity,
    2,
  ]];
  for (const [p, norm] of norms) {
    const [matrix] = await matrices(transition("Normalize", { generator, p }), 2);
    assert.deepEqual(matrix.flat(), [-2, -3, -3, -2].map((x) => Math.fround(x / norm)), `p = ${p}`);
  }
  assert.deepEqual(await matrices(transition("Normalize", { generator: filled(0) }), 1), [[[0]]]);
});
