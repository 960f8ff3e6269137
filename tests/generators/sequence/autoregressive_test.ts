import assert from "node:assert/strict";
import {
  ARANGE,
  assertClose,
  assertRefused,
  between,
  filled,
  fixed,
  mean,
  range,
  rows,
  sequence,
  tensor,
  typedRow,
} from "../configs.ts";

const line = (slope: number, intercept: number) =>
  sequence("Linear", { value: ARANGE, slope: filled(slope), intercept: filled(intercept) });

/** Values 1, 2, 3..., coefficients `scale` times those, and noise that alternates. */
function process(order: object, scale: number, cap: number, warmup: number) {
  return sequence("AutoRegressive", {
    value: line(1, 1),
    coefficient: line(scale, scale),
    noise: sequence("Fmod", { dividend: ARANGE, divisor: 3 }),
    order,
    max_abs_value: cap,
    warmup,
  });
}

function expected(order: number, scale: number, cap: number, warmup: number, steps: number) {
  const x = range(order).map((i) => i + 1);
  for (let t = order; t < steps + order * warmup; t++) {
    x.push(range(order).reduce((sum, j) => sum + scale * (j + 1) * x[t - order + j], t % 3) % cap);
  }
  return x.slice(order * warmup).slice(0, steps);
}

Deno.test("AutoRegressive follows its formula, whether or not values wrap", async () => {
  for (const [scale, cap] of [[1 / 64, 100], [1, 7], [-2, 11]]) {
    for (const [order, warmup, steps] of [[1, 0, 5], [3, 1, 300], [6, 2, 9], [4, 0, 2]]) {
      const [row] = await rows(process(fixed(BigInt(order)), scale, cap, warmup), steps);
      assertClose(row, expected(order, scale, cap, warmup, steps));
    }
  }
});

Deno.test("the order is drawn once a batch", async () => {
  for (const [scale, cap, warmup] of [[1 / 64, 100, 0], [1 / 64, 100, 2], [1, 13, 0], [1, 13, 3]]) {
    const made = await rows(process(between(1, 4), scale, cap, warmup), 150, {
      batch_size: 2,
      num_batches: 30,
    });
    const wanted = [1, 2, 3, 4].map((order) => expected(order, scale, cap, warmup, 150));
    const orders = made.map((row) =>
      wanted.findIndex((want) => want.every((x, t) => Math.abs(x - row[t]) < 1e-4))
    );
    assert.deepEqual(new Set(orders), new Set(range(4)));
    assert.ok(orders.every((order, i) => order === orders[i - i % 2]));
  }
});

Deno.test("each row and feature has coefficients of its own", async () => {
  const generator = sequence("AutoRegressive", {
    value: filled(1, { feature_size: 2 }),
    coefficient: sequence("RandUniform", { low: 0.9, high: 0.99, feature_size: 2 }),
    noise: filled(0),
    order: fixed(1n),
    max_abs_value: 10,
    warmup: 0,
  });
  const made = await rows(generator, 200, { batch_size: 3 });
  assert.equal(new Set(made.flatMap((row) => row.slice(2, 4))).size, 6);
  for (const row of made) assertClose(row, range(400).map((i) => row[2 + i % 2] ** (i >> 1)));
});

Deno.test("the first values are those of the whole of `value`", async () => {
  const value = sequence("Sort", { generator: ARANGE, descending: true });
  const generator = { ...process(fixed(2n), 0, 100, 0), value };
  assert.deepEqual(await typedRow(generator, 5), ["int64", [4, 3, 2, 0, 1]]);
});

Deno.test("an order with no bound of its own still runs", async () => {
  const order = tensor("AddScalar", { generator: tensor("RandPoisson", { rate: 2 }), value: 1 });
  const generator = { ...process(order, 0, 100, 1), noise: ARANGE };
  const made = await rows(generator, 2, { num_batches: 2000 });
  assertClose([mean(made.map(([first]) => first))], [3], 0.03);
});

Deno.test("bad AutoRegressive parameters are named", async () => {
  await assertRefused(process(fixed(0n), 1, 10, 1), "order");
  await assertRefused(process(between(0, 1), 1, 10, 1), "order", { num_batches: 50 });
  await assertRefused(process(fixed(1n), 1, 0, 1), "max_abs_value");
  await assertRefused(process(fixed(1n), 1, 10, -1), "warmup");
});

Deno.test("long rows follow the formula too, whether or not values wrap", async () => {
  for (const [scale, cap] of [[1 / 8, 100], [1, 7]]) {
    const [row] = await rows(process(fixed(3n), scale, cap, 1), 9000);
    assertClose(row, expected(3, scale, cap, 1, 9000));
  }
});
