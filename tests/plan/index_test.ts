/** Steps move the index with the values. In these series, a value is its own place. */
import assert from "node:assert/strict";
import { readSettings } from "../../lib/plan/keys/settings.ts";
import { sample } from "../../lib/plan/sample.ts";
import { toNested } from "../../lib/tensor/tensor.ts";
import { columnOf, timelineOf } from "../../lib/time/index.ts";
import { registry, seeded } from "../support.ts";

const ARANGE = { _target_: "startorch.sequence.Arange" };
const seq = (name: string, params = {}) => ({
  _target_: `batchtensor.tensor.${name}_along_seq`,
  ...params,
});
const batch = (name: string, params = {}) => ({
  _target_: `batchtensor.tensor.${name}_along_batch`,
  ...params,
});
const drawn = (low: number, high: number) => ({
  _target_: "startorch.sequence.RandInt",
  low,
  high,
});
const lengths = (length: unknown, align = "start") => ({
  _target_: "datagen.transformer.Lengths",
  length,
  align,
});

function sampled(transforms: object[], keys = {}) {
  const config: Record<string, unknown> = {
    generator: ARANGE,
    seq_len: 8,
    batch_size: 5,
    start: "2024-01-01",
    transforms,
    ...keys,
  };
  return sample(readSettings(registry, (key) => config[key]));
}

/** For each field and row, the values and the places of the steps that it has. */
async function seriesOf(transforms: object[], keys = {}) {
  const { fields, tensors, index, indexTensors } = await sampled(transforms, keys);
  return Object.fromEntries(fields.map(({ name }, i) => {
    const timeline = timelineOf(index, name);
    const [places, absent] = (["places", "absent"] as const)
      .map((role) => indexTensors[columnOf(index, timeline, role) ?? -1]);
    const rows = (toNested(tensors[i]) as unknown[]).map((row, r) => {
      const all = [row].flat(2);
      const steps = [...all.keys()].filter((t) => !absent?.data[r * all.length + t]);
      assert.ok(all.every((value, t) => steps.includes(t) || value === null), "absent is masked");
      return {
        steps,
        values: steps.map((t) => all[t] === null ? null : Number(all[t])),
        places: steps.map((t) =>
          Number(places?.data[r * all.length + t] ?? timeline?.places?.[t] ?? t)
        ),
      };
    });
    return [name, rows];
  }));
}

const range = (from: number, to: number) =>
  Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i);

Deno.test("each part of a cut series has its own places", async () => {
  const parts = await seriesOf([
    seq("slice", { start: 1 }),
    seq("split", { split_size_or_sections: [5, 2] }),
  ]);
  assert.deepEqual([parts.data_0[0].places, parts.data_1[4].places], [range(1, 6), [6, 7]]);
  assert.deepEqual((await seriesOf([seq("select", { index: -2 })])).data[3].places, [6]);
});

Deno.test("a run without dates or lengths has no index to carry", async () => {
  const { index } = await sampled([seq("slice", { start: 3 })], { start: undefined });
  assert.deepEqual([index.timelines, index.columns], [[], []]);
});

Deno.test("through random picks, every value keeps its own place", async () => {
  const random = seeded(13);
  const below = (n: number) => Math.floor(random() * n);
  const STEPS = [
    () => [seq("slice", { start: below(7) - 3, step: 1 + below(2) })],
    () => [seq("slice", { start: below(2), stop: -1 - below(2) })],
    () => [seq("chunk", { chunks: 2 }), seq("cat", { output_key: "data" })],
    () => [seq("index_select", { index: [[0, 1], [-2, -1], [1, 0, 1]][below(3)] })],
    () => [lengths(drawn(0, 3), below(2) ? "end" : "start")],
    () => [lengths(drawn(2, 40), below(2) ? "end" : "start")],
    () => [batch("shuffle")],
    () => [batch("slice", { start: 1 })],
    () => [{ _target_: "startorch.tensor.transformer.Abs" }],
  ];
  let seen = 0;
  for (let trial = 0; trial < 60; trial++) {
    const transforms = range(0, 3).flatMap(() => STEPS[below(STEPS.length)]());
    const made = await seriesOf(transforms, { seq_len: 40, num_batches: 2, seed: trial })
      .catch((error) => assert.match(error.message, /out of range|cannot cut/));
    for (const { values, places } of made?.data ?? []) {
      assert.deepEqual(places, values, JSON.stringify(transforms));
      seen += values.length;
    }
  }
  assert.ok(seen > 1000, `${seen}`);
});

for (const align of ["start", "end"]) {
  const cut = lengths(drawn(2, 9), align);

  Deno.test(`later steps ignore the absent steps of series that ${align} together`, async () => {
    const whole = (await seriesOf([cut])).data;
    assert.ok(new Set(whole.map(({ values }) => values.length)).size > 1);
    const after = async (step: object) => (await seriesOf([cut, step])).data;
    const [last, rest, sorted, shuffled, sums, twice] = await Promise.all([
      seq("slice", { start: -2 }),
      seq("slice", { stop: -2 }),
      seq("sort", { descending: true }),
      seq("shuffle"),
      seq("sum"),
      seq("repeat", { repeats: 2 }),
    ].map(after));
    for (const [r, { values, places }] of whole.entries()) {
      const n = values.length;
      assert.deepEqual(values, align === "start" ? range(0, n) : range(8 - n, 8));
      assert.deepEqual([rest[r].places, last[r].places], [places.slice(0, -2), places.slice(-2)]);
      assert.deepEqual([sorted[r].values, sorted[r].places], [values.toReversed(), places]);
      assert.deepEqual([shuffled[r].values.toSorted(), shuffled[r].places], [values, places]);
      assert.deepEqual(sums[r].values, [places.reduce((a, b) => a + b)]);
      assert.deepEqual(twice[r].values, [...values, ...values]);
      assert.deepEqual(twice[r].places, range(places[0], places[0] + 2 * n));
    }
  });
}

Deno.test("a later step reads the calendar at the places that are left", async () => {
  const weekday = {
    _target_: "datagen.WeeklySeasonality",
    profile: [0, 0, 0, 0, 0, 1, 1],
    interpolation: "step",
  };
  const weekends = { _target_: "datagen.transformer.MissingValues", probability: weekday };
  const cut = [seq("slice", { start: 3 }), lengths(drawn(1, 6), "end")];
  const { data } = await seriesOf([...cut, weekends]);
  const parts = await seriesOf([seq("split", { split_size_or_sections: [5, 3] }), weekends]);
  for (const { values, places } of [...data, ...parts.data_0, ...parts.data_1]) {
    assert.deepEqual(values, places.map((day) => day === 5 || day === 6 ? null : day));
  }
});

Deno.test("copies follow on in time, with a warning if they hold calendar values", async () => {
  const transforms = [seq("slice", { start: 2, step: 2 }), seq("repeat", { repeats: 2 })];
  assert.deepEqual((await seriesOf(transforms)).data[0].places, [2, 4, 6, 8, 10, 12]);
  assert.deepEqual((await sampled(transforms)).warnings, []);
  const { warnings } = await sampled(transforms, { generator: { _target_: "WeeklySeasonality" } });
  assert.match(warnings[0].reason, /follow the calendar to later dates/);
  const afterBatchStep = await sampled([batch("shuffle"), ...transforms], {
    generator: { _target_: "WeeklySeasonality" },
  });
  assert.match(afterBatchStep.warnings[0].reason, /follow the calendar to later dates/);
});

Deno.test("parts of unequal length each keep their own last steps", async () => {
  const parts = await seriesOf([lengths(7), seq("chunk", { chunks: 2 }), lengths(2, "end")]);
  assert.deepEqual([parts.data_0[0].values, parts.data_1[0].values], [[2, 3], [5, 6]]);
});

Deno.test("a length that cannot be had is refused, or counted", async () => {
  await assert.rejects(sampled([lengths(9)]), /transforms\[0\].length: is more than the 8 steps/);
  await assert.rejects(sampled([lengths(drawn(-5, 1))]), /length: must be at least 0/);
  await assert.rejects(sampled([seq("sum"), lengths(1)]), /needs a field that has a time axis/);
  const { warnings } = await sampled([lengths(drawn(9, 12))]);
  assert.match(warnings[0].reason, /8 steps that there are in 5 rows/);
});
