/** Exported models under Python's onnxruntime, fed by the code of docs/reference/export.md. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { loadJobs } from "../../cli/jobs.ts";
import { Runner } from "../../lib/engine/runner.ts";
import { exportedModel } from "../../lib/plan/export.ts";
import { RUN_KEYS } from "../../lib/plan/keys/names.ts";
import { lookupOf, readSettings } from "../../lib/plan/keys/settings.ts";
import { CONF, datagen as command, inFolder } from "../cli/support.ts";
import { blocksOf } from "../docs/blocks.ts";
import {
  between,
  datagen,
  mean,
  sequence,
  series,
  tensor,
  UNIFORM,
} from "../generators/configs.ts";
import { assertNear, covariance } from "../generators/statistics.ts";
import { compiledOf, numbers, registry } from "../support.ts";
import { runPython } from "./python.ts";

type Config = Record<string, unknown>;
type Batch = Record<string, { dtype: string; shape: number[]; values: number[] }>;

const NORMAL = sequence("RandNormal");
const step = (name: string, params = {}) => ({ _target_: `batchtensor.tensor.${name}`, ...params });
const example = (name: string, params = {}) => ({
  _target_: `startorch.example.${name}`,
  ...params,
});
const rows = (generator: object, keys = {}) => (
  { generator, batch_size: 6, seq_len: 50, seed: 2n ** 63n + 5n, ...keys }
);

async function fromConf(name: string, ...overrides: string[]) {
  const get = lookupOf((await loadJobs(join(CONF, `${name}.yaml`), overrides, {}))[0], registry);
  return Object.fromEntries(RUN_KEYS.map((key) => [key, get(key)]));
}

const PERIODIC = rows(sequence("Periodic", { sequence: UNIFORM, period: between(3, 20) }));
const CACHED = rows(example("Cache", { generator: example("SwissRoll") }));
const CLASSES = rows(example("MoonsClassification", { shuffle: true }), { batch_size: 50 });

const CONFIGS: Record<string, Config> = {
  "no randomness": rows(datagen("LinearTrend")),
  "float16": rows(UNIFORM, { dtype: "float16" }),
  "float64": rows(NORMAL, { dtype: "float64" }),
  "a truncated normal": rows(sequence("RandTruncNormal")),
  "a tensor": { generator: tensor("RandInt", { low: -5, high: 2 ** 40 }), size: [3, 4, 5] },
  "a transition": { generator: { _target_: "startorch.transition.PermuteDiagonal" }, n: 7 },
  "a linear recurrence": rows(datagen("ARMA", { ar: [0.6, -0.2], ma: [0.3], feature_size: 2 })),
  "stepped recurrences": rows(series({ a: datagen("NARMA"), b: datagen("MackeyGlass") })),
  "an order drawn once a batch": rows(sequence("AutoRegressive", {
    value: NORMAL,
    coefficient: sequence("RandUniform", { low: -0.2, high: 0.2 }),
    noise: NORMAL,
    order: between(1, 4),
    max_abs_value: 100,
  })),
  "a period drawn once a batch": PERIODIC,
  "a cached batch": CACHED,
  "exact class counts": CLASSES,
  "weights drawn once a run": rows(
    example("LinearRegression", { _init_: "create_uniform_weights" }),
  ),
  "masks": rows(datagen("MissingGaps", { generator: NORMAL, probability: 0.1, length: 3 })),
  "irregular sampling": rows(datagen("IrregularSampling", { generator: NORMAL, jitter: 0.5 })),
  "batch steps": rows(series({ a: UNIFORM, b: NORMAL }), {
    transforms: [step("shuffle_along_batch"), step("cumsum_along_batch", { keys: ["a"] })],
  }),
  "a shuffle within rows": rows(UNIFORM, { transforms: [step("shuffle_along_seq")] }),
  "a batch of one row": rows(UNIFORM, { batch_size: 1, transforms: [step("shuffle_along_seq")] }),
  "a batch reduced to one row": rows(UNIFORM, {
    transforms: [step("slice_along_batch", { stop: 1 }), step("shuffle_along_seq")],
  }),
  "draws after the rows change": rows(UNIFORM, {
    transforms: [
      step("slice_along_batch", { stop: 4 }),
      datagen("transformer.MissingValues", { probability: 0.5 }),
      step("shuffle_along_batch"),
      step("shuffle_along_seq"),
    ],
  }),
  "a Gaussian process": rows(
    datagen("GaussianProcess", {
      kernel: {
        kind: "sum",
        kernels: [3, 1000].map((length_scale) => ({ kind: "matern", length_scale })),
      },
    }),
    { seq_len: 400 },
  ),
  "shaped laws, counts and a copula": rows(series({
    ...Object.fromEntries(["Beta", "AlphaStable", "INAR", "Hawkes"].map((x) => [x, datagen(x)])),
    binomial: datagen("Binomial", { trials: "4 * t" }),
    dispersed: datagen("NegativeBinomial", { mean: 10 }),
    copula: datagen("StudentTCopula"),
  })),
  "KernelSynth": rows(datagen("KernelSynth"), { seq_len: 1024 }),
  "sensor_anomalies": await fromConf("sensor_anomalies", "batch_size=4", "seq_len=300"),
  "retail_demand": await fromConf("retail_demand", "batch_size=4", "seq_len=100"),
  "garch": await fromConf("garch", "batch_size=4", "seq_len=50"),
  "wave": await fromConf("wave", "batch_size=4", "seq_len=50"),
  "pretraining": await fromConf("pretraining", "batch_size=16", "seq_len=128"),
  "pretraining_mix": await fromConf("pretraining_mix", "batch_size=16", "seq_len=128"),
};

/** For each config, the batch that each of `runs` gives: a function of the manual, and an index. */
async function underPython(configs: Config[], runs: [string, number][]) {
  const blocks = blocksOf("docs/reference/export.md");
  const code = (language: string) =>
    blocks.filter((block) => block.language === language).map(({ text }) => text).join("\n");
  let results: Batch[][] = [];
  await inFolder(async (folder) => {
    const { code: exit, stderr } = await command(folder, ...code("sh").trim().split(" ").slice(1));
    assert.equal(exit, 0, stderr);
    const paths = configs.map((config, i) => {
      const path = join(folder, `${i}.onnx`);
      Deno.writeFileSync(path, exportedModel(readSettings(registry, (key) => config[key])));
      return path;
    });
    const request = JSON.stringify({ recipe: code("python"), paths, runs });
    results = JSON.parse(
      await runPython([join(import.meta.dirname!, "export.py")], request, folder),
    );
  });
  return results;
}

async function assertOurs(config: Config, index: number, batch: Batch) {
  const { program, batchRows } = compiledOf(config);
  const runner = Runner.open(program, "cpu");
  const fields = await runner.rows(index * batchRows, batchRows);
  runner.close();
  const names = program.fields.flatMap(({ name, masked }) =>
    masked ? [name, `${name}.mask`] : name
  );
  assert.deepEqual(Object.keys(batch), names);
  for (const [i, { name }] of program.fields.entries()) {
    const { dtype, shape, mask } = fields[i];
    const ours = numbers(fields[i]);
    const theirs = batch[name];
    assert.deepEqual([theirs.dtype, theirs.shape], [dtype, shape], name);
    assert.deepEqual(batch[`${name}.mask`]?.values, mask && [...mask], name);
    const present = [...ours.keys()].filter((at) => !mask?.[at]);
    const largest = Math.max(...present.map((at) => Math.abs(ours[at])));
    const gap = Math.max(...present.map((at) => Math.abs(ours[at] - theirs.values[at])));
    assertNear(gap, 0, dtype.startsWith("float") ? 1e-5 * largest : 0, `${name} of batch ${index}`);
  }
}

Deno.test("an exported model is valid, and gives our values", async (t) => {
  // The last batch has rows past 2^32, which reach the counter's high half.
  const indices = [0, 3, 2 ** 32 + 1];
  const results = await underPython(Object.values(CONFIGS), indices.map((i) => ["exact_bits", i]));
  for (const [i, [name, config]] of Object.entries(CONFIGS).entries()) {
    await t.step(name, async () => {
      for (const [j, index] of indices.entries()) await assertOurs(config, index, results[i][j]);
    });
  }
});

Deno.test("any random integers give the right distribution, and keep a batch's ties", async () => {
  const [normal, periodic, cached, classes] = await underPython(
    [rows(NORMAL, { seq_len: 4000 }), PERIODIC, CACHED, CLASSES],
    [["any_bits", 0], ["any_bits", 1]],
  );
  assert.notDeepEqual(normal[0], normal[1]);
  assertNear(mean(normal[1].data.values), 0, 0.03);
  assertNear(covariance(normal[1].data.values), 1, 0.04);
  const { values } = periodic[1].data;
  const periods = [0, 50, 100, 250].map((start) =>
    values.indexOf(values[start], start + 1) - start
  );
  assert.deepEqual(periods, Array(4).fill(periods[0]));
  assert.deepEqual(cached[0], cached[1]);
  assert.equal(mean(classes[1].target.values), 0.5);
});
