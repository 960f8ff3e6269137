/** Holds the example of every target and factory to what is promised of all of them. */
import assert from "node:assert/strict";
import { evaluate } from "../../lib/engine/evaluate.ts";
import { Runner } from "../../lib/engine/runner.ts";
import { compile, type Compiled } from "../../lib/plan/compile.ts";
import { readValueSettings } from "../../lib/plan/keys/values.ts";
import { traceBatch } from "../../lib/plan/trace.ts";
import { instantiate } from "../../lib/registry/mod.ts";
import { sliceRows, type Tensor } from "../../lib/tensor/tensor.ts";
import { numbers, registry } from "../support.ts";
import { assertClose, fixed, onTensor, sequence, series, tensor, timeseries } from "./configs.ts";
import { missingOnCuda } from "./cuda.ts";
import { alone, type Config, examples, FIELDS } from "./examples.ts";

const BATCH = 4;
const STEPS = 12;

/** The targets that draw once a batch or tie rows together, beside the steps along the batch. */
const BY_BATCH = new Set([
  "startorch.sequence.AutoRegressive",
  "startorch.sequence.Cat2",
  "startorch.sequence.MultinomialChoice",
  "startorch.sequence.Periodic",
  "startorch.sequence.VanillaSequenceGenerator",
  "startorch.tensor.MultinomialChoice",
  "startorch.timeseries.MultinomialChoice",
  "startorch.timeseries.Periodic",
  "startorch.timeseries.VanillaTimeSeriesGenerator",
  "startorch.example.BlobsClassification",
  "startorch.example.Cache",
  "startorch.example.CirclesClassification",
  "startorch.example.MoonsClassification",
  "startorch.example.VanillaExampleGenerator",
  "batchtensor.tensor.shuffle_along_seq",
]);

/** A run of `example` beside a branch that gives the field `other` from the tensor `other`. */
function beside(kind: string, example: Config, other: Config): Config {
  const generators = { other };
  const period = fixed(5n);
  const inSequence = (data: Config) =>
    series({ other: sequence("TensorSequence", { tensor: other }), data });
  const inSeries = (made: Config) =>
    timeseries("Concatenate", {
      generators: [timeseries("TensorTimeSeries", { generators }), made],
    });
  const table = (more = {}) => ({
    _target_: "startorch.example.TensorExampleGenerator",
    generators: { other, ...more },
  });
  const generator = {
    "sequence": inSequence(example),
    "periodic.sequence": inSequence(sequence("Periodic", { sequence: example, period })),
    "tensor": table({ data: example }),
    "timeseries": inSeries(example),
    "periodic.timeseries": inSeries(timeseries("Periodic", { timeseries: example, period })),
    "example": { _target_: "startorch.example.Concatenate", generators: [table(), example] },
    "transition": inSequence(sequence("MarkovChain", {
      _init_: "create_from_generators",
      n: 3n,
      transition: {
        _target_: "startorch.transition.Transform",
        generator: example,
        transformer: onTensor("Exp"),
      },
    })),
  }[kind];
  if (generator) return { generator };
  const keys = kind === "transformer" ? {} : { keys: Object.keys(FIELDS) };
  const dropOther = { _target_: "startorch.transformer.RemoveKeys", keys: ["other"] };
  return {
    generator: inSeries(series(FIELDS)),
    transforms: [dropOther, { ...example, ...keys }],
  };
}

function settingsFor(config: Config, batch = BATCH) {
  const keys: Config = { batch_size: batch, seq_len: STEPS, period: 5, size: [batch, 3], n: 5 };
  return readValueSettings(registry, (key) => config[key] ?? keys[key]);
}

/** Batch `index` as a graph of its own, and so in another tile than a run would make it in. */
function batchOf(config: Config, index: number, batch = BATCH) {
  const { fields, rows } = traceBatch(settingsFor(config, batch));
  const kept = [...fields].filter(([name]) => name !== "other").map(([, x]) => x);
  return evaluate(kept, { firstRow: index * rows });
}

/** Makes the fields of each span of rows in turn, in one session. */
async function spansOf({ program, fields }: Compiled, spans: [first: number, rows: number][]) {
  const runner = Runner.open(program, "cpu");
  try {
    const made = await Array.fromAsync(spans, ([first, rows]) => runner.rows(first, rows));
    return made.map((tensors) => tensors.slice(0, fields.length));
  } finally {
    runner.close();
  }
}

const rowsIn = (fields: Tensor[], start: number, stop: number) =>
  fields.map((x) => sliceRows(x, start, stop));

/** Every value, with NaN for the missing ones. */
const valuesOf = (fields: Tensor[]) =>
  fields.flatMap((x) => numbers(x).map((value, i) => x.mask?.[i] ? NaN : value));

async function assertPromises(name: string, kind: string, example: Config) {
  const config = alone(kind, example);
  const compiled = compile(settingsFor(config), "cpu");
  const { program, batchRows } = compiled;
  const stages = [program, ...program.upstream ? [program.upstream] : []];
  assert.deepEqual(stages.flatMap(({ model }) => missingOnCuda(model)), [], "CUDA lacks these");

  // A row is the same however many are asked for, and wherever a shard or a tile starts.
  const edge = program.tileRows;
  const [across, first, after, more, many] = await spansOf(compiled, [
    [edge - 1, 3],
    [0, batchRows],
    [edge, 2],
    [0, 2 * batchRows],
    [0, 64],
  ]);
  assert.deepEqual(valuesOf(rowsIn(across, 1, 3)), valuesOf(after), "a shard's start matters");
  assert.deepEqual(valuesOf(rowsIn(more, 0, batchRows)), valuesOf(first), "later rows matter");
  const second = valuesOf(rowsIn(more, batchRows, 2 * batchRows));
  assert(second.length > 0, "there are no values");
  assertClose(valuesOf(await batchOf(config, 1)), second);

  if (BY_BATCH.has(name)) {
    const [single] = await spansOf(compile(settingsFor(config, 1), "cpu"), [[0, 64]]);
    assert.notDeepEqual(valuesOf(single), valuesOf(many), "batch_size does not matter");
  } else if (kind !== "batch.step") {
    const doubled = kind === "transition" ? first : more;
    assertClose(valuesOf(await batchOf(config, 0, 2 * BATCH)), valuesOf(doubled));
  }

  const others = [fixed(1), tensor("RandNormal")];
  const [before, edited] = await Promise.all(
    others.map((other) => batchOf(beside(kind, example, other), 1)),
  );
  assert.deepEqual(valuesOf(edited), valuesOf(before), "another branch matters");
}

for (const { name, label, kind, example, hasGraph } of examples()) {
  if (hasGraph) Deno.test(`${label} keeps the promises`, () => assertPromises(name, kind, example));
  else {Deno.test(`${label} is built from its example`, () =>
      assert(instantiate(registry, example)));}
}
