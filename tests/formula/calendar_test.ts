import assert from "node:assert/strict";
import { join } from "node:path";
import { run } from "../../mod.ts";
import { made } from "./support.ts";

const PARTS = ["year", "month", "day", "hour", "minute", "weekday", "dayofyear"];
const FIELDS = Object.fromEntries(PARTS.map((part) => [part, part]));

function partsOf(time: Temporal.PlainDateTime | Temporal.ZonedDateTime) {
  const { year, month, day, hour, minute, dayOfWeek, dayOfYear } = time;
  return [year, month, day, hour, minute, dayOfWeek - 1, dayOfYear];
}

Deno.test("the calendar's names are right on every day of two centuries", async () => {
  const start = "1899-12-25T23:30";
  const steps = 74_000;
  const got = await made(FIELDS, steps, { start, freq: "1439min" });
  const first = Temporal.PlainDateTime.from(start);
  for (let step = 0; step < steps; step++) {
    const want = partsOf(first.add({ minutes: 1439 * step }));
    assert.equal(PARTS.map((part) => got[part][0][step]).join(), want.join());
  }
});

Deno.test("a step reads the local times of a loaded table", async () => {
  const folder = await Deno.makeTempDir();
  const [config, table, output] = ["c.yaml", "t.parquet", "o.jsonl"].map((x) => join(folder, x));
  const write = async (keys: object) => {
    await Deno.writeTextFile(config, JSON.stringify(keys));
    await run(config, [`hydra.run.dir=${folder}/run`], { notify() {} });
  };
  try {
    const start = "2024-03-30T23:45[Europe/Paris]";
    await write({ generator: "t", batch_size: 2, seq_len: 5, start, freq: "h", output: table });
    const transforms = [{ _target_: "datagen.transformer.Formula", fields: FIELDS }];
    await write({ generator: { _target_: "datagen.Load", path: table }, transforms, output });
    const lines = (await Deno.readTextFile(output)).trim().split("\n").map((x) => JSON.parse(x));
    assert.equal(lines.length, 10);
    for (const line of lines) {
      const time = Temporal.ZonedDateTime.from(start).add({ hours: line.data });
      assert.deepEqual(PARTS.map((part) => line[part]), partsOf(time));
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});
