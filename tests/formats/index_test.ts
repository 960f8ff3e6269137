import assert from "node:assert/strict";
import { integerFormat } from "../../lib/formats/table/integer_format.ts";
import { fromNested, toNested } from "../../lib/tensor/tensor.ts";
import { indexed, integers, LOADED, LOADED_INDEX, NAMES, RAGGED, RAGGED_INDEX } from "./indexed.ts";
import { readAll, withFile } from "./read/support.ts";
import { encoded, type Fields, type Options, sample, text } from "./support.ts";

const calendar = { kind: "range", start: "2024-01-01" } as const;

async function lines(fields: Fields, options: Options, format: "csv" | "jsonl" = "csv") {
  return (await text(format, fields, options)).replaceAll("T00:00:00", "").trimEnd().split("\n");
}

Deno.test("absent steps have no lines, and names and offsets are printed", async () => {
  assert.deepEqual(await lines(RAGGED, { ...RAGGED_INDEX, columns: NAMES }), [
    "store,step,timestamp,y,kind_0,kind_1",
    `s00,1,2024-03-31T03:00:00+02:00,1.0,low,"'=é,"""`,
    `s00,2,2024-03-31T04:00:00+02:00,2.0,"'=é,""","'=é,"""`,
    "s02,0,2024-03-31T01:00:00+01:00,3.0,high,low",
    "s02,1,2024-03-31T03:00:00+02:00,,low,",
    `s02,2,2024-03-31T04:00:00+02:00,5.0,"'=é,""",high`,
  ]);
});

Deno.test("a list is shorter, and starts at its series' first time", async () => {
  const rows = await lines(RAGGED, { ...RAGGED_INDEX, layout: "gluonts" }, "jsonl");
  assert.deepEqual(rows.map((row) => Object.values(JSON.parse(row)).slice(1)), [
    ["2024-03-31T03:00:00+02:00", [1, 2], [[0, 1], [1, 1]]],
    ["2024-03-31T01:00:00+01:00", [], [[], []]],
    ["2024-03-31T01:00:00+01:00", [3, null, 5], [[2, 0, 1], [0, null, 2]]],
  ]);
});

Deno.test("a field with other times has a column for them", async () => {
  const fields = { past: integers([[1, 2]]), future: integers([[3, 4]]), last: integers([4]) };
  const timelines = [
    { fields: ["past"], shape: [2], places: [-1, 0], columns: [] },
    { fields: ["future"], shape: [2], places: [1, 2], columns: [] },
    { fields: ["last"], shape: [], places: [2], columns: [] },
  ];
  const options = indexed({ calendar, timelines });
  assert.deepEqual(await lines(fields, options), [
    "series,step,timestamp,past,future_timestamp,future,last_timestamp,last",
    "0,0,2023-12-31,1,2024-01-02,3,2024-01-03,4",
    "0,1,2024-01-01,2,2024-01-03,4,2024-01-03,4",
  ]);
  const alone = await lines(fields, { ...options, columns: [["past", null], ["last", null]] });
  assert.deepEqual(alone.slice(0, 2), ["series,step,timestamp,future", "0,0,2024-01-02,3"]);
  const columns = [["future_timestamp", "then"]] as const;
  assert.deepEqual(await lines(fields, { ...options, layout: "series", columns }), [
    "series,timestamp,past,then,future,last",
    '0,2023-12-31,"[1,2]",2024-01-02,"[3,4]",4',
  ]);
});

Deno.test("a loaded file's ids, names and other columns are written", async () => {
  assert.deepEqual((await lines(LOADED, LOADED_INDEX)).slice(0, 5), [
    "shop,day,y,size,opened,price",
    "a,1970-01-01,1.0,L,1969-12-31,0.5",
    "a,1970-01-02,2.0,L,1969-12-31,",
    "c,1970-01-02,3.0,,1970-01-01,1.5",
    "c,1970-01-04,4.0,,1970-01-01,2.5",
  ]);
  const columns = [["series", "id"], ["day", "ds"], ["step", "i"], ["size", null], [
    "price",
    "p",
  ]] as const;
  assert.equal((await lines(LOADED, { ...LOADED_INDEX, columns }))[0], "id,i,ds,y,opened,p");
});

Deno.test("GluonTS's features share a column, and a static one must not change", async () => {
  const fields = {
    price: fromNested([[0.5, 1.5]]),
    promo: fromNested([[true, false]]),
    region: integers([[2, 2]]),
    size: integers([7]),
  };
  const named = (...names: string[]): Options => ({
    layout: "gluonts",
    columns: Object.keys(fields).map((field, i) => [field, `feat_${names[i]}`]),
  });
  assert.deepEqual(
    await lines(fields, named("dynamic_real", "dynamic_real", "static_cat", "static_cat"), "jsonl"),
    ['{"series":0,"feat_dynamic_real":[[0.5,1.5],[1.0,0.0]],"feat_static_cat":[2,7]}'],
  );
  await assert.rejects(lines(fields, named("static_real", "a", "b", "c")), /price: changes within/);
  await assert.rejects(lines(fields, named("a", "b", "c", "dynamic_cat")), /size: has no steps/);
});

Deno.test("a code that has no text is an error in every format", async () => {
  const cases = [
    [integers([0, 2]), { labels: ["a", "b"] }, /columns\.x\.labels: the code 2 has no label/],
    [integers([-1]), { labels: ["a"] }, /the code -1 has no label/],
    [fromNested([0.5]), { labels: ["a"] }, /the code 0.5 has no label/],
    [fromNested([0.5]), { format: "{}" }, /columns\.x\.format: 0.5 is not a whole number/],
    [integers([0]), { labels: ["a", "a"] }, /has "a" twice/],
    [integers([0]), { format: "x" }, /columns\.x\.format: "x" needs exactly one \{\}/],
    [integers([0]), { format: "{:0<3}" }, /two integers the same text/],
  ] as const;
  for (const format of ["csv", "parquet", "arrow"] as const) {
    for (const [x, style, message] of cases) {
      await assert.rejects(encoded(format, { x }, { columns: [["x", style]] }), message);
    }
  }
});

Deno.test("a format's text gives back its integer, and no other text does", () => {
  for (const template of ["{}", "1{:03d}2", "{{{:+08,d}}}", "{:#06x}", "{:*^9_b}", "-{: 5o}"]) {
    const { print, parse } = integerFormat(template);
    for (const value of [0n, 7n, -11n, 123456n, 2n ** 63n]) {
      assert.equal(parse(print(value)), value);
    }
    assert.equal(parse("other"), undefined);
  }
});

Deno.test("Parquet and Arrow give back codes, masks and the order of axes", async () => {
  const stacked = {
    a: sample("float32", [3, 4, 2]),
    b: sample("int8", [3, 4]),
    c: sample("int8", [3, 2]),
  };
  const withLabel = { y: fromNested([[[null], [1], [2]]]), label: fromNested([true]) };
  const cases: [Fields, Options][] = [
    ...(["long", "series", "gluonts"] as const).map((layout): [Fields, Options] => [
      RAGGED,
      { ...RAGGED_INDEX, layout, columns: NAMES },
    ]),
    [RAGGED, { ...RAGGED_INDEX, columns: [["step", null], ["kind", { format: "k{}" }]] }],
    [withLabel, { ...RAGGED_INDEX, columns: [["label", { labels: ["no", "yes"] }]] }],
    [stacked, {
      layout: "gluonts",
      columns: [["a", "target"], ["b", "target"], ["c", "feat_static_cat"]],
    }],
    [LOADED, LOADED_INDEX],
  ];
  const plain = (fields: Fields) =>
    Object.entries(fields).map(([name, tensor]) => [name, tensor.dtype, toNested(tensor)]);
  for (const format of ["parquet", "arrow"] as const) {
    for (const [fields, options] of cases) {
      for (const chunkRows of [1, 3]) {
        const bytes = await encoded(format, fields, { ...options, chunkRows });
        const { tensors } = await withFile("table", bytes, (path) => readAll(path));
        assert.deepEqual(plain(tensors), plain(fields), `${format} ${options.layout}`);
      }
    }
  }
});
