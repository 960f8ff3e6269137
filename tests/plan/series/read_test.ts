/** Tables as series, and back. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { openSeries } from "../../../lib/formats/series/mod.ts";
import { generate } from "../../../lib/plan/api.ts";
import { toNested } from "../../../lib/tensor/tensor.ts";
import { inFolder } from "../../run/support.ts";
import { seeded } from "../../support.ts";
import { cells, day, FIXTURES, load, longTable, saved, table, written } from "./support.ts";

/** Each is written back as it is, and has this shape. */
const TABLES: Record<string, [string, number[]]> = {
  "a long table": [
    "unique_id,ds,y a,2024-01-01,1.5 a,2024-01-02,2.5 b,2024-01-01,3.5 b,2024-01-02,4.5",
    [2, 2, 1],
  ],
  "a wide table": ["date,HUFL,OT 2016-07-01T00:00:00,1.5,10.5 2016-07-01T01:00:00,2.5,11.5", [
    1,
    2,
    2,
  ]],
  "numbered series and steps": ["series,step,y 101,0,1.5 101,1,2.5 102,0,3.5", [2, 2, 1]],
  "gaps, nulls and starts": [
    "ds,store,y 2024-01-01,a,1.5 2024-01-02,a, 2024-01-05,a,2.5 2024-01-02,b,3.5 2024-01-05,b,0.5",
    [2, 5, 1],
  ],
  "whole numbers beside floats": [
    "id,date,sold,note,price,city 7,2024-01-31,3,x,1.5,Rome 7,2024-02-29,,y,2.5,Rome 9,2024-02-29,-4,,3.5,Oslo",
    [2, 2, 2],
  ],
  "wide whole numbers": ["item_id,t,y 9007199254740993,10,9007199254740993 9007199254740992,10,2", [
    2,
    1,
    1,
  ]],
  "weeks from different days": [
    "unique_id,ds,y a,2024-01-01,1 a,2024-01-08,2 b,2024-01-03,3 b,2024-01-10,4 b,2024-01-17,5",
    [2, 3, 1],
  ],
  "irregular times": [
    "unique_id,ds,y a,2024-01-01T00:00:01,1.5 a,2024-03-08T10:00:00,2.5 b,2024-01-03T05:07:11,3.5",
    [2, 2, 1],
  ],
  "times that are fractions": ["time,y 0.1,1.5 0.25,2.5 0.7,3.5", [1, 3, 1]],
  "years with a gap": ["year,y 1990,1.5 1995,2.5 2005,3.5", [1, 4, 1]],
  "no times": ["name,y a,1.5 a,2.5 b,3.5 b,4.5", [2, 2, 1]],
  "values alone": ["series_a,timestamp_b 1.5,2.5 3.5,4.5", [1, 2, 2]],
  "an id that numbers the lines": [
    "id,date,shop,y 0,2024-01-01,4,7 1,2024-01-02,4,8 2,2024-01-01,5,9 3,2024-01-02,5,6",
    [2, 2, 1],
  ],
  "one series with a note": [
    "date,sky,y 2024-01-01,sun,1.5 2024-01-02,sun,2.5 2024-01-03,rain,3.5",
    [1, 3, 1],
  ],
  "one line": ["date,y 2024-01-01,1.5", [1, 1, 1]],
};

for (const [name, [lines, shape]] of Object.entries(TABLES)) {
  Deno.test(`LoadSeries gives back ${name}`, () =>
    inFolder(async (folder) => {
      const generator = saved(folder, table(lines));
      assert.deepEqual((await generate(generator)).data.shape, shape);
      const { text, warnings } = await written(folder, { generator });
      assert.equal(text, table(lines));
      assert.equal(warnings, "");
      for (const output of ["mid.parquet", "mid.arrow"]) {
        const { path } = await written(folder, { generator }, [], output);
        assert.equal((await written(folder, { generator: load(path) })).text, text);
      }
    }));
}

Deno.test("lines in any order give the series of the sorted file", () =>
  inFolder(async (folder) => {
    const random = seeded(3);
    const [header, ...all] = longTable([30, 1, 17, 25], (i, step) => 100 * i + step + 0.5).trim()
      .split("\n");
    const lines = all.filter(() => random() < 0.8);
    const keys = new Map(lines.map((line) => [line, random()]));
    for (
      const order of [
        lines.toReversed(),
        lines.toSorted((a, b) => keys.get(a)! - keys.get(b)!),
      ]
    ) {
      const { text } = await written(folder, {
        generator: saved(folder, [header, ...order].join("\n")),
      });
      const ids = [...new Set(order.map((line) => line.slice(0, 2)))];
      const wanted = ids.flatMap((id) => lines.filter((line) => line.startsWith(id)));
      assert.equal(text, table([header, ...wanted].join(" ")));
    }
  }));

Deno.test("a gap is a missing step, and a series starts at its first line", () =>
  inFolder(async (folder) => {
    const { data } = await generate(saved(folder, table(TABLES["gaps, nulls and starts"][0])));
    const rows = (toNested(data) as number[][][]).map((row) => row.flat());
    assert.deepEqual(rows, [[1.5, null, null, null, 2.5], [3.5, null, null, 0.5, null]]);
  }));

Deno.test("the frequency is inferred", () =>
  inFolder(async (folder) => {
    const frequencies = {
      "ME": "2024-01-31 2024-02-29 2024-04-30",
      "B": "2024-01-04 2024-01-05 2024-01-08",
      "15min": "2024-01-01T00:00 2024-01-01T00:15 2024-01-01T01:00",
      "MS": "1949-01 1949-02 1949-03",
    };
    for (const [freq, times] of Object.entries(frequencies)) {
      const file = await openSeries(
        saved(folder, table(`date,y ${times.replaceAll(" ", ",1 ")},1`)).path,
      );
      file.close();
      assert.equal((file.axis.calendar as { freq: string }).freq, freq);
    }
  }));

Deno.test("columns can be named, and several can be the id", () =>
  inFolder(async (folder) => {
    const lines = table(
      "shop,item,made,sold,y,z a,x,2024-01-01,2024-02-01,1,5 a,y,2024-01-01,2024-02-01,2,6 a,y,2024-01-01,2024-02-02,3,7",
    );
    await assert.rejects(
      generate(saved(folder, lines)),
      /generator.time: is needed, as it could be any of made, sold/,
    );
    const generator = saved(folder, lines, { id: ["shop", "item"], time: "sold", values: "z" });
    assert.deepEqual(toNested((await generate(generator)).data), [[[5], [null]], [[6], [7]]]);
    assert.equal((await written(folder, { generator })).text, lines);
    await assert.rejects(
      generate({ ...generator, values: "zz" }),
      /values: the file has no column "zz"\s+did you mean z/,
    );
    await assert.rejects(generate({ ...generator, values: "made" }), /"made" holds times/);
  }));

Deno.test("a repeated time, or a line with no time or id, is refused with its line", () =>
  inFolder(async (folder) => {
    const faults = {
      "a,2024-01-02,3":
        /in.csv:5: series "a" repeats the time 2024-01-02, which it first has on line 3/,
      "b,2024-01-01,3": /in.csv:5: series "b" repeats the time 2024-01-01/,
      "b,,3": /in.csv:5: column "ds" has no time/,
      ",2024-01-03,3": /in.csv:5: column "unique_id" has no id/,
      "b,2024-01-03,oops": /in.csv:5/,
    };
    for (const [line, message] of Object.entries(faults)) {
      const lines = table(`unique_id,ds,y a,${day(0)},1 a,${day(1)},2 b,${day(0)},2 ${line}`);
      await assert.rejects(generate(saved(folder, lines)), message);
    }
  }));

Deno.test("GluonTS's and pandas' files are read", () =>
  inFolder(async (folder) => {
    const generator = load(join(FIXTURES, "gl_ragged.json"));
    const { text, warnings } = await written(folder, { generator, freq: "h" });
    assert.equal(warnings, "");
    assert.deepEqual(cells(text, "item_id"), ["a", "a", "a", "b", "b"]);
    assert.deepEqual(cells(text, "target"), ["1.5", "2.5", "3.5", "4.5", "5.5"]);
    assert.deepEqual(cells(text, "feat_static_cat"), ["0", "0", "0", "1", "1"]);
    assert.equal(cells(text, "timestamp")[4], "2024-01-01T01:00:00");
    assert.match((await written(folder, { generator })).warnings, /no frequency/);

    const multi = await generate(load(join(FIXTURES, "gl_multi.arrow")), { freq: "D" });
    assert.deepEqual([multi.data.shape[0], multi.data.shape[2]], [2, 2]);
    const ragged = await openSeries(join(FIXTURES, "pd_ragged.parquet"));
    ragged.close();
    assert.equal(new Set(ragged.axis.lengths).size, 2);
  }));

Deno.test("lists of features, of times and of covariates follow their steps", () =>
  inFolder(async (folder) => {
    const json = (...records: object[]) => records.map((x) => JSON.stringify(x)).join("\n");
    const gluonts = json(
      {
        start: "2024-01",
        freq: "MS",
        target: [[1, 2, 3], [4, null, 6]],
        feat_dynamic_real: [[7, 8, 9]],
      },
      { start: "2024-03", freq: "MS", target: [[1], [2]], feat_dynamic_real: [[3, 4]] },
    );
    const first = await written(folder, { generator: saved(folder, gluonts, {}, "in.jsonl") });
    assert.deepEqual(cells(first.text, "target_1"), ["4", "", "6", "2"]);
    assert.deepEqual(cells(first.text, "feat_dynamic_real"), ["7", "8", "9", "3"]);
    assert.deepEqual(cells(first.text, "timestamp").map((x) => x.slice(5, 7)), [
      "01",
      "02",
      "03",
      "03",
    ]);
    assert.match(first.warnings, /"feat_dynamic_real" is cut/);

    const hub = json({ id: "x", timestamp: [day(0), day(1), day(3)], load: [1.5, 2.5, 3.5] });
    const { text } = await written(folder, { generator: saved(folder, hub, {}, "in.jsonl") });
    assert.equal(text, table(`id,timestamp,load x,${day(0)},1.5 x,${day(1)},2.5 x,${day(3)},3.5`));
  }));

Deno.test("numbers that may be dates are warned of, and read as dates if types says so", () =>
  inFolder(async (folder) => {
    const generator = saved(folder, table("date,y 20240131,1.5 20240201,2.5"));
    const { path, warnings } = await written(folder, { generator }, [], "mid.parquet");
    assert.match(warnings, /add types: \{date: time\}/);
    for (const file of [generator.path, path]) {
      const { text } = await written(folder, {
        generator: load(file, { types: { date: "time" } }),
      });
      assert.equal(text, table("date,y 2024-01-31,1.5 2024-02-01,2.5"));
    }
  }));

Deno.test("pandas' index is kept where it has dates, and left out where it counts the lines", () =>
  inFolder(async (folder) => {
    const back = async (lines: string) =>
      (await written(folder, { generator: saved(folder, table(lines)) })).text;
    assert.equal(
      await back(`,y ${day(0)},1.5 ${day(1)},2.5`),
      table(`index,y ${day(0)},1.5 ${day(1)},2.5`),
    );
    assert.equal(await back(",y 0,1.5 1,2.5"), table("y 1.5 2.5"));
    assert.equal(await back("y,__index_level_0__ 1.5,7 2.5,3"), table("y 1.5 2.5"));
  }));
