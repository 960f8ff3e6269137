/** A value that is its own weekday, in random targets and steps, against its written timestamp. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { run } from "../../mod.ts";
import { drawn, randomSeries, WEEKDAY } from "../generators/compose/weekdays.ts";
import { seeded } from "../support.ts";
import { configIn, inFolder } from "./support.ts";

type Below = (n: number) => number;

const along = (axis: string) => (name: string, params = {}) => ({
  _target_: `batchtensor.tensor.${name}_along_${axis}`,
  ...params,
});
const [seq, batch] = [along("seq"), along("batch")];

/** Any three of these leave two rows and three steps. */
const STEPS: ((below: Below) => object[])[] = [
  (below) => [seq("slice", { start: below(3), step: 1 + below(2) })],
  (below) => [seq("slice", { start: -12 - below(9), stop: below(2) ? -1 : null })],
  (below) => [seq("slice", { stop: -1 - below(2) })],
  (below) => [{
    _target_: "datagen.transformer.Lengths",
    length: drawn(1, 30),
    align: below(2) ? "start" : "end",
  }],
  () => [batch("shuffle")],
  () => [batch("slice", { start: 1 })],
  () => [batch("index_select", { index: [1, 0, 1, 1] })],
  () => [{ _target_: "startorch.tensor.transformer.Abs", keys: ["value"] }],
  () => [seq("slice", { start: 1, keys: ["value"] }), seq("slice", { stop: -1, keys: ["time"] })],
  () => [
    seq("chunk", { chunks: 2, keys: ["value"] }),
    seq("cat", { output_key: "value", keys: ["value_0", "value_1"] }),
  ],
];
const LAST_STEPS: typeof STEPS = [
  () => [],
  () => [],
  (below) => [seq("select", { index: below(3) - 1 })],
  () => [seq("index_select", { index: [1, 0, 1] })],
  () => [seq("index_select", { index: [0, 1, 2, 1] }), seq("chunk", { chunks: 2 })],
  () => [batch("chunk", { chunks: 2 })],
];

function randomConfig(below: Below) {
  const oneOf = <T>(items: readonly T[]) => items[below(items.length)];
  return {
    generator: randomSeries(below(4), below),
    transforms: [STEPS, STEPS, STEPS, LAST_STEPS].flatMap((steps) => oneOf(steps)(below)),
    seq_len: 32,
    batch_size: 5,
    num_batches: 3,
    seed: below(1000),
    start: `2024-03-${10 + below(19)}${oneOf(["", "T00:00[Europe/Paris]"])}`,
    freq: oneOf(["D", "B", "7h", "MS"]),
  };
}

async function written(config: object, ...overrides: string[]) {
  let csv = "";
  await inFolder(async (folder) => {
    const output = join(folder, "out.csv");
    await run(configIn(folder, JSON.stringify(config)), [`output=${output}`, ...overrides]);
    csv = Deno.readTextFileSync(output);
  });
  return csv;
}

/** Holds the columns that start with `value` against their timestamps, and counts their values. */
function checkedValues(csv: string, message: string) {
  const [names, ...lines] = csv.trimEnd().split("\n").map((line) => line.split(","));
  let count = 0;
  for (const [column, name] of names.entries()) {
    if (!/^value(_\d)?$/.test(name)) continue;
    const own = names.indexOf(`${name}_timestamp`);
    const time = own < 0 ? names.indexOf("timestamp") : own;
    for (const cells of lines.filter((cells) => cells[column] !== "")) {
      const weekday = Temporal.PlainDateTime.from(cells[time]).dayOfWeek - 1;
      assert.equal(Number(cells[column]), weekday, `${cells} of ${message}`);
      count += 1;
    }
  }
  return count;
}

Deno.test("through random targets and steps, a weekday is that of its timestamp", async () => {
  const random = seeded(7);
  let count = 0;
  for (let trial = 0; trial < 48; trial++) {
    const config = randomConfig((n) => Math.floor(random() * n));
    const csv = await written(config, "threads=1");
    count += checkedValues(csv, JSON.stringify(config));
    if (trial % 8 === 0) assert.equal(await written(config, "threads=2"), csv);
  }
  assert.ok(count > 2000, `${count}`);
});

Deno.test("shards of dated series of unequal length add up to the whole", async () => {
  const config = {
    generator: { _target_: "datagen.RowPeriodic", generator: WEEKDAY, period: drawn(2, 9) },
    transforms: [
      { _target_: "datagen.transformer.Lengths", length: drawn(0, 20) },
      seq("slice", { start: -4 }),
      batch("shuffle"),
    ],
    seq_len: 20,
    batch_size: 5,
    num_batches: 4,
    start: "2024-01-01",
  };
  const linesOf = async (...overrides: string[]) =>
    (await written(config, ...overrides)).trimEnd().split("\n").slice(1);
  const shards = await Promise.all([0, 1, 2].map((index) => linesOf(`shard=${index}/3`)));
  assert.ok(shards.every((lines) => lines.length > 0));
  assert.deepEqual(shards.flat(), await linesOf());
});
