import assert from "node:assert/strict";
import { evaluate } from "../../lib/engine/evaluate.ts";
import { fillBits, seedKey, splitKey, threefry } from "../../lib/random/bits.ts";
import { EACH_ROW, ONCE, Stream } from "../../lib/random/stream.ts";
import { numbers } from "../support.ts";

const words = (text: string) => text.split(" ").map((word) => parseInt(word, 16));

Deno.test("Threefry4x32-13 gives the known answers published with Random123", () => {
  const [zeros, ones] = [Array(4).fill(0), Array(4).fill(0xffffffff)];
  assert.deepEqual(threefry(zeros, zeros), words("531c7e4f 39491ee5 2c855a92 3d6abf9a"));
  assert.deepEqual(threefry(ones, ones), words("c4189358 1c9cc83a d5881c67 6a0a89e0"));
  assert.deepEqual(
    threefry(
      words("a4093822 299f31d0 082efa98 ec4e6c89"),
      words("243f6a88 85a308d3 13198a2e 03707344"),
    ),
    words("4aa71d8f 734738c2 431fc6a8 ae6debf1"),
  );
});

Deno.test("a filled word is the documented word of its block, at any length and counter", () => {
  const key = splitKey(seedKey(2n ** 63n + 5n), "x");
  const first = 2 ** 32 - 3;
  const rows = 7;
  for (const counter of [EACH_ROW, { every: 3, cycle: 0 }, { every: 2, cycle: 3 }]) {
    const requests = [1, 2, 3, 4, 5, 8, 9, 16, 17, 33].map((count) => (
      { source: { kind: "bits", label: "", key, counter, width: 31 } as const, rows, count }
    ));
    fillBits(requests, first).map((bits) => [...bits]).forEach((bits, i) => {
      const { count } = requests[i];
      const want = bits.map((_, at) => {
        const n = Math.floor((first + Math.floor(at / count)) / counter.every) %
          (counter.cycle || Infinity);
        const j = at % count;
        return threefry(key, [j >> 2, n % 2 ** 32, Math.floor(n / 2 ** 32), 0])[j % 4] >>> 1;
      });
      assert.deepEqual(bits, want);
    });
  }
});

Deno.test("labels, paths and the halves of a seed all give keys of their own", () => {
  const paths = [[""], ["", ""], ["a"], ["a\0"], ["a", "b"], ["ab"], ["b", "a"], ["x".repeat(11)], [
    "x".repeat(12),
  ]];
  const keys = [0n, 1n, 2n ** 32n].flatMap((seed) =>
    paths.map((path) => path.reduce(splitKey, seedKey(seed)))
  );
  assert.equal(new Set(keys.map(String)).size, keys.length);
});

Deno.test("a draw that is fixed for the run is row 0's draw, in every tile", () => {
  const stream = Stream.of(3n, 2);
  const [each] = evaluate([stream.bits([5], 24)]);
  const [once] = evaluate([stream.counted(ONCE).bits([5], 24)], { firstRow: 100 });
  const row = numbers(each).slice(0, 5);
  assert.deepEqual(numbers(once), [...row, ...row]);
});

Deno.test("every bit of a seed reaches its key, and a negative seed is its two's complement", () => {
  for (let bit = 0; bit < 32; bit++) {
    assert.deepEqual(seedKey(2n ** BigInt(bit)), [2 ** bit, 0, 0, 0]);
    assert.deepEqual(seedKey(2n ** BigInt(32 + bit)), [0, 2 ** bit, 0, 0]);
  }
  assert.deepEqual(seedKey(-2n), [0xfffffffe, 0xffffffff, 0, 0]);
});

Deno.test("a label's key is the documented one", () => {
  const key = seedKey(7n);
  assert.deepEqual(splitKey(key, "é"), threefry(key, [0xffa9c3, 0, 0, 1]));
  const firstBlock = threefry(key, words("64636261 68676665 6c6b6a69 1"));
  assert.deepEqual(splitKey(key, "abcdefghijkl"), threefry(firstBlock, [0xff, 0, 0, 1]));
});

function bitsFrom(stream: Stream, firstRow: number) {
  const [bits] = evaluate([stream.bits([3], 31)], { firstRow });
  return numbers(bits);
}

Deno.test("rows that a step has counted anew are the same in tiles of any size", async () => {
  // The step makes three rows of each one.
  const tile = (formerRows: number) => Stream.of(3n, 3 * formerRows, { ...EACH_ROW, formerRows });
  const halves = [...await bitsFrom(tile(2), 0), ...await bitsFrom(tile(2), 2)];
  assert.deepEqual(halves, await bitsFrom(tile(4), 0));
});

Deno.test("a split stream keeps its rows' sharing and its passes", async () => {
  const stream = Stream.of(3n, 4);
  const changes = [
    (x: Stream) => x.counted({ every: 2, cycle: 0 }),
    (x: Stream) => x.counted(ONCE),
    (x: Stream) => x.inPasses(2),
  ];
  for (const change of changes) {
    const splitLast = await bitsFrom(change(stream).split("x"), 4);
    assert.deepEqual(splitLast, await bitsFrom(change(stream.split("x")), 4));
    assert.notDeepEqual(splitLast, await bitsFrom(stream.split("x"), 4));
  }
});
