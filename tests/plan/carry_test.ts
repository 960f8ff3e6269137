import assert from "node:assert/strict";
import { verifyFile } from "../../lib/manifest/verdict.ts";
import { run } from "../../mod.ts";
import { datagen } from "../cli/support.ts";
import { configIn, inFolder } from "../run/support.ts";

const LONG = "unique_id,ds,y\na,2024-01-01,1.5\na,2024-01-02,2.5\nb,2024-01-01,3.5\n";
const DRAWS = "{_target_: startorch.sequence.RandInt, low: 1, high: 4}";
const LENGTHS = `{_target_: datagen.transformer.Lengths, length: ${DRAWS}}`;
const steps = (step: string) => `transforms=[{_target_:${step}}]`;

/** Loads `input` of `folder` into `out.csv`, unless `overrides` name another output. */
async function load(folder: string, input: string, ...overrides: string[]) {
  const config = configIn(folder, `generator: {_target_: datagen.Load, path: ${folder}/${input}}`);
  const warnings: string[] = [];
  const [path] = await run(config, [`output=${folder}/out.csv`, ...overrides], {
    notify: (message) => warnings.push(message),
  });
  return { path, text: () => Deno.readTextFileSync(path), warnings: warnings.join("\n") };
}

Deno.test("text and dates go with their lines, through steps and every table", () =>
  inFolder(async (folder) => {
    configIn(folder, LONG, "in.csv");
    const want = "series,y,unique_id,ds\n0,3.5,b,2024-01-01\n1,1.5,a,2024-01-01\n";
    for (const format of ["csv", "jsonl", "parquet", "arrow"]) {
      await load(folder, "in.csv", `output=${folder}/copy.${format}`);
      const picked = await load(
        folder,
        `copy.${format}`,
        steps("index_select_along_batch,index:[2,0]"),
      );
      assert.deepEqual([picked.text(), picked.warnings], [want, ""], format);
    }
  }));

Deno.test("a column that has no place is named", () =>
  inFolder(async (folder) => {
    configIn(folder, LONG, "in.csv");
    const arrays = await load(folder, "in.csv", `output=${folder}/x.npz`);
    assert.match(arrays.warnings, /npz has no place for the input's "unique_id", "ds"/);
    const summed = await load(folder, "in.csv", steps("sum_along_batch"));
    assert.match(summed.warnings, /"unique_id"[^]*"ds"/);
    const bare = await load(folder, "in.csv", "generator.carry=false", `output=${folder}/x.npy`);
    assert.equal(bare.warnings, "");
  }));

Deno.test("series keep their numbers, and lines get no dates but their own", () =>
  inFolder(async (folder) => {
    const numbered = "series,step,y\n101,0,1.5\n101,1,2.5\n102,0,3.5\n102,1,4.5\n";
    configIn(folder, numbered, "numbered.csv");
    assert.equal((await load(folder, "numbered.csv")).text(), numbered);
    configIn(folder, LONG, "in.csv");
    await assert.rejects(load(folder, "in.csv", "start=2020-01-01"), /"ds"[^]*datagen\.LoadSeries/);
    const nixtla = (input: string) =>
      datagen(
        folder,
        "run",
        "config.yaml",
        `generator.path=${input}`,
        "+preset=nixtla",
        "output=-",
        "format=csv",
      );
    assert.match((await nixtla("in.csv")).stderr, /"ds"[^]*datagen\.LoadSeries/);
    configIn(folder, "series,step,timestamp,y\n0,0,2020-05-01T10:00:00,1\n", "own.csv");
    assert.equal((await nixtla("own.csv")).stdout, "unique_id,ds,y\n0,2020-05-01T10:00:00,1\n");
  }));

Deno.test("datagen's own files keep their ids, labels, times and lengths", () =>
  inFolder(async (folder) => {
    const named = 'columns: {series: {format: "s_{:03d}"}, data: {labels: [a, b, c, d]}}';
    const cases = [
      ['start: "2024-03-30T12:00[Europe/Paris]"', named],
      ["start: 2024-01-01", `transforms: [${LENGTHS}]`],
      ["shard: 1/2", `transforms: [${LENGTHS}]`],
      ["layout: series", `transforms: [${LENGTHS}]`],
    ];
    for (const keys of cases) {
      const text = ["batch_size: 6", "seq_len: 4", `generator: ${DRAWS}`, ...keys].join("\n");
      const config = configIn(folder, text, "own.yaml");
      const [want] = await run(config, [`output=${folder}/want.csv`]);
      const layout = keys[0].startsWith("layout") ? ["layout=series"] : [];
      for (const format of ["parquet", "arrow"]) {
        await run(config, [`output=${folder}/own.${format}`]);
        const got = await load(folder, `own.${format}`, ...layout);
        assert.equal(got.text(), Deno.readTextFileSync(want), `${format} ${keys}`);
      }
    }
  }));

Deno.test("an input is never replaced with less", () =>
  inFolder(async (folder) => {
    const path = configIn(folder, LONG, "in.csv");
    const lesser = [
      ["format=npz"],
      ["generator.carry=false"],
      ["+columns.ds=null"],
      ["dtype=float32"],
      ["batch_size=1", "num_batches=1"],
      [steps("sum_along_batch")],
    ];
    for (const overrides of lesser) {
      await assert.rejects(load(folder, "in.csv", `output=${path}`, ...overrides), /is the input/);
      assert.equal(Deno.readTextFileSync(path), LONG);
    }
    assert.match((await load(folder, "in.csv", `output=${path}`)).text(), /2,3\.5,b,2024-01-01/);
  }));

Deno.test("a manifest holds the reading options and the input's hash", () =>
  inFolder(async (folder) => {
    configIn(folder, "d,y\n03/04/2024,1\n", "in.csv");
    await assert.rejects(load(folder, "in.csv"), /in\.csv:2: column "d"[^]*date_order/);
    const { path, text } = await load(folder, "in.csv", "generator.date_order=dmy");
    assert.equal(text(), "series,y,d\n0,1,2024-04-03\n");
    assert.deepEqual(await verifyFile(path), { path, fault: undefined });
    configIn(folder, "d,y\n05/04/2024,1\n", "in.csv");
    assert.match((await verifyFile(path)).fault!, /its input has changed/);
  }));

Deno.test("a manifest that says nothing of carry is of a run that carried nothing", () =>
  inFolder(async (folder) => {
    configIn(folder, LONG, "in.csv");
    const { path, text } = await load(folder, "in.csv", "generator.carry=false");
    assert.equal(text(), "series,y\n0,1.5\n1,2.5\n2,3.5\n");
    assert.doesNotMatch(Deno.readTextFileSync(`${path}.manifest.json`), /carry/);
    assert.equal((await verifyFile(path)).fault, undefined);
  }));

Deno.test("a folder of datagen's parts loads as the one file does", () =>
  inFolder(async (folder) => {
    const text = `batch_size: 5\nseq_len: 2\ngenerator: ${DRAWS}`;
    const config = configIn(folder, text, "own.yaml");
    const [want] = await run(config, [`output=${folder}/want.csv`]);
    for (const format of ["parquet", "npy", "csv"]) {
      await run(config, [`output=${folder}/${format}`, `format=${format}`, "+launcher.shards=2"]);
      const got = await load(folder, format);
      assert.equal(got.text(), Deno.readTextFileSync(want), format);
      assert.equal((await verifyFile(got.path)).fault, undefined);
    }
  }));
