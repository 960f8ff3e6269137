import assert from "node:assert/strict";
import { mock } from "node:test";
import { fuse } from "../../lib/engine/kernel/fuse.ts";
import { Runner } from "../../lib/engine/runner.ts";
import { NativeSession } from "../../lib/engine/native/session.ts";
import { Session } from "../../lib/engine/session.ts";
import { concat, constant, encode, iota, type Model, Sym } from "../../lib/graph/mod.ts";
import { normal, uniform, uniform64 } from "../../lib/random/basic.ts";
import { categorical, integers, Stream } from "../../lib/random/mod.ts";
import { fromValues } from "../../lib/tensor/tensor.ts";
import { compiledOf } from "../support.ts";

function valuesOf(model: Model) {
  const session = Session.open(model);
  try {
    return session.run(undefined, 5).map(({ data }) => Array.from(data as Float64Array, Number));
  } finally {
    session.close();
  }
}

/** The values of results that the kernel makes without ONNX Runtime. */
function byKernel(results: Sym[]) {
  const model = fuse(results, "cpu");
  assert.equal(model.draws?.finished.length, results.length, "ONNX Runtime made some of them");
  return valuesOf(model);
}

function exactGraphs(stream: Stream, width: number, dtype: "float32" | "float64") {
  const draw = (label: string, shape: number[]) =>
    uniform(stream.split(label), shape, 8).sub(4).cast(dtype);
  const [x, y, own] = [draw("x", [width]), draw("y", [width]), draw("own", [1])];
  const whole = integers(stream, [width], -9, 300);
  const flag = x.lt(y);
  const size = 2 * stream.rows * width;
  const places = integers(stream.split("places"), [2, width], 0, size).cast("int32").reshape([-1]);
  return [
    x.add(y).mul(own).div(y.abs().add(1)).neg(),
    x.reciprocal().minimum(y).maximum(-1),
    x.floor().add(y.ceil()).add(x.mul(3).round()),
    x.mul(iota(width, 1).gt(0)).add(iota(width, 1)),
    flag,
    flag.and(own.ge(0)).or(x.le(-1).not()).where(x, own),
    own.gt(0).where(whole, 7).mul(3).sub(iota(width, 1)).abs().minimum(500),
    whole.eq(4).cast("int64").add(x.cast("int32").cast("bool")),
    x.cast("int64").cast("float32").add(flag),
    uniform64(stream, [width]).cast("float32"),
    whole.quotient(-7).add(whole.mul(5_000_000).quotient(whole.abs().add(1))),
    concat([x, y], 0).cast("float32").reshape([-1]).takeAlong(places, 0),
    iota(size).mul(3).cast("int32").takeAlong(places, 0).add(places),
    places.takeAlong(places, 0),
    concat([x, own], 1).slice(1, 1).mul(y),
    concat([x.mul(5), x.mul(y)], 1),
    concat([x.gt(2), y.gt(own)], 1),
    concat([flag, own.lt(0)], 1),
    concat([x.mul(2), y.mul(x)], 0),
    x,
  ];
}

Deno.test("exact operators give ONNX Runtime's values, at any width of row", async () => {
  for (const [rows, width] of [[1, 1], [7, 3], [700, 6], [3, 17], [128, 32]]) {
    for (const dtype of ["float32", "float64"] as const) {
      const results = exactGraphs(Stream.of(1n, rows), width, dtype);
      // ONNX Runtime's `Where` drops the sign of a zero.
      const unsigned = (all: number[][]) => all.map((values) => values.map((x) => x + 0));
      const want = unsigned(await valuesOf(encode(results)));
      assert.deepEqual(unsigned(await byKernel(results)), want, `${rows} x ${width} ${dtype}`);
    }
  }
});

const FLOATS = [
  { dtype: "float32", round: Math.fround, unit: 2 ** -23, least: 2 ** -149, maxExp: 110 },
  { dtype: "float64", round: Number, unit: 2 ** -52, least: Number.MIN_VALUE, maxExp: 760 },
] as const;

for (const { dtype, round, unit, least, maxExp } of FLOATS) {
  Deno.test(`${dtype} log, exp, sin and cos are good to the last places`, async () => {
    const u = uniform64(Stream.of(2n, 4), [2000]);
    const between = (low: number, high: number) => u.mul(high - low).add(low).cast(dtype);
    const cases = [
      ["log", between(0.5, 2)],
      ["log", between(1 - 1e-5, 1 + 1e-5)],
      ["log", between(-maxExp, maxExp).exp()],
      ["exp", between(-80, 80)],
      ["exp", between(-maxExp, maxExp)],
      ["sin", between(-7, 7)],
      ["cos", between(-7, 7)],
      ["sin", between(-1e-9, 1e-9)],
      ["cos", between(1.57, 1.571)],
      ["sin", between(-4000, 4000)],
    ] as const;
    for (const [name, x] of cases) {
      const [given, got] = await byKernel([x, x[name]()]);
      for (const [i, value] of given.entries()) {
        const want = round(Math[name](value));
        const isNear = Math.abs(got[i] - want) <= 2 * unit * Math.abs(want) + least;
        assert.ok(want === got[i] || (isNear && isFinite(want)), `${name}(${value}) = ${got[i]}`);
      }
    }
  });

  Deno.test(`${dtype} keeps NaN and the infinities`, async () => {
    const odd = [NaN, Infinity, -Infinity, 0, -1, 1, least, -1e4, 1e4];
    const one = uniform(Stream.of(3n, 1), [odd.length]).ge(0).cast(dtype);
    const x = one.mul(constant(fromValues(odd, dtype, [1, odd.length])));
    const got = await byKernel([x.log(), x.exp(), x.minimum(1), one.maximum(x)]);
    const wanted = [
      Math.log,
      Math.exp,
      (x: number) => Math.min(x, 1),
      (x: number) => Math.max(1, x),
    ];
    const digits = (x: number) => round(x).toPrecision(6);
    assert.deepEqual(
      got.map((x) => x.map(digits)),
      wanted.map((f) => odd.map((x) => digits(f(x)))),
    );
  });
}

Deno.test("what could leave the kernel's range stays on ONNX Runtime", () => {
  const u = uniform(Stream.of(4n, 2), [8]);
  const beyond = [
    u.mul(1e9).sin(),
    u.mul(1e12).cast("int64"),
    u.mul(99).cast("int64").mul(2 ** 40),
  ];
  assert.deepEqual(fuse(beyond, "cpu").draws!.finished, []);
});

Deno.test("hundreds of draws share their code and their memory", () => {
  const kernelOf = (count: number) => {
    const draws = Array.from(
      { length: count },
      (_, i) => normal(Stream.of(BigInt(i), 64), [64], i + 1),
    );
    return fuse([draws.reduce((sum, x) => sum.add(x))], "cpu").draws!.kernel;
  };
  const [few, many] = [kernelOf(200), kernelOf(600)];
  assert.ok(many.code.length < 1.5 * few.code.length, `${many.code.length} bytes of code`);
  assert.ok(many.end < 1.5 * few.end, `${many.end} bytes of memory`);
});

Deno.test("programs that take turns on a thread keep their own constants and rows", async () => {
  const runners = [1, 100].map((mean) => {
    const generator = { _target_: "sequence.RandNormal", mean };
    return Runner.open(compiledOf({ generator, seq_len: 999, batch_size: 1 }).program, "cpu");
  });
  const [ours, other] = runners;
  const { tileRows } = ours.program;
  const [whole] = await ours.rows(0, tileRows);
  for (const row of [0, 1]) {
    await other.rows(0, tileRows);
    const [one] = await ours.rows(row, 1);
    assert.deepEqual(one.data, whole.data.slice(999 * row, 999 * (row + 1)));
  }
  for (const runner of runners) runner.close();
});

Deno.test("the draws of a branch are made only for the tiles that take it", () => {
  const stream = Stream.of(6n, 1);
  const test = (label: string) => uniform(stream.split(label), [1]).lt(0.5);
  const [a, b, c] = ["a", "b", "c"].map((label) => normal(stream.split(label), [32]));
  const modelOf = (marked: (test: Sym) => Sym) => {
    const inner = marked(test("inner")).where(a.mul(b), b.exp());
    return fuse([marked(test("outer")).where(inner, c)], "cpu");
  };
  const models = [modelOf((test) => test.seldom()), modelOf((test) => test)];
  const skippable = models[0].draws!.kernel.steps.filter((step) => "bits" in step && step.when);
  assert.equal(skippable.length, 5, "two draws for each of a and b, and one for the inner test");
  const [skipping, plain] = models.map((model) => Session.open(model));
  for (let row = 0; row < 40; row++) {
    assert.deepEqual(skipping.run(undefined, row), plain.run(undefined, row));
  }
  skipping.close();
  plain.close();
});

Deno.test("a choice among draws hands out their rows, and leaves math to ONNX Runtime", () => {
  for (const rows of [1, 2, 5]) {
    const stream = Stream.of(7n, rows);
    const index = categorical(stream.split("index"), [], [1, 1, 1, 1]);
    const [a, b, c, d] = [..."abcd"].map((label) => normal(stream.split(label), [32]));
    const modelOf = (marked: (test: Sym) => Sym) => {
      const pick = (test: Sym, yes: Sym, no: Sym) => marked(test.toRank(2)).where(yes, no);
      const inner = pick(index.eq(1), a, b);
      const rest = pick(index.eq(3), c.cumsum(1), d);
      return fuse([pick(index.ge(1).and(index.lt(3)), inner, rest)], "cpu");
    };
    const models = [modelOf((test) => test.seldom()), modelOf((test) => test)];
    assert.equal(models[0].draws!.choices!.indices.outputs.length, 1, "the tests share an index");
    const [routing, plain] = models.map((model) => Session.open(model));
    const calls = new Set<number>();
    for (let first = 0; first < 40 * rows; first += rows) {
      assert.deepEqual(routing.run(undefined, first), plain.run(undefined, first));
      const runs = mock.method(NativeSession.prototype, "run");
      routing.run(undefined, first);
      runs.mock.restore();
      calls.add(runs.mock.callCount());
    }
    if (rows === 1) assert.equal(calls.size, 2, "some tiles are copied, and some are computed");
    routing.close();
    plain.close();
  }
});

Deno.test("of runs of bits, the kernel makes those that are wanted", () => {
  const length = 1028;
  for (const counter of [{ every: 1, cycle: 0 }, { every: 3, cycle: 2 }]) {
    const stream = Stream.of(4n, 5, counter);
    const wanted = uniform(stream.split("wanted"), [3]).lt(0.5).reshape([-1]);
    const words = stream.bits([3 * length], 31);
    const some = new Sym({ ...words.node, wanted: wanted.node }).reshape([-1, length]);
    const [flags, all] = valuesOf(encode([wanted, words]));
    const model = fuse([some], "cpu");
    assert.ok(model.draws!.kernel.steps.some((step) => "wanted" in step && step.wanted === 0));
    const kept = (values: number[]) => values.filter((_, i) => flags[Math.floor(i / length)]);
    assert.deepEqual(new Set(flags), new Set([0, 1]));
    assert.deepEqual(kept(valuesOf(model)[0]), kept(all));
  }
});
