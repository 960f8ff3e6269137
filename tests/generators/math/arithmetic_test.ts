import assert from "node:assert/strict";
import { numbers, rowsOf } from "../../support.ts";
import {
  ARANGE,
  assertRefused,
  filled,
  fixed,
  given,
  rows,
  sequence,
  tensor,
  typedRow,
  UNIFORM,
} from "../configs.ts";

Deno.test("integers stay integers until a float joins them", async () => {
  const cases: [string, object, string, number[]][] = [
    ["Add", { sequences: [ARANGE, filled(2n)] }, "int64", [2, 3, 4]],
    ["Add", { sequences: [ARANGE, filled(0.5)] }, "float32", [0.5, 1.5, 2.5]],
    ["Mul", { sequences: [ARANGE, filled(0.5), ARANGE] }, "float32", [0, 0.5, 2]],
    ["Sub", { sequence1: ARANGE, sequence2: filled(true) }, "int64", [-1, 0, 1]],
    ["AddScalar", { generator: ARANGE, value: 2n }, "int64", [2, 3, 4]],
    ["AddScalar", { generator: ARANGE, value: 2 }, "float32", [2, 3, 4]],
    ["MulScalar", { generator: ARANGE, value: 0.25 }, "float32", [0, 0.25, 0.5]],
    ["Div", { dividend: ARANGE, divisor: filled(-2n) }, "float32", [0, -0.5, -1]],
    ["Div", { dividend: ARANGE, divisor: filled(-2n), rounding_mode: "floor" }, "int64", [
      0,
      -1,
      -1,
    ]],
    ["Div", { dividend: ARANGE, divisor: filled(-2n), rounding_mode: "trunc" }, "int64", [
      0,
      0,
      -1,
    ]],
    ["Fmod", { dividend: ARANGE, divisor: 2n }, "int64", [0, 1, 0]],
    ["Fmod", { dividend: ARANGE, divisor: 1.5 }, "float32", [0, 1, 0.5]],
    ["Fmod", { dividend: ARANGE, divisor: filled(2n) }, "int64", [0, 1, 0]],
    ["Clamp", { generator: ARANGE, min: 1n, max: null }, "int64", [1, 1, 2]],
    ["Clamp", { generator: ARANGE, min: null, max: 1.5 }, "float32", [0, 1, 1.5]],
    ["Linear", { value: ARANGE, slope: filled(2n), intercept: filled(1) }, "float32", [1, 3, 5]],
    ["Long", { generator: given([-1.5, 0.5, 2.9]) }, "int64", [-1, 0, 2]],
  ];
  for (const [name, params, ...expected] of cases) {
    assert.deepEqual(await typedRow(sequence(name, params), 3), expected, name);
  }
});

Deno.test("tensor generators take their own parameter names", async () => {
  const difference = tensor("Sub", {
    tensor1: tensor("Mul", { generators: [fixed(3n), fixed(4n)] }),
    tensor2: fixed(2n),
  });
  const generator = tensor("Clamp", { generator: difference, min_value: 0n, max_value: 11n });
  const { data } = await rowsOf({ generator, size: [1, 2] });
  assert.deepEqual([data.dtype, data.shape, numbers(data)], ["int64", [1, 2], [10, 10]]);
});

Deno.test("operands of different ranks meet row by row", async () => {
  const flat = sequence("TensorSequence", { tensor: fixed(10n) });
  const sum = sequence("Add", { sequences: [flat, sequence("Arange", { feature_size: 2 })] });
  assert.deepEqual(await rows(sum, 2, { batch_size: 2 }), [[10, 10, 11, 11], [10, 10, 11, 11]]);
});

Deno.test("a generator that is named twice draws twice", async () => {
  const [row] = await rows(sequence("Sub", { sequence1: UNIFORM, sequence2: UNIFORM }), 8);
  assert.ok(row.every((x) => x !== 0));
});

Deno.test("bad arithmetic names its parameter", async () => {
  await assertRefused(sequence("Add", { sequences: [] }), "sequences");
  await assertRefused(sequence("Fmod", { dividend: ARANGE, divisor: 0n }), "divisor");
  const division = { dividend: ARANGE, divisor: ARANGE };
  await assertRefused(sequence("Div", { ...division, rounding_mode: "floor" }), "divisor");
  await assertRefused(sequence("Div", { ...division, rounding_mode: "up" }), "rounding_mode");
  const bounds = { min_value: null, max_value: null };
  await assertRefused(tensor("Clamp", { generator: fixed(1), ...bounds }), "min_value");
});
