import assert from "node:assert/strict";
import { numbers, rowsOf } from "../../support.ts";
import {
  ARANGE,
  assertClose,
  assertRefused,
  given,
  mean,
  onTensor,
  rows,
  sequence,
  tensor,
  typedRow,
} from "../configs.ts";

const through = (generator: object, name: string, params = {}) =>
  sequence("TransformSequenceGenerator", { generator, transformer: onTensor(name, params) });

Deno.test("each tensor transformer follows its formula", async () => {
  const values = [-2.5, -0.75, 0, 0.125, 0.5, 1.5, 3];
  const logit = (p: number) => Math.log(p / (1 - p));
  const formulas: [string, (x: number) => number, object?][] = [
    ["Abs", Math.abs],
    ["Acosh", Math.acosh],
    ["Asinh", Math.asinh],
    ["Atanh", Math.atanh],
    ["Ceil", Math.ceil],
    ["Cosh", Math.cosh],
    ["Exp", Math.exp],
    ["Expm1", Math.expm1],
    ["Floor", Math.floor],
    ["Frac", (x) => x % 1],
    ["Log", Math.log],
    ["Log1p", Math.log1p],
    ["Logit", logit],
    ["Logit", (x) => logit(Math.min(0.75, Math.max(0.25, x))), { eps: 0.25 }],
    ["Neg", (x) => -x],
    ["Pow", (x) => x ** 3, { exponent: 3n }],
    ["Pow", (x) => x ** 1.5, { exponent: 1.5 }],
    ["Rsqrt", (x) => x ** -0.5],
    ["Sigmoid", (x) => 1 / (1 + Math.exp(-x))],
    ["Sinc", (x) => x ? Math.sin(Math.PI * x) / (Math.PI * x) : 1],
    ["Sinh", Math.sinh],
    ["Sqrt", Math.sqrt],
    ["Tanh", Math.tanh],
    ["Fmod", (x) => x % 2, { divisor: 2n }],
    ["Div", (x) => Math.floor(x / 2), { divisor: 2n, rounding_mode: "floor" }],
    ["Sequential", (x) => 2 * (x + 1), {
      transformers: [onTensor("Add", { value: 1n }), onTensor("Mul", { value: 2n })],
    }],
  ];
  for (const [name, formula, params] of formulas) {
    const [row] = await rows(through(given(values), name, params), values.length);
    assertClose(row, values.map(formula));
  }
});

Deno.test("Round takes halves to the even neighbour, at any place", async () => {
  const rounded = (steps: unknown[], decimals: number) =>
    typedRow(through(given(steps), "Round", { decimals }), steps.length);
  assert.deepEqual(await rounded([0.5, 1.5, -2.5], 0), ["float32", [0, 2, -2]]);
  assert.deepEqual(await rounded([0.254, 1.496], 2), ["float32", [0.25, 1.5]]);
  assert.deepEqual(await rounded([149n, 250n], -2), ["int64", [100, 200]]);
});

Deno.test("Pow keeps integers only for an integer exponent", async () => {
  const raised = (exponent: unknown) => through(ARANGE, "Pow", { exponent });
  assert.deepEqual(await typedRow(raised(2n), 3), ["int64", [0, 1, 4]]);
  assert.deepEqual(await typedRow(raised(2), 3), ["float32", [0, 1, 4]]);
  assert.deepEqual(await typedRow(raised(0n), 3), ["int64", [1, 1, 1]]);
  await assertRefused(raised(-1n), "transformer.exponent");
});

Deno.test("Exponential and Poisson take each value as a rate", async () => {
  const means = async (name: string, rates: number[]) => {
    const made = await rows(through(given(rates), name), 2, { num_batches: 10_000 });
    return [0, 1].map((step) => mean(made.map((row) => row[step])));
  };
  assertClose(await means("Exponential", [0.5, 4]), [2, 0.25], 0.03);
  assertClose(await means("Poisson", [0, 30]), [0, 30], 0.01);
  await assertRefused(through(ARANGE, "Exponential"), "transformer");
  await assertRefused(through(through(ARANGE, "Neg"), "Poisson"), "transformer");
});

Deno.test("Full takes its dtype from the value, unless one is named", async () => {
  const cases = [
    [2n, null, "int64", 2],
    [2, null, "float32", 2],
    [true, null, "bool", 1],
    [2.7, "torch.int32", "int32", 2],
    [0.1, "float64", "float64", 0.1],
  ];
  for (const [value, dtype, ...expected] of cases) {
    const { data } = await rowsOf({ generator: tensor("Full", { value, dtype }), size: [1, 1] });
    assert.deepEqual([data.dtype, ...numbers(data)], expected);
  }
  await assertRefused(tensor("Full", { value: 300n, dtype: "torch.uint8" }), "value");
  await assertRefused(tensor("Full", { value: 1n, dtype: "torch.complex64" }), "dtype");
});
