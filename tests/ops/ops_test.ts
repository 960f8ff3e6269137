import assert from "node:assert/strict";
import { evaluate } from "../../lib/engine/evaluate.ts";
import { constant, feed, type Sym } from "../../lib/graph/mod.ts";
import { reachable } from "../../lib/graph/node.ts";
import { lowerMedian, max, median, min } from "../../lib/ops/ranks.ts";
import { chunkSpans, evenSpans, splitSpans } from "../../lib/ops/slicing.ts";
import { sort } from "../../lib/ops/sort.ts";
import { listed } from "../../lib/ops/torch.ts";
import { cumprod, cumsum, diff, mean, prod, sum } from "../../lib/ops/totals.ts";
import type { DType } from "../../lib/tensor/dtype.ts";
import { fromNested, type Nested, toNested } from "../../lib/tensor/tensor.ts";

/** What `op` makes of `values`, which are fed so that nothing is known of them. */
function on(values: Nested, op: (x: Sym) => Sym[], dtype?: DType) {
  const x = fromNested(values, dtype);
  const results = op(feed("x", x, x.mask !== undefined));
  return evaluate(results, { feeds: new Map([["x", x]]) }).map(toNested);
}

const INF = Infinity;

for (const dtype of ["float16", "float32", "float64"] as const) {
  Deno.test(`a ${dtype} sort is stable, with NaN greatest and missing values last`, async () => {
    const x = [NaN, INF, null, 1, NaN, -INF, INF, 1];
    assert.deepEqual(await on(x, (x) => listed(sort(x, 0)), dtype), [
      [-INF, 1, 1, INF, INF, NaN, NaN, null],
      [5n, 3n, 7n, 1n, 6n, 0n, 4n, 2n],
    ]);
    const [, descending] = await on(x, (x) => listed(sort(x, 0, true)), dtype);
    assert.deepEqual(descending, [0n, 4n, 1n, 6n, 3n, 7n, 5n, 2n]);
  });
}

Deno.test("a sort looks for NaN only where there may be one", async () => {
  const looks = (x: Sym) => reachable([sort(x, 0).indices.node]).some(({ op }) => op === "Equal");
  assert.equal(looks(constant(fromNested([3, 1, 2])).exp()), false);
  // A sine has finite bounds, whatever it is taken of.
  assert.deepEqual(await on([INF, 1, 0], (x) => [sort(x.sin(), 0).indices]), [[2n, 1n, 0n]]);
});

Deno.test("int64 keeps all its bits, and wraps", async () => {
  const big = 2n ** 60n;
  const x = [big + 1n, big + 3n, big + 2n];
  const results = await on(x, (x) => [sum(x, 0), prod(x, 0), ...listed(max(x, 0)), cumprod(x, 0)]);
  const products = [x[0], x[0] * x[1], x[0] * x[1] * x[2]].map((n) => BigInt.asIntN(64, n));
  assert.deepEqual(results, [[3n * big + 6n], [products[2]], [big + 3n], [1n], products]);
});

Deno.test("int64 extrema order values that differ in bit 31", async () => {
  const top = 2n ** 32n - 1n;
  const x = [5n, top, 7n, 3_000_000_000n, 6n, 8n, 9n, 10n];
  const results = await on(x, (x) => [max(x, 0).values, min(x, 0).values, x.clamp(6, 9)]);
  assert.deepEqual(results, [[top], [5n], [6n, 9n, 7n, 9n, 6n, 8n, 9n, 9n]]);
});

Deno.test("a NaN wins extrema and medians, at its first place", async () => {
  for (const op of [max, min, lowerMedian]) {
    assert.deepEqual(await on([1, NaN, INF, NaN, -INF], (x) => listed(op(x, 0))), [[NaN], [1n]]);
  }
});

Deno.test("the lower median of ties is where a stable sort puts it", async () => {
  const x = [2, 2, 2, 2, 2, 1];
  assert.deepEqual(await on(x, (x) => listed(lowerMedian(x, 0))), [[2], [1n]]);
  assert.deepEqual(await on([...x, null], (x) => listed(lowerMedian(x, 0))), [[2], [1n]]);
});

Deno.test("reductions skip missing values, and are missing without any", async () => {
  const x = [[4, null, -INF, 2], [null, 3, 5, null], [null, null, null, null]];
  const ops = (
    x: Sym,
  ) => [sum(x, 1), prod(x, 1), mean(x, 1), median(x, 1, "float32"), ...listed(min(x, 1))];
  assert.deepEqual(await on(x, (x) => ops(x).map((y) => y.squeeze(1))), [
    [-INF, 8, null],
    [-INF, 15, null],
    [-INF, 4, null],
    [2, 4, null],
    [-INF, 3, null],
    [2n, 1n, null],
  ]);
  // The stand-in for a missing value must not win a tie.
  assert.deepEqual(await on([null, -INF], (x) => listed(max(x, 0))), [[-INF], [1n]]);
});

Deno.test("running totals pass over missing values, and differences lack them", async () => {
  assert.deepEqual(await on([2, null, 3, 4], (x) => [cumsum(x, 0), cumprod(x, 0), diff(x, 0, 1)]), [
    [2, null, 5, 9],
    [2, null, 6, 24],
    [null, null, 1],
  ]);
});

Deno.test("long float32 sums do not drift, whatever divides their length", async () => {
  for (const length of [50_000, 50_021]) {
    const x = Array(length).fill([0.1, 0.1]);
    const totals = await on(x, (x) => [sum(x, 0).reshape([-1]), cumsum(x, 0).select(0, -1)]);
    for (const total of totals.flat()) assert.ok(Math.abs(Number(total) / length - 0.1) < 1e-6);
  }
});

Deno.test("a running product stays 0 where later factors would overflow", async () => {
  const x = [0, 1e200, 1e200, 1e200];
  assert.deepEqual(await on(x, (x) => [cumprod(x, 0)], "float64"), [[0, 0, 0, 0]]);
});

Deno.test("torch and numpy cut an axis differently", () => {
  const lengths = (spans: { length: number }[]) => spans.map(({ length }) => length);
  assert.deepEqual(lengths(chunkSpans(6, 4)), [2, 2, 2]);
  assert.deepEqual(lengths(evenSpans(6, 4)), [2, 2, 1, 1]);
  assert.deepEqual(lengths(splitSpans(7, 3, "sizes")), [3, 3, 1]);
  assert.throws(() => splitSpans(7, [3, 3], "sizes"), /sizes: must add up to .* 7, and not to 6/);
});
