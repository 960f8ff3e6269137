import assert from "node:assert/strict";
import { evaluate } from "../../lib/engine/evaluate.ts";
import * as math from "../../lib/graph/math.ts";
import { constant } from "../../lib/graph/mod.ts";
import { fromNested, fromValues, toNested } from "../../lib/tensor/tensor.ts";
import { numbers } from "../support.ts";

const NAMES = [
  "log1p",
  "expm1",
  "tan",
  "atan",
  "sinh",
  "cosh",
  "tanh",
  "asinh",
  "acosh",
  "atanh",
  "trunc",
] as const;
const CASES = [
  ...NAMES.map((name) => [name, math[name], Math[name]] as const),
  ["sigmoid", math.sigmoid, (x: number) => 1 / (1 + Math.exp(-x))] as const,
  ["sign", math.sign, (x: number) => Math.sign(x) || 0] as const,
  ["isInf", math.isInf, (x: number) => Number(Math.abs(x) === Infinity)] as const,
];

const MAGNITUDES = [
  ...Array.from({ length: 300 }, (_, i) => 10 ** (i / 4 - 36.5)),
  ...Array.from({ length: 400 }, (_, i) => i / 97),
  ...Array.from({ length: 50 }, (_, i) => [1 - 2 ** -i, 1 + 2 ** -i]).flat(),
  ...[88.5, 89.3, 3.4e38, 709.5, 710.4, 1e-300, 1e300, 1.7e308, Infinity, NaN],
];

for (const dtype of ["float32", "float64"] as const) {
  const [round, unit, tiny] = dtype === "float32"
    ? [Math.fround, 2 ** -23, 2e-38]
    : [Number, 2 ** -52, 3e-308];
  Deno.test(`each function is good to 4 units in the last place of ${dtype}`, () => {
    const xs = MAGNITUDES.flatMap((x) => [round(x), -round(x)]);
    const results = evaluate(CASES.map(([, f]) => f(constant(fromValues(xs, dtype)))));
    const wrong = CASES.flatMap(([name, , exact], i) =>
      numbers(results[i]).flatMap((got, j) => {
        const want = round(exact(xs[j]));
        const slack = name === "tan" && dtype === "float64" ? Math.abs(xs[j]) * (1 + want ** 2) : 0;
        const close = Number.isFinite(want) &&
          Math.abs(got - want) <= unit * (4 * Math.abs(want) + slack) + tiny;
        return close || Object.is(got, want) ? [] : [`${name}(${xs[j]}) = ${got}, not ${want}`];
      }).slice(0, 4)
    );
    assert.deepEqual(wrong, []);
  });
}

Deno.test("masks are carried, and integers give the dtypes that torch gives", () => {
  const results = evaluate(CASES.map(([, f]) => f(constant(fromNested([1n, null, 2n])))));
  const dtypes: Record<string, string> = { trunc: "int64", sign: "int64", isInf: "bool" };
  for (const [i, [name]] of CASES.entries()) {
    assert.equal(results[i].dtype, dtypes[name] ?? "float32", name);
    const missing = (toNested(results[i]) as unknown[]).map((x) => x === null);
    assert.deepEqual(missing, [false, true, false], name);
  }
});
