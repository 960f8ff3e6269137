import assert from "node:assert/strict";
import { FRESH } from "../../lib/formats/bytes.ts";
import { countMasked, numbersOf, packBits } from "../../lib/formats/table/cells.ts";

Deno.test("64-bit integers become the doubles that they are, whatever their bit 31", () => {
  const signed = [-1n, 2n ** 31n, 1_704_067_200_000_000n + 2n ** 31n, -(2n ** 53n)];
  assert.deepEqual([...numbersOf(BigInt64Array.from(signed))], signed.map(Number));
  assert.deepEqual([...numbersOf(BigUint64Array.of(2n ** 63n))], [2 ** 63]);
});

Deno.test("flags are packed and counted at any length and alignment", () => {
  const all = Uint8Array.from({ length: 8 * 256 + 3 }, (_, i) => (i >> 3 >> (i & 7)) & 1);
  const spans = [[0, 0], [0, all.length], [1, all.length], [2035, 2040], [2037, 2048]];
  for (const [start, end] of spans) {
    const flags = all.subarray(start, end);
    assert.equal(countMasked(flags), flags.filter(Boolean).length);
    for (const invert of [false, true]) {
      const bits = new Uint8Array(Math.ceil(flags.length / 8));
      flags.forEach((flag, i) => bits[i >> 3] |= (flag ^ Number(invert)) << (i & 7));
      assert.deepEqual(packBits(flags, FRESH, invert), bits);
    }
  }
});
