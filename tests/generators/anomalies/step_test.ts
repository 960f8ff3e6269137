import assert from "node:assert/strict";
import { join } from "node:path";
import { run } from "../../../mod.ts";
import { configIn, inFolder } from "../../run/support.ts";
import { compiledOf } from "../../support.ts";
import { drawn, WEEKDAY } from "../compose/weekdays.ts";

const SHIFT = { kind: "mean", length: 3, offset: 10 };
const step = (params = {}) => ({ _target_: "Anomalies", anomalies: [SHIFT], ...params });
const SERIES = { generator: WEEKDAY, seq_len: 20, batch_size: 40, start: "2024-01-01" };

/** Runs a config, and gives the cells of each series' lines. */
async function seriesOf(folder: string, config: object) {
  const output = join(folder, "out.csv");
  await run(configIn(folder, JSON.stringify(config)), [`output=${output}`]);
  const [names, ...lines] = Deno.readTextFileSync(output).trimEnd().split("\n")
    .map((line) => line.split(","));
  const records = lines.map((cells) => Object.fromEntries(names.map((key, i) => [key, cells[i]])));
  return [...Map.groupBy(records, ({ series }) => series).values()];
}

function assertShifted(all: Record<string, string>[][]) {
  assert.equal(all.length, 40);
  assert.ok(new Set(all.map((lines) => lines.length)).size > 5);
  for (const lines of all) {
    assert.equal(lines.filter(({ is_anomaly }) => is_anomaly === "true").length, 3);
    for (const { data, clean, is_anomaly, timestamp } of lines) {
      assert.equal(Number(clean), Temporal.PlainDateTime.from(timestamp).dayOfWeek - 1);
      assert.equal(Number(data) - Number(clean), is_anomaly === "true" ? 10 : 0);
    }
  }
}

for (const align of ["start", "end"]) {
  const lengths = { _target_: "Lengths", length: drawn(3, 21), align };

  Deno.test(`anomalies fall on the steps that a row has, aligned at the ${align}`, () =>
    inFolder(async (folder) => {
      assertShifted(await seriesOf(folder, { ...SERIES, transforms: [lengths, step()] }));
    }));

  Deno.test(`an anomaly reads the calendar at its own steps, aligned at the ${align}`, () =>
    inFolder(async (folder) => {
      const anomalies = [{ ...SHIFT, offset: { ...WEEKDAY, offset: 1 } }];
      const all = await seriesOf(folder, { ...SERIES, transforms: [lengths, step({ anomalies })] });
      const changed = all.flat().filter(({ is_anomaly }) => is_anomaly === "true");
      assert.equal(changed.length, 120);
      for (const { data, clean } of changed) assert.equal(Number(data), 2 * Number(clean) + 1);
    }));
}

Deno.test("a row that is too short has what fits of its anomaly", () =>
  inFolder(async (folder) => {
    const transforms = [{ _target_: "Lengths", length: drawn(0, 3) }, step()];
    const lines = (await seriesOf(folder, { ...SERIES, transforms })).flat();
    assert.ok(lines.length > 20);
    assert.ok(lines.every(({ is_anomaly }) => is_anomaly === "true"));
  }));

Deno.test("the step is for one field with a time axis, and replaces no other", () => {
  const namesAfter = (...transforms: object[]) =>
    compiledOf({ ...SERIES, transforms }).fields.map(({ name }) => name);
  const again = step({ keys: ["data"], prefix: "second_" });
  const added = ["clean", "is_anomaly", "second_clean", "second_is_anomaly"];
  assert.deepEqual(namesAfter(step(), again), ["data", ...added]);
  assert.throws(() => namesAfter(step(), step()), /name one of data, clean, is_anomaly/);
  assert.throws(() => namesAfter(step(), step({ keys: ["data"] })), /would replace the field/);
  assert.throws(() => namesAfter(step(), step({ keys: ["clean"] })), /prefix: is needed/);
  const sum = { _target_: "batchtensor.tensor.sum_along_seq" };
  assert.throws(() => namesAfter(sum, step()), /needs a time axis/);
});

Deno.test("anomalies follow loaded data, and leave the rest of it as it was", () =>
  inFolder(async (folder) => {
    const path = join(folder, "given.parquet");
    await run(configIn(folder, JSON.stringify(SERIES)), [`output=${path}`]);
    const lengths = { _target_: "Lengths", length: drawn(3, 21), align: "end" };
    const generator = { _target_: "datagen.Load", path };
    const { start } = SERIES;
    assertShifted(await seriesOf(folder, { generator, start, transforms: [lengths, step()] }));
  }));
