/** Dated, named series of unequal length, from config to table. */
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { run } from "../../mod.ts";
import { CONF } from "../cli/support.ts";
import { withFile } from "../formats/read/support.ts";

const STORES = join(CONF, "store_demand.yaml");
const TWO_FIELDS = `
generator:
  _target_: timeseries.SequenceTimeSeries
  generators: { a: { _target_: sequence.Arange }, b: { _target_: sequence.Arange } }
seq_len: 4
start: "2024-01-01"`;

/** The lines that `config` writes as CSV beside `file`, less the header, and the warnings. */
async function written(config: string, file: string, overrides: string[], end = "csv") {
  const told: string[] = [];
  const output = join(dirname(file), `out.${end}`);
  await run(config, [...overrides, `output=${output}`], { notify: (text) => told.push(text) });
  return { lines: Deno.readTextFileSync(output).trimEnd().split("\n").slice(1), told };
}

Deno.test("threads and shards change no byte of the stores, and train and test make the whole", () =>
  withFile("x", "", async (file) => {
    const lines = async (...overrides: string[]) => {
      const { lines, told } = await written(STORES, file, overrides);
      assert.deepEqual(told, []);
      return lines.join("\n");
    };
    const whole = await lines("threads=1");
    assert.ok(whole === await lines("threads=3"));
    assert.ok(whole === `${await lines("shard=0/2")}\n${await lines("shard=1/2")}`);
    const unnumbered = (text: string) => text.replace(/^(\w+),\d+,/gm, "$1,").split("\n").sort();
    const parts = `${await lines("part=train")}\n${await lines("part=test")}`;
    assert.ok(unnumbered(parts).join() === unnumbered(whole).join());
    const bytes = async (threads: number) => {
      const output = `output=${file}.parquet`;
      return Deno.readFileSync((await run(STORES, [`threads=${threads}`, output]))[0]);
    };
    assert.deepEqual(await bytes(1), await bytes(3));
  }));

Deno.test("fields with different absent steps keep every value and its time in a long table", () =>
  withFile("c.yaml", TWO_FIELDS, async (file) => {
    const lines = async (...steps: string[]) =>
      (await written(file, file, [`transforms=[${steps}]`])).lines
        .map((line) => line.replaceAll("2024-01-", "").replaceAll("T00:00:00", ""));
    const onlyFirstOfA = "{_target_: Lengths, length: 1, keys: [a]}";
    assert.deepEqual(
      await lines(onlyFirstOfA, "{_target_: Lengths, length: 2, align: end, keys: [b]}"),
      ["0,0,01,0,", "0,2,03,,2", "0,3,04,,3"],
    );
    assert.deepEqual(
      await lines(
        "{_target_: Lengths, length: {_target_: sequence.Full, value: 3}, align: end}",
        "{_target_: batchtensor.nested.slice_along_seq, start: -3}",
        onlyFirstOfA,
      ),
      ["0,0,02,1,02,1", "0,1,03,,03,2", "0,2,04,,04,3"],
    );
  }));

Deno.test("a long table counts the series that it loses", () =>
  withFile("c.yaml", TWO_FIELDS, async (file) => {
    const empty = ["batch_size=3", "transforms=[{_target_: Lengths, length: 0}]"];
    assert.match((await written(file, file, empty)).told.join(), /leaves out 3 series/);
    assert.deepEqual((await written(file, file, [...empty, "layout=series"], "jsonl")).told, []);
  }));

Deno.test("the library refuses a preset that it cannot find", () =>
  withFile("c.yaml", TWO_FIELDS, async (file) => {
    await assert.rejects(written(file, file, ["+preset=nixtla"]), /no folder preset/);
  }));
