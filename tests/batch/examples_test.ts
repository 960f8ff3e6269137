import assert from "node:assert/strict";
import { BatchedArray } from "../../lib/batch/mod.ts";
import type { Tensor } from "../../lib/tensor/tensor.ts";
import { assertGives, checkAll, run } from "./cases.ts";

Deno.test("the calls that batchtensor, batcharray and redcat document give their results", async () => {
  const text = await Deno.readTextFile(new URL("fixtures/examples.jsonl", import.meta.url));
  await checkAll(text.trim().split("\n").map((line) => JSON.parse(line)), (example) => {
    const result = run(example.run);
    if (example.gives !== "any") return assertGives(result, example.gives);
    // A shuffle has no one result, but keeps the values, which are 0 to 9.
    const { data } = result instanceof BatchedArray ? result.data : result as Tensor;
    assert.deepEqual([...data].map(Number).sort(), [...Array(10).keys()]);
  });
});
