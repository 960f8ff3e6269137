import assert from "node:assert/strict";
import { evaluate } from "../../lib/engine/evaluate.ts";
import { bounds, feed, iota } from "../../lib/graph/mod.ts";
import {
  categorical,
  integers,
  normal,
  permutation,
  permuted,
  poisson,
  Stream,
} from "../../lib/random/mod.ts";
import { fromValues } from "../../lib/tensor/tensor.ts";
import { numbers } from "../support.ts";
import {
  assertEven,
  assertLaw,
  normalCdf,
  poissonCdf,
  rowsIn,
  scripted,
  uniformCdf,
  valuesOf,
  weightedCdf,
} from "./laws.ts";

const stream = Stream.of(7n, 16);
const WIDTH = 2048;
const EVEN = scripted((i, count) => (i + 0.5) / count);
const ENDS = scripted((i) => i);

Deno.test("integers cover their range evenly, with known bounds", async () => {
  for (const [low, high] of [[-3, 6], [0, 16], [5, 6], [0, 1000]]) {
    const x = integers(stream, [WIDTH], low, high);
    const values = await valuesOf(x);
    assert.deepEqual(bounds(x), [low, high - 1]);
    assert(values.every((value) => value >= low && value < high));
    assertEven(values, high - low, `[${low}, ${high})`);
  }
});

Deno.test("wide ranges are even in their high and low digits, and reach both ends", () => {
  const ranges = [
    [0n, 2n ** 29n],
    [0n, 3n * 2n ** 28n],
    [-1000000n, 6000000000n],
    [2n ** 62n, 2n ** 62n + 3n ** 36n],
    [0n, 3n * 2n ** 61n],
    [-(2n ** 63n), 2n ** 63n - 1n],
  ];
  for (const [low, high] of ranges) {
    const [x, ends] = evaluate([
      integers(stream, [WIDTH], low, high),
      integers(ENDS, [2], low, high),
    ]);
    const offsets = [...x.data as BigInt64Array].map((value) => value - low);
    const what = `[${low}, ${high})`;
    assertLaw(offsets.map(Number), uniformCdf(0, Number(high - low)), what);
    assertEven(offsets.map((offset) => offset % 96n), 96, what);
    assert.deepEqual([...ends.data], [low, high - 1n], what);
  }
});

Deno.test("integers take tensors as bounds", async () => {
  const rows = rowsIn(await valuesOf(integers(stream, [WIDTH], -1, iota(16, 0, 2))), WIDTH);
  rows.forEach((row, high) =>
    assertLaw(row, weightedCdf(Array(high + 1).fill(1), -1), `below ${high}`)
  );
});

Deno.test("categories get exactly their shares, and those of weight 0 get none", async () => {
  const many = Array.from({ length: 1000 }, (_, i) => i % 7);
  for (const weights of [[3], [1, 2], [0, 5, 1, 0, 2.5, 0], [0, 1e-3, 1e3], many]) {
    const values = await valuesOf(categorical(EVEN, [2 ** 14], weights));
    assertLaw(values, weightedCdf(weights), "categorical", 2 ** -14);
    const used = [weights.findIndex(Boolean), weights.findLastIndex(Boolean)];
    assert.deepEqual(await valuesOf(categorical(ENDS, [2], weights)), used);
    assert(values.every((i) => weights[i] > 0));
  }
});

const RATES = [0, 1e-3, 0.5, 4.5, 15.99, 16, 16.5, 250, 1e6];

Deno.test("Poisson counts follow their law at constant and generated rates", async () => {
  const rates = fromValues(RATES, "float32", [RATES.length, 1]);
  const count = 2 ** 14;
  const feeds = new Map([["rate", rates]]);
  const [mixed] = evaluate([
    poisson(Stream.of(3n, RATES.length), [count], feed("rate", rates)),
  ], { feeds });
  for (const [i, values] of rowsIn(numbers(mixed), count).entries()) {
    const fixed = await valuesOf(poisson(Stream.of(4n, 1), [count], RATES[i]));
    for (const counts of [values, fixed]) {
      assert(counts.every((x) => Number.isInteger(x) && x >= 0));
      assertLaw(counts, poissonCdf(RATES[i]), `rate ${RATES[i]}`);
    }
  }
});

Deno.test("small Poisson rates are inverted exactly, far into the tail", () => {
  const shares = [0.3, 0.9995, 1 - 2e-7];
  const tails = scripted((i) => shares[i]);
  for (const rate of [2 ** -10, 4.5, 15.5]) {
    const tensor = fromValues([rate], "float32", [1, 1]);
    const cdf = poissonCdf(rate);
    const want = shares.map((u) =>
      Array.from({ length: 64 }, (_, k) => cdf(k)).findIndex((p) => p > u)
    );
    const draws = [rate, feed("rate", tensor)].map((given) => poisson(tails, [3], given));
    for (const got of evaluate(draws, { feeds: new Map([["rate", tensor]]) })) {
      assert.deepEqual(numbers(got), want);
    }
  }
});

Deno.test("at large rates, each count is the Poisson quantile of a normal draw", async () => {
  const normals = await valuesOf(normal(stream.split("large"), [WIDTH]));
  const share = normalCdf(0, 1);
  for (const rate of [16, 21.3, 250, 1e6]) {
    const counts = await valuesOf(poisson(stream, [WIDTH], rate));
    const cdf = poissonCdf(rate);
    const wrong = counts.filter((k, i) => {
      const u = share(normals[i]);
      return u < cdf(k - 1) - 2e-7 || u > cdf(k) + 2e-7;
    });
    assert.deepEqual(wrong, [], `rate ${rate}`);
  }
});

Deno.test("every order of a permutation is as likely", async () => {
  const orders = rowsIn(await valuesOf(permutation(Stream.of(1n, 4800), 4)), 4);
  assertEven(orders.map(String), 24, "orders");
});

/** Where each of `batches` permutations of `count` sends its first `places` places. */
async function images(count: number, places: number, batches: number) {
  const shared = Stream.of(5n, places * batches, { every: places, cycle: 0 });
  return rowsIn(await valuesOf(permuted(shared, iota(shared.rows).fmod(places), count)), places);
}

Deno.test("a keyed permutation gives each place once", async () => {
  for (const count of [1, 2, 64, 65, 81, 82, 1000, 10007]) {
    for (const image of await images(count, count, 3)) {
      assert.deepEqual(image.sort((a, b) => a - b), [...image.keys()], `${count} places`);
    }
  }
  const [huge] = await images(2 ** 40 + 5, 4096, 1);
  assert.equal(new Set(huge).size, huge.length);
  assertLaw(huge, uniformCdf(0, 2 ** 40), "huge");
});

Deno.test("a keyed permutation sends neighbours to independent places", async () => {
  assertEven((await images(4, 4, 4800)).map(String), 24, "few");
  for (const count of [65, 73]) {
    const gaps = (await images(count, 10, 12000)).map((x) =>
      [1, 9].map((i) => (x[i] - x[0] + count) % count)
    );
    for (const i of [0, 1]) assertEven(gaps.map((gap) => gap[i]), count - 1, `${count} places`);
  }
});
