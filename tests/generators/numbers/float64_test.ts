import assert from "node:assert/strict";
import { evaluate } from "../../../lib/engine/evaluate.ts";
import { encode } from "../../../lib/graph/mod.ts";
import { readValueSettings } from "../../../lib/plan/keys/values.ts";
import { traceBatch } from "../../../lib/plan/trace.ts";
import { numbers, registry } from "../../support.ts";
import {
  ARANGE,
  assertClose,
  datagen,
  filled,
  given,
  onTensor,
  range,
  rows,
  sequence,
  tensor,
} from "../configs.ts";
import { missingOnCuda } from "../cuda.ts";
import { alone, type Config, examples } from "../examples.ts";
import { warned } from "./warned.ts";

const WIDE = { dtype: "float64" };
const EPOCH = 1700000000.25;

function traced(config: Config) {
  const keys: Config = { batch_size: 4, seq_len: 12, period: 5, size: [4, 3], n: 5, ...config };
  return [...traceBatch(readValueSettings(registry, (key) => keys[key])).fields.values()];
}

function assertAgreement(config: Config) {
  const wide = traced({ ...config, ...WIDE });
  assert.deepEqual(missingOnCuda(encode(wide)), []);
  const narrow = traced(config);
  const made = evaluate([...wide, ...narrow].map((x) => x.filled()), { firstRow: 0 });
  for (const i of wide.keys()) {
    assert.equal(wide[i].dtype, narrow[i].dtype.replace("float32", "float64"));
    assertClose(numbers(made[i]), numbers(made[wide.length + i]), 1e-4);
  }
}

for (const { label, kind, example, hasGraph } of examples()) {
  if (!hasGraph) continue;
  Deno.test(`${label} in float64 agrees with float32`, () => assertAgreement(alone(kind, example)));
}

Deno.test("draws that take more bits for a hard interval take the same ones in float64", async () => {
  const cases = [
    sequence("RandAsinhUniform", { low: 100, high: 101 }),
    sequence("RandTruncNormal", { min_value: 6, max_value: 8 }),
    sequence("RandTruncCauchy", { min_value: -1e4, max_value: 1e4 }),
    sequence("RandPoisson", { rate: 50 }),
    tensor("Uniform", {
      low: tensor("Full", { value: 0, dtype: "float64" }),
      high: tensor("Full", { value: 1 }),
    }),
  ];
  for (const generator of cases) {
    const keys = { size: [1, 50] };
    const [narrow] = await rows(generator, 50, keys);
    assertClose((await rows(generator, 50, { ...keys, ...WIDE }))[0], narrow, 1e-5);
  }
});

Deno.test("float64 keeps every digit of trends, constants, sums and waves", async () => {
  const step = 2 ** -30;
  const transformed = (transformer: object) =>
    sequence("TransformSequenceGenerator", { generator: ARANGE, transformer });
  const cases: [object, (t: number) => number][] = [
    [datagen("LinearTrend", { intercept: 1700000000 }), (t) => 1700000000 + t],
    [datagen("PiecewiseTrend", { intercept: EPOCH, slopes: [1] }), (t) => EPOCH + t],
    [datagen("ExponentialTrend", { rate: step }), (t) => Math.exp(step * t)],
    [sequence("AddScalar", { generator: ARANGE, value: EPOCH }), (t) => EPOCH + t],
    [sequence("Add", { sequences: [ARANGE, filled(EPOCH)] }), (t) => EPOCH + t],
    [
      sequence("Linear", { value: ARANGE, slope: filled(0.1), intercept: filled(EPOCH) }),
      (t) => 0.1 * t + EPOCH,
    ],
    [sequence("Cumsum", { generator: filled(EPOCH) }), (t) => EPOCH * (t + 1)],
    [sequence("Div", { dividend: ARANGE, divisor: filled(3n) }), (t) => t / 3],
    [sequence("Sqrt", { generator: ARANGE }), Math.sqrt],
    [transformed(onTensor("Mul", { value: 0.1 })), (t) => 0.1 * t],
    [transformed(onTensor("Pow", { exponent: 0.3 })), (t) => t ** 0.3],
    [given(range(200).map((t) => EPOCH + t)), (t) => EPOCH + t],
    [sequence("Float", { generator: filled(0.1) }), () => Math.fround(0.1)],
    [
      sequence("SineWave", {
        value: ARANGE,
        frequency: filled(0.01),
        phase: filled(0.1),
        amplitude: filled(1.1),
      }),
      (t) => 1.1 * Math.sin(0.02 * Math.PI * t + 0.1),
    ],
    [datagen("SawtoothWave", { frequency: 0.001 }), (t) => 0.002 * t - 1],
    [datagen("WeeklySeasonality", { offset: EPOCH, profile: [0.1] }), () => EPOCH + 0.1],
    [datagen("GeometricBrownianMotion", { mu: 0.001, sigma: 0 }), (t) => Math.exp(0.001 * t)],
    [datagen("ARMA", { ar: [1], noise: filled(EPOCH) }), (t) => EPOCH * (t + 1)],
  ];
  for (const [generator, exact] of cases) {
    assertClose((await rows(generator, 200, WIDE))[0], range(200).map(exact), 1e-14);
  }
});

Deno.test("float64 moves draws and processes far from 0 without rounding them", async () => {
  const cases: ((level: number) => object)[] = [
    (mean) => sequence("RandNormal", { mean }),
    (mean) => sequence("Normal", { mean: filled(mean), std: filled(1) }),
    (loc) => sequence("RandCauchy", { loc }),
    (low) => sequence("RandUniform", { low, high: low + 1 }),
    (low) => sequence("Uniform", { low: filled(low), high: filled(low + 1) }),
    (mean) => sequence("RandTruncNormal", { mean, min_value: mean - 1, max_value: mean + 2 }),
    (loc) => sequence("RandTruncCauchy", { loc, min_value: loc - 1, max_value: loc + 2 }),
    (min_time) =>
      sequence("Time", { _init_: "create_uniform_time", min_time, max_time: min_time + 9 }),
    (mean) => datagen("RedNoise", { mean }),
    (mean) => datagen("ARMA", { mean, ar: [0.5] }),
    (mean) => datagen("GaussianProcess", { mean, kernel: { kind: "rbf" } }),
    (mu) => datagen("OrnsteinUhlenbeck", { mu }),
  ];
  for (const around of cases) {
    const [far] = await rows(around(EPOCH), 40, WIDE);
    assertClose(far.map((x) => x - EPOCH), (await rows(around(0), 40))[0]);
  }
});

Deno.test("float32 warns where it cannot hold the differences that were asked for", async () => {
  const cases = [
    datagen("LinearTrend", { intercept: EPOCH }),
    datagen("RedNoise", { mean: EPOCH }),
    sequence("RandNormal", { mean: EPOCH }),
    sequence("RandUniform", { low: EPOCH, high: EPOCH + 60 }),
    sequence("AddScalar", { generator: ARANGE, value: EPOCH }),
    sequence("Add", { sequences: [filled(EPOCH), sequence("RandNormal")] }),
    sequence("Linear", { value: ARANGE, slope: filled(0.5), intercept: filled(EPOCH) }),
  ];
  for (const generator of cases) {
    assert.match(await warned(generator), /near 1700000000 are 128 apart[^]*dtype=float64/);
    assert.equal(await warned(generator, WIDE), "");
  }
  assert.equal(await warned(datagen("LinearTrend", { intercept: EPOCH, slope: 3600 })), "");
  assert.equal(await warned(datagen("LinearTrend", { intercept: EPOCH, slope: 0 })), "");
});
