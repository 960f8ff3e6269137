import assert from "node:assert/strict";
import { evaluate } from "../../lib/engine/evaluate.ts";
import {
  bounds,
  concat,
  constant,
  feed,
  full,
  iota,
  knownValue,
  loop,
  scan,
  type Sym,
} from "../../lib/graph/mod.ts";
import { reachable } from "../../lib/graph/node.ts";
import { normal, uniform } from "../../lib/random/basic.ts";
import { Stream } from "../../lib/random/stream.ts";
import { fromNested, fromValues, type Nested, sizeOf, toNested } from "../../lib/tensor/tensor.ts";
import { numbers, seeded } from "../support.ts";

const of = (nested: Nested) => constant(fromNested(nested));
const values = (...results: Sym[]) => evaluate(results).map(toNested);

Deno.test("dtypes meet as in torch", () => {
  const [int, float, flag] = [of([1n]), of([1.5]), of([true])];
  const results = [
    int.add(float),
    int.add(2),
    int.add(0.5),
    int.div(int),
    flag.add(1),
    flag.add(flag),
    float.lt(int),
  ];
  assert.deepEqual(results.map((x) => x.dtype), [
    "float32",
    "int64",
    "float32",
    "float32",
    "int64",
    "bool",
    "bool",
  ]);
});

Deno.test("integer remainders are exact past 2^53, and take the dividend's sign", async () => {
  assert.deepEqual(await values(of([2n ** 62n + 1n, -7n]).fmod(3)), [[2n, -1n]]);
});

Deno.test("slices follow Python", async () => {
  const x = iota(5);
  assert.deepEqual(
    await values(
      x.slice(0, -2),
      x.slice(0, undefined, undefined, -2),
      x.slice(0, 3, 0, -1),
      x.slice(0, 4, 2),
      x.select(0, -1),
    ),
    [[3n, 4n], [4n, 2n, 0n], [3n, 2n, 1n], [], 4n],
  );
});

Deno.test("masks follow arithmetic and moves, and sums see NaN", async () => {
  const x = of([1.5, null, 3]);
  assert.deepEqual(
    await values(
      x.add(of([null, 1, 1])),
      x.cycle(0, 5),
      concat([x, of([7])], 0),
      of([true, false, true]).where(x, 0),
      x.sum(0),
    ),
    [[null, null, 4], [1.5, null, 3, 1.5, null], [1.5, null, 3, 7], [1.5, 0, 3], [NaN]],
  );
});

Deno.test("math on broadcasts and repeats is done once for each distinct value", () => {
  const level = feed("level", { dtype: "float32", shape: [4, 1] }).broadcastTo([4, 1000]);
  const period = feed("period", { dtype: "float32", shape: [4, 6] }).cycle(1, 1000);
  const sines = reachable([level.sin().add(period).sin().node]).filter(({ op }) => op === "Sin");
  assert.deepEqual(sines.map(({ shape }) => shape), [[4, 1], [4, 6]]);
});

Deno.test("random chains of moves give the same with and without lazy broadcasts", async () => {
  const random = seeded(1);
  const below = (n: number) => Math.floor(random() * n);
  const lazy: Sym[] = [];
  const dense: Sym[] = [];
  // Adding a dense tensor of zeros stops every rewrite that looks through a broadcast or a repeat.
  const solid = (x: Sym) =>
    x.add(constant(fromValues(Array(sizeOf(x.shape)).fill(0), "float32", x.shape)));
  for (let trial = 0; trial < 60; trial++) {
    const shape = [2 + below(2), 1 + below(4), 1 + below(3)];
    const core = shape.map((n) => below(2) ? n : 1);
    let a = iota(sizeOf(core)).float().reshape(core).broadcastTo(shape);
    let b = solid(a);
    for (let step = 0; step < 4; step++) {
      const axis = below(3);
      const n = a.shape[axis];
      const length = 1 + below(6);
      const to = below(3);
      const picks = constant(fromValues(Array.from({ length }, () => below(n)), "int64"));
      const move = [
        (x: Sym) => x.cycle(axis, length).mul(2),
        (x: Sym) => x.moveAxis(axis, to),
        (x: Sym) => x.reshape([x.shape[0] * x.shape[1], 1, -1]),
        (x: Sym) => x.reshape(x.shape.toReversed()),
        (x: Sym) => x.slice(axis, undefined, undefined, -2),
        (x: Sym) => x.take(picks, axis),
        (x: Sym) => x.takeAlong(picks.toRank(3).moveAxis(0, axis), axis),
        (x: Sym) => x.cumsum(axis),
        (x: Sym) => x.sub(x.sum(axis)),
        (x: Sym) => concat([x, x.neg()], axis),
      ][below(10)];
      [a, b] = [move(a), solid(move(b))];
    }
    lazy.push(solid(a));
    dense.push(b);
  }
  assert.deepEqual(await values(...lazy), await values(...dense));
});

Deno.test("a sine or logarithm rounds the same wherever it lies in a buffer", () => {
  const x = uniform(Stream.of(0n, 1), [64], 9);
  for (
    const f of [(x: Sym) => x.sin(), (x: Sym) => x.cos(), (x: Sym) => x.log(), (x: Sym) => x.sqrt()]
  ) {
    const [whole, ...parts] = evaluate([
      f(x),
      ...Array.from({ length: 21 }, (_, i) => f(x.slice(1, 3 * i, 3 * i + 3))),
    ]);
    assert.deepEqual(parts.flatMap(numbers), numbers(whole).slice(0, 63));
  }
});

Deno.test("a loop inside a scan sees values from both levels outside it", async () => {
  const weight = of([1, 10]);
  const { state, outputs } = scan([full([2], 0)], [of([[1, 1], [2, 2]])], ([sum], [x]) => {
    const [next] = loop(
      9,
      [sum],
      ([inner], pass) => ({ state: [inner.add(x.mul(weight))], again: pass.lt(2) }),
    );
    return { state: [next], outputs: [next.neg()] };
  });
  assert.deepEqual(await values(state[0], outputs[0]), [[9, 90], [[-3, -30], [-9, -90]]]);
});

Deno.test("bounds hold the values, and know constants", () => {
  const stream = Stream.of(1n, 64);
  const u = uniform(stream, [64]);
  const z = normal(stream, [64], 2);
  for (
    const x of [
      u,
      z,
      u.mul(-3).add(z).abs(),
      u.mul(7).cast("int64"),
      z.exp().cumsum(1),
      z.fmod(0.5),
    ]
  ) {
    const [low, high] = bounds(x);
    const seen = numbers(evaluate([x])[0]);
    assert(Number.isFinite(high - low) && seen.every((value) => value >= low && value <= high));
  }
  assert.equal(knownValue(full([3], 2.5).mul(2).cast("int64")), 5);
  assert.equal(knownValue(u), undefined);
});

Deno.test("shapes that don't fit are named", () => {
  assert.throws(
    () => full([2, 3], 1).add(full([2, 4], 1)),
    /shapes \(2, 3\) and \(2, 4\) do not broadcast/,
  );
});

Deno.test("a choice is missing where its test is, or the value that it picks", async () => {
  const test = of([1, null, -1, 1]).gt(0);
  assert.deepEqual(
    await values(test.where(1.5, 2.5), test.where(of([null, 1, null, 1]), of([2, 2, 2, null]))),
    [[1.5, null, 2.5, 1.5], [null, null, 2, 1]],
  );
});
