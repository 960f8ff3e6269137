import assert from "node:assert/strict";
import { numbers, rowsOf } from "../../support.ts";
import {
  ARANGE,
  assertClose,
  assertRefused,
  filled,
  onTensor,
  sequence,
  series,
  timeseries,
  transformer,
} from "../configs.ts";

const SOURCE = series({
  t: ARANGE,
  half: filled(0.5),
  back: sequence("Neg", { generator: ARANGE }),
});

const through = (name: string, params: object) =>
  timeseries("TransformTimeSeriesGenerator", {
    generator: SOURCE,
    transformer: transformer(name, params),
  });
const made = (name: string, params: object) =>
  rowsOf({ generator: through(name, params), seq_len: 3 });

Deno.test("a transformer adds its output after the fields that it reads", async () => {
  const peak = Math.sin(0.5) / 2;
  const cases: [string, object, number[]][] = [
    ["Add", { inputs: ["t", "half", "t"] }, [0.5, 2.5, 4.5]],
    ["Mul", { inputs: ["t", "half"] }, [0, 0.5, 1]],
    ["Sub", { minuend: "half", subtrahend: "t" }, [0.5, -0.5, -1.5]],
    ["Div", { dividend: "t", divisor: "half" }, [0, 2, 4]],
    ["Fmod", { dividend: "half", divisor: "t" }, [NaN, 0.5, 0.5]],
    ["Linear", { value: "t", slope: "back", intercept: "half" }, [0.5, -0.5, -3.5]],
    ["SineWave", { value: "t", frequency: "half", phase: "half", amplitude: "half" }, [
      peak,
      -peak,
      peak,
    ]],
    ["LookupTable", { weights: [[1, 2], [3, 4], [5, 6]], index: "back" }, [1, 2, 5, 6, 3, 4]],
    ["TensorTransformer", { transformer: onTensor("Abs"), input: "back" }, [0, 1, 2]],
  ];
  for (const [name, params, expected] of cases) {
    const fields = await made(name, { ...params, output: "out" });
    assert.deepEqual(Object.keys(fields), ["t", "half", "back", "out"]);
    assertClose(numbers(fields.out), expected);
  }
});

Deno.test("fields are replaced in place, selected in order, and removed", async () => {
  const names = async (name: string, params: object) => Object.keys(await made(name, params));
  const double = transformer("Add", { inputs: ["t", "t"], output: "t", exist_ok: true });
  const twice = await made("Sequential", { transformers: [double, double] });
  assert.deepEqual([Object.keys(twice), numbers(twice.t)], [["t", "half", "back"], [0, 4, 8]]);
  assert.deepEqual(await names("SelectKeys", { keys: ["back", "t"] }), ["back", "t"]);
  assert.deepEqual(await names("RemoveKeys", { keys: ["t", "x"], missing_ok: true }), [
    "half",
    "back",
  ]);
});

Deno.test("bad transformer parameters are named", async () => {
  const cases: [string, object, string][] = [
    ["Add", { inputs: ["t", "x"], output: "out" }, "inputs[1]"],
    ["Add", { inputs: ["t"], output: "t" }, "output"],
    ["Fmod", { dividend: "t", divisor: "t", output: "out" }, "divisor"],
    ["Exponential", { rate: "t", output: "out" }, "rate"],
    ["Poisson", { rate: "back", output: "out" }, "rate"],
    ["LookupTable", { weights: [1, 2], index: "t", output: "out" }, "index"],
    ["LookupTable", { weights: [1, 2], index: "half", output: "out" }, "index"],
    ["SelectKeys", { keys: ["x"] }, "keys[0]"],
  ];
  for (const [name, params, key] of cases) {
    await assertRefused(through(name, params), `transformer.${key}`);
  }
});
