import assert from "node:assert/strict";
import { numbersOf } from "../../lib/formats/table/cells.ts";

Deno.test("64-bit integers become the doubles that they are, whatever their bit 31", () => {
  const signed = [-1n, 2n ** 31n, 1_704_067_200_000_000n + 2n ** 31n, -(2n ** 53n)];
  assert.deepEqual([...numbersOf(BigInt64Array.from(signed))], signed.map(Number));
  assert.deepEqual([...numbersOf(BigUint64Array.of(2n ** 63n))], [2 ** 63]);
});
