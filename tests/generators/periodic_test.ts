import assert from "node:assert/strict";
import {
  generate,
  isPeriodicSequenceGeneratorConfig,
  isPeriodicTimeSeriesGeneratorConfig,
  setupPeriodicSequenceGenerator,
  setupPeriodicTimeSeriesGenerator,
} from "../../mod.ts";
import { compiledOf, numbers, rowsOf } from "../support.ts";

const UNIFORM = { _target_: "startorch.sequence.RandUniform" };
const STEPS = { _target_: "startorch.sequence.Arange" };
const repeat = (generator: object) => ({
  _target_: "startorch.periodic.sequence.Repeat",
  generator,
});
const full = (value: number) => ({ _target_: "startorch.sequence.Full", value });
const SERIES = {
  _target_: "startorch.periodic.timeseries.Repeat",
  generator: {
    _target_: "startorch.timeseries.SequenceTimeSeriesGenerator",
    generators: { value: UNIFORM, time: STEPS },
  },
};

Deno.test("Repeat cuts its last period short, and so does a time series", async () => {
  assert.deepEqual(numbers((await generate(repeat(STEPS), { seqLen: 7, period: 3 })).data), [
    0,
    1,
    2,
    0,
    1,
    2,
    0,
  ]);
  assert.deepEqual(numbers((await generate(repeat(STEPS), { seqLen: 2, period: 1e12 })).data), [
    0,
    1,
  ]);
  const { value, time } = await generate(SERIES, { seqLen: 5, period: 4 });
  assert.deepEqual([numbers(time), value.data[4]], [[0, 1, 2, 3, 0], value.data[0]]);
});

Deno.test("a periodic SineWave has the frequency 1/period", async () => {
  const wave = {
    _target_: "periodic.sequence.SineWave",
    value: repeat(STEPS),
    phase: repeat(full(0.5)),
    amplitude: repeat(full(3)),
  };
  for (const period of [5, 300]) {
    numbers((await generate(wave, { seqLen: 700, period })).data)
      .forEach((got, t) =>
        assert(Math.abs(got - 3 * Math.sin(2 * Math.PI * t / period + 0.5)) < 1e-5)
      );
  }
});

Deno.test("a sine keeps its phase at a million steps, on both of its paths", async () => {
  const frequency = Math.fround(0.3137);
  for (
    const value of [STEPS, {
      _target_: "sequence.Abs",
      generator: { _target_: "sequence.Neg", generator: STEPS },
    }]
  ) {
    const wave = {
      _target_: "sequence.SineWave",
      value,
      frequency: full(frequency),
      phase: full(1),
      amplitude: full(2),
    };
    const { data } = (await generate(wave, { seqLen: 1_000_003 })).data;
    for (const t of [0, 1, 1023, 1024, 999_999, 1_000_002]) {
      assert(
        Math.abs(Number(data[t]) - 2 * Math.sin(2 * Math.PI * frequency * t + 1)) < 1e-5,
        `step ${t}`,
      );
    }
  }
});

Deno.test("Periodic draws one period a batch", async () => {
  const generator = {
    _target_: "sequence.Periodic",
    sequence: STEPS,
    period: { _target_: "RandInt", low: 2n, high: 6n },
  };
  const values = numbers(
    (await rowsOf({ generator, seq_len: 8, batch_size: 3, num_batches: 40 })).data,
  );
  const periods = Array.from({ length: 120 }, (_, row) => values.indexOf(0, 8 * row + 1) - 8 * row);
  assert.deepEqual(periods, periods.map((_, row) => periods[row - row % 3]));
  assert.deepEqual(new Set(periods), new Set([2, 3, 4, 5]));
});

Deno.test("configs are told apart by kind, and set up in startorch's printed form", () => {
  assert.deepEqual([repeat({}), SERIES, UNIFORM, {}].map(isPeriodicSequenceGeneratorConfig), [
    true,
    false,
    false,
    false,
  ]);
  assert.deepEqual([repeat({}), SERIES].map(isPeriodicTimeSeriesGeneratorConfig), [false, true]);
  const generator = setupPeriodicTimeSeriesGenerator(SERIES);
  assert.equal(setupPeriodicTimeSeriesGenerator(generator), generator);
  assert.throws(
    () => setupPeriodicSequenceGenerator(generator),
    /expected a periodic sequence generator/,
  );
  assert.equal(
    String(generator),
    `RepeatPeriodicTimeSeriesGenerator(
  (generator): SequenceTimeSeriesGenerator(
      (value): RandUniformSequenceGenerator(low=0.0, high=1.0, feature_size=(1,))
      (time): ArangeSequenceGenerator(feature_size=(1,))
    )
)`,
  );
});

Deno.test("a period past the end is made whole only where its start depends on it", async () => {
  const keys = { seq_len: 3, period: 100_001 };
  const line = { _target_: "startorch.sequence.Sort", generator: STEPS, descending: true };
  assert.deepEqual(numbers((await rowsOf({ generator: repeat(line), ...keys })).data), [
    1e5,
    99_999,
    99_998,
  ]);
  const drawn = (generator: object, period: number) =>
    compiledOf({ generator: repeat(generator), ...keys, period }).program.model.draws!.kernel.steps
      .flatMap((step) => "bits" in step ? step.bits.count : []);
  assert.deepEqual(drawn(UNIFORM, 500), [3]);
  assert.deepEqual(drawn({ _target_: "startorch.sequence.Sort", generator: UNIFORM }, 500), [500]);
  const synth = { _target_: "datagen.KernelSynth" };
  assert.notDeepEqual(drawn(synth, 64), drawn(synth, 3));
});

Deno.test("a period that fills whole tiles is copied as it would be picked", async () => {
  const period = { _target_: "startorch.tensor.RandInt", low: 1, high: 2500 };
  const sequences = [
    UNIFORM,
    STEPS,
    { ...UNIFORM, feature_size: 3 },
    { _target_: "startorch.sequence.RandInt", low: 0, high: 1000 },
  ];
  for (const sequence of sequences) {
    const generator = { _target_: "startorch.sequence.Periodic", sequence, period };
    const config = { generator, seq_len: 2000, num_batches: 3 };
    const { tileRows } = compiledOf({ ...config, batch_size: 1 }).program;
    // A batch of one row more than two tiles shares a tile with the next, so its values are picked.
    const sizes = [2 * tileRows, 2 * tileRows + 1];
    const [copies, picks] = sizes.map((batch_size) =>
      compiledOf({ ...config, batch_size }).program
    );
    assert.notEqual(copies.model.bytes.length, picks.model.bytes.length);
    const [copied, picked] = await Array.fromAsync(sizes, async (batch_size) => {
      const { data: { data, shape } } = await rowsOf({ ...config, batch_size });
      const width = data.length / shape[0];
      // These rows lie in the same batch for both sizes.
      return [0, 3, 5].map((tile) =>
        data.slice(tile * tileRows * width, (tile * tileRows + 2) * width)
      );
    });
    assert.deepEqual(copied, picked);
  }
});
