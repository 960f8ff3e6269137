import assert from "node:assert/strict";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import { generate, setupGenerator } from "../../lib/plan/api.ts";
import { settingsOf } from "../../lib/plan/keys/settings.ts";
import { assertClose, datagen, fixed, range, sequence, tensor } from "../generators/configs.ts";
import { numbers, registry, rowsOf } from "../support.ts";
import { formula, linesOf, made, refuses, row } from "./support.ts";

const step = (fields: object) => datagen("transformer.Formula", { fields });

Deno.test("fields are written in order, use one another in any, and may be hidden", async () => {
  const got = await made({ y: "x - _z", _z: "x * 2", x: "normal()", hour: "hour + 3", t: 7n }, 3);
  assert.deepEqual(Object.keys(got), ["y", "x", "hour", "t"]);
  assert.deepEqual(got.y[0], got.x[0].map((x) => -x));
  assert.deepEqual([got.hour, got.t], [[[3, 3, 3]], [[7, 7, 7]]]);
});

Deno.test("a field's draws hang on neither other fields nor the batch size", async () => {
  const x = "normal() + mean(uniform()) + sin(per_series(uniform()) * t)";
  const alone = await made({ x }, 130, { batch_size: 4 });
  const among = await made({ a: "normal()", x, b: x }, 130, { num_batches: 4 }, 3);
  assert.deepEqual(among.x, alone.x.slice(3));
  assert.notDeepEqual(among.b, among.x);
});

Deno.test("a name is the same values inside a target, wherever its steps land", async () => {
  const got = await made(
    {
      direct: sequence("Neg", { generator: "-u" }),
      once: sequence("Constant", { generator: "u" }),
      segments: datagen("Sequencer", { generators: ["u", "u", "u"], lengths: [2n, 3n, 3n] }),
      passes: datagen("Repeater", { generator: "u", period: 3n }),
      periodic: sequence("Periodic", { sequence: "u", period: fixed(3n) }),
      warm: sequence("AutoRegressive", {
        value: 0,
        coefficient: 0,
        noise: "u",
        order: fixed(2n),
        max_abs_value: 9,
      }),
      u: "uniform()",
    },
    8,
    { batch_size: 3 },
  );
  for (const name of ["direct", "segments", "passes", "periodic", "warm"]) {
    assert.deepEqual(got[name], got.u, name);
  }
  assert.deepEqual(got.once, got.u.map(([first]) => Array(8).fill(first)));
});

Deno.test("the parts of a time series generator are named with a dot", async () => {
  const got = await made({ b: "a.x + 1", a: formula({ x: "c" }), c: "t" }, 2);
  assert.deepEqual(got, { "b": [[1, 2]], "a.x": [[0, 1]], "c": [[0, 1]] });
});

Deno.test("formulas and numbers fill every sequence slot", async () => {
  assert.deepEqual(await row(sequence("Add", { sequences: ["t", 0.5] }), 2), [0.5, 1.5]);
  const wide = sequence("Full", { value: 5, feature_size: 2n });
  assert.deepEqual(await row(sequence("Uniform", { low: wide, high: 5n }), 1), [5, 5]);
  const segments = datagen("Sequencer", { generators: ["t", wide], lengths: [2n, 1n] });
  assert.deepEqual(await row(segments, 3), [0, 0, 1, 1, 5, 5]);
  assert.deepEqual(await row(datagen("Chooser", { generators: [5, wide] }), 1), [5, 5]);
  assert.deepEqual((await made({ wide, y: "wide + t" }, 2)).y, [[5, 5, 6, 6]]);
  assertClose(await row(sequence("SineWave", { period: 4n, amplitude: "t" }), 4), [0, 1, 0, -3]);
  assert.deepEqual(await row(datagen("SquareWave", { period: "2 * 2" }), 4), [1, 1, -1, -1]);
  const transforms = [datagen("transformer.Lengths", { length: "seq_len - 1" })];
  assert.deepEqual(await row("t", 3, { transforms }), [0, 1, NaN]);
  assert.deepEqual(numbers((await generate("2 * t", { seqLen: 2 })).data), [0, 2]);
  assert.equal(String(setupGenerator("sin(t)")), "Formula(formula=sin(t))");

  await refuses(datagen("SquareWave", { period: -1n }), /period: must be greater than 0/);
  await refuses(sequence("SineWave", { period: 2n, frequency: 1n }), /beside frequency/);
  await refuses(tensor("Abs", { generator: "t" }), /expected a tensor generator/);
  await refuses("sequence.RandNormal", /write {_target_: sequence.RandNormal}/);
});

Deno.test("at the root, period is a wave's unless the wave has a frequency", () => {
  const paramsOf = (keys: string) => {
    const text = `{_target_: SquareWave, period: 4, ${keys}}`;
    const [job] = jobsOf({ file: "c.yaml", text, configDir: null, overrides: [] });
    const { period, frequency } = settingsOf(job, registry).generator.recipe.params;
    return [period, frequency];
  };
  assert.deepEqual(paramsOf(""), [4, undefined]);
  assert.deepEqual(paramsOf("frequency: '${hya.truediv:1,${period}}'"), [undefined, 0.25]);
});

Deno.test("the step sees the fields that exist, and not their padding", async () => {
  const transforms = [
    datagen("transformer.Lengths", { length: "2 + series" }),
    step({ x: "x * 2", centred: "x - mean(x)", n: "seq_len" }),
  ];
  const got = await made({ x: "t" }, 4, { batch_size: 2, transforms });
  assert.deepEqual(got.x, [[0, 2, NaN, NaN], [0, 2, 4, NaN]]);
  assert.deepEqual(got.centred, [[-1, 1, NaN, NaN], [-2, 0, 2, NaN]]);
  assert.deepEqual(got.n, [[2, 2, NaN, NaN], [3, 3, 3, NaN]]);
});

Deno.test("the step keeps the shapes of data with no features, or no time", async () => {
  const counts = sequence("RandInt", { low: 0n, high: 9n });
  const timed = await rowsOf({ generator: counts, seq_len: 3, transforms: [step({ y: "data" })] });
  assert.deepEqual(timed.y, timed.data);
  const transforms = [step({ flipped: "1 - target", shifted: "feature + target" })];
  const generator = { _target_: "startorch.example.MoonsClassification" };
  const got = await rowsOf({ generator, batch_size: 4, transforms });
  assert.deepEqual([got.flipped.shape, got.shifted.shape], [[4], [4, 2]]);
  const targets = numbers(got.target);
  const want = range(4).flatMap((i) => linesOf(got.feature)[i].map((x) => x + targets[i]));
  assertClose(numbers(got.shifted), want);
});
