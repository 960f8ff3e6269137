import assert from "node:assert/strict";
import { shardRange } from "../../lib/plan/keys/shard.ts";

Deno.test("shards end at the floor of their share, also where the product passes 2^53", () => {
  const ends = (total: number, count: number) =>
    Array.from({ length: count }, (_, index) => shardRange({ index, count }, total).end);
  assert.deepEqual(ends(10, 3), [3, 6, 10]);
  assert.deepEqual(ends(2 ** 53 - 1, 5), [
    1801439850948198,
    3602879701896396,
    5404319552844594,
    7205759403792792,
    9007199254740991,
  ]);
});
