import assert from "node:assert/strict";
import { registerSummary, summary, withSummaryOptions } from "../../lib/tensor/summary.ts";
import { fromValues } from "../../lib/tensor/tensor.ts";

const ones = fromValues(Array(6).fill(1), "float32", [2, 3]);
const zeros = fromValues(Array(6).fill(0), "float64", [2, 3]);
const ONES = "<class 'Tensor'> | shape=(2, 3) | dtype=float32";
const ZEROS = "<class 'Tensor'> | shape=(2, 3) | dtype=float64";
const lines = (...text: string[]) => text.join("\n");

Deno.test("tensors give their shape and dtype at any depth", () => {
  assert.equal(
    summary({ torch: ones, numpy: zeros }),
    lines("<class 'dict'> (length=2)", `  (torch): ${ONES}`, `  (numpy): ${ZEROS}`),
  );
  const value = { torch: [ones, new BigInt64Array(6)], numpy: zeros, other: [42, 4.2, "abc"] };
  assert.equal(
    summary(value, { maxDepth: 3 }),
    lines(
      "<class 'dict'> (length=3)",
      "  (torch): <class 'list'> (length=2)",
      `      (0): ${ONES}`,
      "      (1): <class 'BigInt64Array'> | shape=(6,) | dtype=int64",
      `  (numpy): ${ZEROS}`,
      "  (other): <class 'list'> (length=3)",
      "      (0): <class 'int'> 42",
      "      (1): <class 'float'> 4.2",
      "      (2): <class 'str'> abc",
    ),
  );
});

Deno.test("items are limited to 5, or to what the scope says", () => {
  const list = Array(1000).fill(ones);
  const head = "<class 'list'> (length=1,000)";
  const items = (count: number) => Array.from({ length: count }, (_, i) => `  (${i}): ${ONES}`);
  const within = (maxItems: number) => withSummaryOptions({ maxItems }, () => summary(list));
  assert.equal(within(3), lines(head, ...items(3), "  ..."));
  assert.equal(within(-1), lines(head, ...items(1000)));
  assert.equal(summary(list), lines(head, ...items(5), "  ..."));
});

Deno.test("each depth opens one more level", () => {
  const value = [[0, 1, 2], { key1: "abc", key2: "def" }];
  assert.equal(summary(value, { maxDepth: 0 }), "[[0, 1, 2], {'key1': 'abc', 'key2': 'def'}]");
  assert.equal(
    summary(value),
    lines("<class 'list'> (length=2)", "  (0): [0, 1, 2]", "  (1): {'key1': 'abc', 'key2': 'def'}"),
  );
  for (
    const [maxDepth, int, str] of [[2, "", ""], [3, "<class 'int'> ", "<class 'str'> "]] as const
  ) {
    assert.equal(
      summary(value, { maxDepth }),
      lines(
        "<class 'list'> (length=2)",
        "  (0): <class 'list'> (length=3)",
        ...[0, 1, 2].map((i) => `      (${i}): ${int}${i}`),
        "  (1): <class 'dict'> (length=2)",
        `      (key1): ${str}abc`,
        `      (key2): ${str}def`,
      ),
    );
  }
});

Deno.test("odd values, cycles, cuts and bad options", () => {
  const cycle: unknown[] = [null, true, -Infinity, NaN, "it's", new Set([1n]), new Map([[1, []]])];
  cycle.push(cycle);
  assert.equal(
    summary(cycle, { maxDepth: 0 }),
    `[None, True, -inf, nan, "it's", {1}, {1: []}, [...]]`,
  );
  assert.equal(summary([]), "<class 'list'> []");
  assert.equal(summary("abcdef", { maxCharacters: 3 }), "<class 'str'> abc...");
  assert.equal(summary(new Set("a"), { indent: 4 }), "<class 'set'> (length=1)\n    (0): a");
  assert.throws(() => summary(1, { maxItems: -2 }), /maxItems must be an integer/);
});

Deno.test("scopes nest, follow awaits, and don't leak into each other", async () => {
  const count = () => summary(Array(9).fill(0)).split("\n").length - 2;
  const later = (maxItems: number) =>
    withSummaryOptions({ maxItems }, async () => {
      await Promise.resolve();
      return withSummaryOptions({ indent: 1 }, count);
    });
  assert.deepEqual(await Promise.all([later(1), later(2), count()]), [1, 2, 5]);
});

Deno.test("a registered formatter serves subclasses, until it is undone", () => {
  class Box {
    item = ones;
  }
  class Crate extends Box {}
  const undo = registerSummary(Box, (box, inner) => `box of ${inner(box.item)}`);
  assert.equal(summary([new Crate()]), `<class 'list'> (length=1)\n  (0): box of ${ONES}`);
  assert.throws(() => registerSummary(Box, () => "other"), /already has/);
  const undoOther = registerSummary(Box, () => "other", { replace: true });
  assert.equal(summary(new Box()), "other");
  undoOther();
  assert.match(summary(new Box()), /^box of/);
  undo();
  assert.match(summary(new Box()), /^<class 'Box'>/);
});
