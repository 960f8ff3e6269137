import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { inFolder } from "../../run/support.ts";
import { cells, load, saved, table, written } from "./support.ts";

const GAPPED = table(`id,ds,y a,2024-01-01,4.5 a,2024-01-02,3.5 a,2024-01-04,2.5 a,2024-01-05,1.5
  b,2024-01-02,8.5 b,2024-01-04,7.5`);
const formula = (text: string) => ({
  _target_: "datagen.transformer.Formula",
  fields: { data: text },
});
const step = (name: string, more = {}) => ({ _target_: `batchtensor.tensor.${name}`, ...more });
const whole = (path: string) => ({ _target_: "datagen.Load", path });
const NEW_YEAR = { _target_: "datagen.Holidays", country: "US" };

Deno.test("steps see a gap as a missing step, and move no value into one", () =>
  inFolder(async (folder) => {
    const generator = saved(folder, GAPPED);
    const lagged = ["", "4.5", "", "2.5", "", ""];
    const cases: [object[], string[]][] = [
      [[formula("lag(data, 1)")], lagged],
      [[step("slice_along_batch"), formula("lag(data, 1)")], lagged],
      [[step("sort_along_seq"), { ...formula("lag(data, 1)"), keys: ["data"] }], [
        "",
        "1.5",
        "",
        "3.5",
        "",
        "",
      ]],
      [[step("slice_along_seq", { start: -2 })], ["2.5", "1.5", "7.5"]],
      [[step("permute_along_seq", { permutation: [4, 3, 2, 1, 0] })], [
        "1.5",
        "2.5",
        "3.5",
        "4.5",
        "7.5",
        "8.5",
      ]],
    ];
    for (const [transforms, want] of cases) {
      const { text } = await written(folder, { generator, transforms });
      assert.deepEqual(cells(text, "y"), want, JSON.stringify(transforms));
    }
  }));

Deno.test("several offsets are warned of, and a zone keeps local days", () =>
  inFolder(async (folder) => {
    const days = table(`ds,y 2024-03-30T00:00+01:00,1 2024-03-31T00:00+01:00,2
      2024-04-01T00:00+02:00,3`);
    const transforms = [formula("hour")];
    const inUtc = await written(folder, { generator: saved(folder, days), transforms });
    assert.match(inUtc.warnings, /"ds" have several offsets[^]*zone: /);
    const generator = saved(folder, days, { zone: "Europe/Berlin" });
    const local = await written(folder, {
      generator: { _target_: "datagen.Formula", fields: { y: generator, at: "hour" } },
    });
    assert.deepEqual([cells(local.text, "at").map(Number), local.warnings], [[0, 0, 0], ""]);
    const mixed = saved(folder, days.replace("+02:00", ""));
    await assert.rejects(written(folder, { generator: mixed }), /with and without an offset/);
  }));

Deno.test("Load keeps the names, types and dates of a file that LoadSeries wrote", () =>
  inFolder(async (folder) => {
    const wide = table("day,load,units 2024-01-01,1.5,3 2024-01-02,2.5,4");
    for (const text of [wide, GAPPED]) {
      const { path } = await written(folder, { generator: saved(folder, text) }, [], "a.parquet");
      assert.equal((await written(folder, { generator: whole(path) })).text, text);
    }
    const generator = whole(`${folder}/a.parquet`);
    const { text } = await written(folder, {
      generator,
      transforms: [formula("data * 0 + weekday")],
    });
    assert.deepEqual(cells(text, "y").map(Number), [0, 1, 3, 4, 1, 3]);
  }));

Deno.test("a step after Load reads no calendar but the file's", () =>
  inFolder(async (folder) => {
    const { path } = saved(folder, GAPPED);
    const own = await written(folder, { generator: load(path) }, [], "a.parquet");
    const lists = await written(folder, { generator: load(path) }, ["layout=series"], "b.parquet");
    const added = { _target_: "datagen.transformer.Formula", fields: { holiday: NEW_YEAR } };
    const cases = [[own.path, added], [lists.path, added], [lists.path, formula("weekday")]];
    for (const [input, given] of cases) {
      const config = { generator: whole(input as string), transforms: [given] };
      await assert.rejects(written(folder, config), /datagen\.LoadSeries/);
    }
  }));

Deno.test("a file of the layout gluonts keeps its calendar", () =>
  inFolder(async (folder) => {
    const generator = { _target_: "startorch.sequence.RandNormal" };
    const config = { generator, batch_size: 2, seq_len: 2, start: "2024-05-01", freq: "h" };
    const want = cells((await written(folder, config)).text, "timestamp");
    const { path } = await written(folder, config, ["layout=gluonts"], "a.parquet");
    for (const target of [whole, load]) {
      const { text, warnings } = await written(folder, { generator: target(path) });
      assert.deepEqual([cells(text, "timestamp"), warnings], [want, ""]);
    }

    // Series that start later keep their own starts, and LoadSeries still knows the frequency.
    const transforms = [{ _target_: "datagen.transformer.Lengths", length: 1, align: "end" }];
    const late = await written(folder, { ...config, transforms }, ["layout=gluonts"], "b.parquet");
    for (const [target, column] of [[whole, "start"], [load, "timestamp"]] as const) {
      const { text, warnings } = await written(folder, { generator: target(late.path) });
      assert.deepEqual([cells(text, column), warnings], [[want[1], want[3]], ""]);
    }

    const moved = Deno.readFileSync(path);
    const at = Buffer.from(moved).lastIndexOf('"start":"2024-05-01"');
    moved.set(Buffer.from('"start":"2024-05-02"'), at);
    Deno.writeFileSync(path, moved);
    await assert.rejects(written(folder, { generator: whole(path) }), /has other times than/);
  }));

Deno.test("reading the calendar at numbered times is warned of", () =>
  inFolder(async (folder) => {
    const years = table("year,y 2001,1.5 2002,2.5");
    const transforms = [formula("data * 0 + year")];
    const numbered = await written(folder, { generator: saved(folder, years), transforms });
    assert.match(numbered.warnings, /"year" holds mere numbers[^]*types: {year: time}/);
    const generator = saved(folder, years, { types: { year: "time" } });
    const { text, warnings } = await written(folder, { generator, transforms });
    assert.deepEqual([cells(text, "y").map(Number), warnings], [[2001, 2002], ""]);
  }));

Deno.test("numbered stores that share no date are still series of their own", () =>
  inFolder(async (folder) => {
    const stores = table("store,ds,y 1,2024-01-01,5 1,2024-01-02,6 2,2024-01-03,7 2,2024-01-04,8");
    const config = { generator: saved(folder, stores), transforms: [formula("lag(data, 1, 0)")] };
    assert.deepEqual(cells((await written(folder, config)).text, "y").map(Number), [0, 5, 0, 7]);
  }));
