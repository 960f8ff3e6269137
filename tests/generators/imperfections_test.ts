import assert from "node:assert/strict";
import { assertEven, assertLaw, rowsIn, uniformCdf } from "../random/laws.ts";
import { numbers, rowsOf } from "../support.ts";
import {
  ARANGE,
  assertClose,
  assertRefused,
  datagen,
  filled,
  given,
  mean,
  rows,
  series,
  UNIFORM,
} from "./configs.ts";
import { assertNear, autocorrelation, column, correlation } from "./statistics.ts";

const PAIR = filled(1, { feature_size: 2 });

async function maskOf(name: string, params: object, seq_len: number) {
  const { data } = await rowsOf({ generator: datagen(name, params), seq_len });
  return [...data.mask!];
}

Deno.test("values go missing singly, in each feature or in all together", async () => {
  for (const together of [false, true]) {
    const params = { generator: PAIR, probability: 0.2, together };
    const steps = rowsIn(await maskOf("MissingValues", params, 20000), 2);
    assertNear(mean(steps.flat()), 0.2, 0.012);
    assertNear(autocorrelation([column(steps, 0)], 1), 0, 0.03);
    assertNear(correlation(column(steps, 0), column(steps, 1)), Number(together), 0.03);
  }
});

Deno.test("a mask leaves the other values and their dtype alone", async () => {
  const generator = datagen("MissingValues", { generator: ARANGE, probability: given([0, 1, 0]) });
  const { data } = await rowsOf({ generator, seq_len: 3 });
  assert.deepEqual([data.dtype, data.data[2], [...data.mask!]], ["int64", 2n, [0, 1, 0]]);
});

Deno.test("a gap runs for the length read where it starts", async () => {
  const probability = given([0, 1, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1]);
  const length = given([9, 5, 9, 9, 9, 9, 9, 4, 1, 9, 9, 9, 9, 3]);
  const mask = await maskOf("MissingGaps", { generator: ARANGE, probability, length }, 14);
  assert.equal(mask.join(""), "01111101111001");
});

Deno.test("gaps cover the share of steps that their rate and length imply", async () => {
  const mask = await maskOf("MissingGaps", { generator: UNIFORM, length: 7 }, 100000);
  assertNear(mean(mask), 1 - 0.99 ** 7, 0.008);
  const gaps = mask.join("").split(/0+/).slice(1, -1);
  assert.equal(Math.min(...gaps.map(({ length }) => length)), 7);
});

Deno.test("quantization takes the nearest level", async () => {
  const generator = given([-2.2, -0.3, 0.1, 0.4, 0.65, 3]);
  const cases: [object, number[]][] = [
    [{}, [-2, 0, 0, 0, 1, 3]],
    [{ step: 0.25 }, [-2.25, -0.25, 0, 0.5, 0.75, 3]],
    [{ step: 0.5, low: -0.2, high: 1 }, [-0.2, -0.2, 0.3, 0.3, 0.8, 0.8]],
    [{ levels: 4, low: 0, high: 0.9 }, [0, 0, 0, 0.3, 0.6, 0.9]],
  ];
  for (const [params, wanted] of cases) {
    assertClose((await rows(datagen("Quantize", { generator, ...params }), 6))[0], wanted);
  }
});

Deno.test("as steps, flaws apply to the chosen fields", async () => {
  const { a, b } = await rowsOf({
    generator: series({ a: ARANGE, b: ARANGE }),
    seq_len: 4,
    transforms: [
      datagen("transformer.Quantize", { step: 3, keys: ["b"] }),
      datagen("transformer.MissingGaps", { probability: given([0, 1, 0, 0]), keys: ["a"] }),
    ],
  });
  assert.deepEqual([[...a.mask!], b.mask, numbers(b)], [[0, 1, 1, 1], undefined, [0, 0, 3, 3]]);
});

async function sampled(params: object, steps: number, batch_size: number) {
  const generator = datagen("IrregularSampling", params);
  const fields = await rowsOf({ generator, seq_len: steps, batch_size });
  return Object.fromEntries(Object.entries(fields).map(([name, x]) => [name, numbers(x)]));
}

Deno.test("irregular sampling reads every subset of the steps as often, in order", async () => {
  const { time, value } = await sampled({ generator: ARANGE }, 3, 3000);
  assert.deepEqual(value, time);
  assert.ok(rowsIn(time, 3).every(([a, b, c]) => a < b && b < c && c < 6));
  assertEven(rowsIn(time, 3).map(String), 20, "subsets");
});

Deno.test("jitter delays readings, and interpolates floats only", async () => {
  const generator = series({ line: datagen("LinearTrend", { slope: 3 }), count: ARANGE });
  const { time, line, count } = await sampled({ generator, keep: 1, jitter: 0.5 }, 10, 200);
  assertClose(line, time.map((t) => 3 * t));
  assert.deepEqual(count, time.map(Math.floor));
  assertLaw(time.map((t) => t % 1), uniformCdf(0, 0.5), "delays");
});

Deno.test("a bad imperfection is refused by its key", async () => {
  const cases: [string, object, string][] = [
    ["MissingValues", { probability: 2 }, "probability"],
    ["MissingValues", { probability: filled(-1) }, "probability"],
    ["MissingValues", { probability: PAIR }, "probability"],
    ["MissingGaps", { length: 0 }, "length"],
    ["Quantize", { step: 0 }, "step"],
    ["Quantize", { levels: 4 }, "levels"],
    ["Quantize", { levels: 4, step: 1, low: 0, high: 1 }, "levels"],
    ["Quantize", { low: 1, high: 1 }, "high"],
    ["IrregularSampling", { keep: 0 }, "keep"],
    ["IrregularSampling", { keep: 1e-9 }, "keep"],
    ["IrregularSampling", { jitter: 2 }, "jitter"],
  ];
  for (const [name, params, key] of cases) {
    await assertRefused(datagen(name, { generator: UNIFORM, ...params }), key);
  }
});
