import assert from "node:assert/strict";
import {
  ARANGE,
  assertClose,
  assertRefused,
  between,
  filled,
  fixed,
  given,
  mean,
  range,
  rows,
  sequence,
  typedRow,
  UNIFORM,
} from "../configs.ts";

const ascending = (row: number[]) => row.toSorted((a, b) => a - b);

Deno.test("Constant makes a parameter a value a row, where it would be one a step", async () => {
  const line = (slope: object) =>
    rows(sequence("Linear", { value: filled(1), slope, intercept: filled(0) }), 5, {
      batch_size: 3,
    });
  const distinct = (made: number[][]) => [made[0], made.flat()].map((x) => new Set(x).size);
  assert.deepEqual(distinct(await line(sequence("Constant", { generator: UNIFORM }))), [1, 3]);
  assert.deepEqual(distinct(await line(UNIFORM)), [5, 15]);
});

Deno.test("Cumsum rounds only once, even after a million steps", async () => {
  const [row] = await rows(sequence("Cumsum", { generator: filled(0.1) }), 1_000_000);
  assert.equal(row.findIndex((x, i) => x !== Math.fround((i + 1) * Math.fround(0.1))), -1);
  assert.deepEqual(await typedRow(sequence("Cumsum", { generator: filled(true) }), 2), [
    "int64",
    [1, 2],
  ]);
});

Deno.test("Sort orders each feature by itself", async () => {
  const generator = given([[3n, 1n], [1n, 2n], [2n, 3n]]);
  assert.deepEqual(await rows(sequence("Sort", { generator }), 3), [[1, 1, 2, 2, 3, 3]]);
  assert.deepEqual(await rows(sequence("Sort", { generator, descending: true }), 3), [
    [3, 3, 2, 2, 1, 1],
  ]);
});

Deno.test("Sort sees exactly one drawn period", async () => {
  const sorted = sequence("Sort", { generator: ARANGE, descending: true });
  const periodic = sequence("Periodic", { sequence: sorted, period: between(2, 5) });
  const made = await rows(periodic, 10, { num_batches: 40 });
  assert.deepEqual(new Set(made.map(([top]) => top + 1)), new Set([2, 3, 4, 5]));
  for (const row of made) assert.deepEqual(row, range(10).map((t) => row[0] - t % (row[0] + 1)));
});

Deno.test("Cat2 starts its second generator at the changepoint", async () => {
  const joined = (at: unknown) =>
    typedRow(
      sequence("Cat2", { generator1: filled(-1), generator2: ARANGE, changepoint: fixed(at) }),
      4,
    );
  assert.deepEqual(await joined(1n), ["float32", [-1, 0, 1, 2]]);
  assert.deepEqual(await joined(2.9), ["float32", [-1, -1, 0, 1]]);
  assert.deepEqual(await joined(-3n), ["float32", [0, 1, 2, 3]]);
  assert.deepEqual(await joined(9n), ["float32", [-1, -1, -1, -1]]);
});

Deno.test("Cat2 draws its changepoint once a batch, and each side knows its length", async () => {
  const countdown = sequence("Sort", { generator: ARANGE, descending: true });
  const generator1 = sequence("AddScalar", { generator: countdown, value: 100n });
  const generator = sequence("Cat2", {
    generator1,
    generator2: countdown,
    changepoint: between(-1, 7),
  });
  const made = await rows(generator, 6, { batch_size: 3, num_batches: 100 });
  const points = made.map((row) => row.filter((x) => x >= 100).length);
  assert.deepEqual(new Set(points), new Set(range(7)));
  made.forEach((row, i) => {
    const point = points[i - i % 3];
    assert.deepEqual(row, range(6).map((t) => t < point ? 99 + point - t : 5 - t));
  });
});

Deno.test("a Wiener process starts at 0, and its variance grows by step_size", async () => {
  const made = await rows(sequence("RandWienerProcess", { step_size: 0.25 }), 101, {
    batch_size: 4000,
  });
  assert.ok(made.every(([first]) => Object.is(first, 0)));
  const variances = [1, 32, 100].map((t) => mean(made.map((row) => row[t] ** 2)) / t * 4);
  assertClose(variances, [1, 1, 1], 0.05);
});

Deno.test("Time's factories never go back, and have the gaps that they name", async () => {
  const cases: [string, object, number][] = [
    ["exponential", { rate: 4 }, 0.25],
    ["poisson", { rate: 4 }, 4],
    ["uniform", { min_time_diff: 1, max_time_diff: 2 }, 1.5],
  ];
  for (const [name, params, gap] of cases) {
    for (const even of [true, false]) {
      const _init_ = `create_${name}${even ? "_constant" : ""}_time_diff`;
      const made = await rows(sequence("Time", { _init_, ...params }), 4, { batch_size: 4000 });
      for (const row of made) assert.deepEqual(row, ascending(row));
      assertClose([mean(made.map((row) => row[3])) / 4 / gap], [1], 0.04);
      assert.equal(made.every((row) => row[3] === 4 * row[0]), even, _init_);
    }
  }
});

Deno.test("uniform times are the order statistics of as many steps as there are", async () => {
  const times = sequence("Time", { _init_: "create_uniform_time", min_time: 10, max_time: 14 });
  const means = async (generator: object, steps: number, keep = (_: number[]) => true) => {
    const made = (await rows(generator, steps, { num_batches: 8000 })).filter(keep);
    return range(3).map((t) => mean(made.map((row) => row[t])));
  };
  assertClose(await means(times, 3), [11, 12, 13], 0.005);
  const periodic = sequence("Periodic", { sequence: times, period: between(3, 4) });
  assertClose(await means(periodic, 4, (row) => row[0] === row[3]), [11, 12, 13], 0.005);
});

Deno.test("given data is cut to the batch, and is the same in each", async () => {
  const generator = sequence("VanillaSequenceGenerator", {
    data: [[1, 2, 3], [4, 5, 6], [7, 8, 9]],
  });
  assert.deepEqual(await rows(generator, 2, { batch_size: 2, num_batches: 2 }), [
    [1, 2],
    [4, 5],
    [1, 2],
    [4, 5],
  ]);
  await assertRefused(generator, "data", { seq_len: 4 });
  await assertRefused(generator, "data", { seq_len: 3, batch_size: 4 });
});

Deno.test("bad sequence parameters are named", async () => {
  await assertRefused(sequence("RandWienerProcess", { step_size: -1 }), "step_size");
  await assertRefused(sequence("Time", { _init_: "create_uniform_time", min_time: 2 }), "max_time");
  await assertRefused(sequence("Time", { _init_: "create_poisson_time_diff", rate: 0 }), "rate");
  const sides = { generator1: ARANGE, generator2: filled(1, { feature_size: 2 }) };
  await assertRefused(sequence("Cat2", { ...sides, changepoint: fixed(2n) }), "generator2");
});

Deno.test("Sort orders each feature at any length, either way, keeping the dtype", async () => {
  for (const steps of [1, 2, 7, 64, 100, 600]) {
    for (const descending of [false, true]) {
      const generator = sequence("RandInt", { low: -50n, high: 50n, feature_size: 2n });
      const sorting = sequence("Sort", { generator, descending });
      const keys = { batch_size: 3 };
      const sorted = await rows(sorting, steps, keys);
      // `Float` puts the generator at the same path, and so gives it the same draws.
      const drawn = await rows(sequence("Float", { generator }), steps, keys);
      const feature = (row: number[], f: number) => row.filter((_, i) => i % 2 === f);
      for (const [i, f] of [[0, 0], [1, 1], [2, 0]]) {
        const want = ascending(feature(drawn[i], f));
        assert.deepEqual(feature(sorted[i], f), descending ? want.reverse() : want);
      }
      assert.equal((await typedRow(sorting, steps))[0], "int64");
    }
  }
});
