import assert from "node:assert/strict";
import { evaluate } from "../../lib/engine/evaluate.ts";
import { apply, constant, feed, matmul } from "../../lib/graph/mod.ts";
import { firstDifference } from "../../lib/tensor/compare.ts";
import { fromValues } from "../../lib/tensor/tensor.ts";
import { operands, operatorResults } from "../portable/operators.ts";
import { numbers, seeded } from "../support.ts";

const device = "portable";

/** C's, which differs from JavaScript's for a base of ±1. */
function pow(x: number, y: number) {
  return x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y;
}

const TRUTHS: Record<string, (x: number, y: number) => number> = {
  log: Math.log,
  exp: Math.exp,
  sin: Math.sin,
  cos: Math.cos,
  sqrt: Math.sqrt,
  floor: Math.floor,
  minimum: Math.min,
  maximum: Math.max,
  reciprocal: (x) => 1 / x,
  cube: (x) => x ** 3,
  pow,
};

const PRECISIONS = [
  { dtype: "float16", error: 2 ** -10, least: 2 ** -24, round: Math.f16round },
  { dtype: "float32", error: 2 ** -22, least: 2 ** -149, round: Math.fround },
  { dtype: "float64", error: 2 ** -50, least: 5e-324, round: Number },
] as const;

for (const { dtype, error, least, round } of PRECISIONS) {
  Deno.test(`portable ${dtype} functions are right to the last digits, at the edges too`, async () => {
    const { edges, ordinary } = await operatorResults(dtype, device);
    const { x, y, a, b } = operands(dtype);
    for (const [results, left, right] of [[edges, x, y], [ordinary, a, b]] as const) {
      const [xs, ys] = [left, right].map(numbers);
      for (const [name, truth] of Object.entries(TRUTHS)) {
        const isWave = name === "sin" || name === "cos";
        for (const [i, got] of numbers(results[name]).entries()) {
          if (isWave && Number.isFinite(xs[i]) && Math.abs(xs[i]) > 2 ** 53) continue;
          const want = round(truth(xs[i], ys[i]));
          const share = name === "pow" ? Math.max(error, 2 ** -42) : error;
          const allowed = least + share * (isWave ? 1 : Math.abs(want));
          const isNear = Number.isFinite(want) && Math.abs(got - want) <= allowed;
          assert.ok(isNear || Object.is(got, want), `${name}(${xs[i]}, ${ys[i]}) is ${got}`);
        }
      }
    }
  });
}

Deno.test("portable sums, extremes and products are the CPU's but for rounding", async () => {
  for (const [dtype, tolerance] of [["float32", 1e-5], ["float64", 1e-13]] as const) {
    const got = (await operatorResults(dtype, device)).ordinary;
    const want = (await operatorResults(dtype, "cpu")).ordinary;
    for (const name of Object.keys(want).filter((name) => /sum|min|max|matmul|^int/.test(name))) {
      assert.equal(firstDifference(got[name], want[name], tolerance), -1, `${dtype} ${name}`);
    }
  }
});

Deno.test("a portable product does not depend on the order of its terms", () => {
  const random = seeded(2);
  const values = () => Array.from({ length: 900 }, () => (random() - 0.1) * 10 ** (4 * random()));
  const a = constant(fromValues(values(), "float64", [3, 300]));
  const b = constant(fromValues(values(), "float64", [300, 3]));
  const reversed = matmul(
    a.slice(1, undefined, undefined, -1),
    b.slice(0, undefined, undefined, -1),
  );
  const [forward, backward] = evaluate([matmul(a, b), reversed], { device });
  assert.deepEqual(forward, backward);
  assert.notDeepEqual(...evaluate([matmul(a, b), reversed]) as [unknown, unknown]);
});

Deno.test("a long portable product treats infinities and NaN as a plain sum does", () => {
  const starts = [[1, 2], [Infinity, 1e-30], [-Infinity, 3], [Infinity, -Infinity], [0, 1]];
  starts.push([NaN, 1], [1e-30, Infinity], [2 ** 60, -1]);
  const lines = starts.map((start) => [...start, ...Array<number>(18).fill(1)]);
  const want = lines.flatMap((x) =>
    lines.map((y) => x.reduce((sum, _, k) => sum + x[k] * y[k], 0))
  );
  for (const dtype of ["float32", "float64"] as const) {
    const x = fromValues(lines.flat(), dtype, [lines.length, 20]);
    const square = matmul(feed("x", x), feed("x", x).moveAxis(0, 1));
    const [got] = evaluate([square], { feeds: new Map([["x", x]]), device });
    for (const [i, value] of numbers(got).entries()) {
      if (Number.isFinite(want[i])) assert.ok(Number.isFinite(value), `${dtype} ${i}`);
      else assert.equal(value, want[i], `${dtype} ${i}`);
    }
    assert.equal(numbers(got)[0], 23);
  }
});

Deno.test("portable powers that are short numbers are exact", () => {
  const x = fromValues([2, 9, 10, -3, 16], "float64");
  const y = fromValues([10, 0.5, 9, 3, -0.25], "float64");
  const feeds = new Map([["x", x], ["y", y]]);
  const [powers] = evaluate([feed("x", x).pow(feed("y", y))], { feeds, device });
  assert.deepEqual(numbers(powers), [1024, 3, 1e9, -27, 0.5]);
});

Deno.test("an operator that is not known to be exact is refused", () => {
  const x = constant(fromValues([1, 2], "float32"));
  assert.throws(() => evaluate([apply("Erf", [x], x)], { device }), /operator Erf is not known/);
});
