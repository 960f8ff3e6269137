import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { dirname, join } from "node:path";
import { gzipSync, zstdCompressSync } from "node:zlib";
import { openTable, type ReadOptions } from "../../../lib/formats/read/mod.ts";
import { codesOf } from "../../../lib/formats/read/text/block.ts";
import { quickNumber } from "../../../lib/formats/read/text/numbers.ts";
import { inFolder } from "../../cli/support.ts";
import { columnsIn, throughPipe, withFile } from "./support.ts";

const CLEAN = "id,ds,y\nCafé,2024-01-03,1210.5\nb,2024-01-15,\nb,2024-02-01,-2.25\n";
const COLUMNS = {
  id: "text: Café|b|b",
  ds: "time: 2024-01-03|2024-01-15|2024-02-01",
  y: "float64: 1210.5|_|-2.25",
};
const RECORDS = [["Café", "01-03", 1210.5], ["b", "01-15", null], ["b", "02-01", -2.25]]
  .map(([id, day, y]) => ({ id, ds: `2024-${day}`, y }));

const read = (content: string | Uint8Array, options?: ReadOptions) =>
  withFile("table", content, (path) => columnsIn(path, options));
const dated = (spelling: string) => CLEAN.replace(/(\d{4})-(\d\d)-(\d\d)/g, spelling);
const european = CLEAN.replaceAll(",", ";").replaceAll(".", ",");
const halves = [CLEAN.slice(0, 20), CLEAN.slice(20)];

const SAVED: Record<string, string | Uint8Array> = {
  tabs: CLEAN.replaceAll(",", "\t"),
  bars: CLEAN.replaceAll(",", "|"),
  "decimal commas": european,
  "points for thousands": european.replace("1210", "1.210"),
  "commas for thousands": CLEAN.replace("1210.5", '"1,210.5"'),
  "a declared delimiter": `sep=;\n${european}`,
  "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
  "UTF-16 with no mark": Buffer.from(CLEAN, "utf16le").swap16(),
  "a code page": Buffer.from(CLEAN, "latin1"),
  CR: CLEAN.replaceAll("\n", "\r"),
  "no last line end": CLEAN.trim(),
  "blank lines": `\n${CLEAN.replaceAll("\n", "\r\n\r\n")},,\n`,
  title: `Sales, by store\n\n${CLEAN}`,
  "a spreadsheet's title": `Sales,,\n,,\n${CLEAN}`,
  comments: `# made by hand\n# in 2024\n${CLEAN}`,
  padding: CLEAN.replaceAll(",", " , "),
  quotes: CLEAN.replace(/[^,\n]+/g, '"$&"'),
  "a last delimiter": CLEAN.replaceAll("\n", ",\n"),
  "pandas' word": CLEAN.replace("15,", "15,<NA>"),
  "Excel's word": CLEAN.replace("15,", "15,#N/A"),
  "pandas' index": CLEAN.trim().split("\n").map((line, i) => `${i ? i - 1 : ""},${line}`).join(
    "\n",
  ),
  "day first": dated("$3/$2/$1"),
  "month first": dated("$2/$3/24"),
  "dates with points": dated("$3.$2.$1"),
  "named months": dated("$3-$2-$1").replaceAll("-01-", " Jan ").replace("-02-", " February "),
  "a JSON array": JSON.stringify(RECORDS, null, 2),
  "JSON Lines": RECORDS.map((record) => JSON.stringify(record)).join("\r\n"),
  "gzip, in two members": Buffer.concat(halves.map((half) => gzipSync(half))),
  "zstd, in two frames": Buffer.concat(halves.map((half) => zstdCompressSync(half))),
};

Deno.test("a table reads the same however it was saved", async () => {
  for (const [name, content] of Object.entries({ CLEAN, ...SAVED })) {
    assert.deepEqual(await read(content).catch(String), COLUMNS, name);
  }
  const piped = (path: string) => throughPipe(path, columnsIn);
  assert.deepEqual(await withFile("x", gzipSync(CLEAN), piped), COLUMNS);
});

Deno.test("a header is told from data, and a delimiter from a space or a decimal comma", async () => {
  const bare = { column_1: "float64: 1.5|3", column_2: "int64: 2|4" };
  assert.deepEqual(await read("1.5e+00,2\n3,4\n"), bare);
  assert.deepEqual(await read("  1.5   2 \n  3.0   4\n"), bare);
  assert.deepEqual(Object.keys(await read("# t y\n1 2\n3 4\n")), ["t", "y"]);
  assert.deepEqual(Object.keys(await read("0,1\n1.5,2.5\n")), ["0", "1"]);
  assert.deepEqual(Object.keys(await read("land,2020,2021\nx,1,2\n")), ["2020", "2021", "land"]);
  assert.deepEqual(await read("5,7\n1,2\n", { header: true }), { 5: "int64: 1", 7: "int64: 2" });
  assert.deepEqual(await read("y\n1,5\n2,25\n"), { y: "float64: 1.5|2.25" });
  assert.deepEqual(await read("unit price\n1\n2\n"), { "unit price": "int64: 1|2" });
  assert.deepEqual(await read("a b\n2024-01-01 10:00\n"), { "a b": "time: 2024-01-01T10:00:00" });
});

Deno.test("what a number or a null would spoil stays text", async () => {
  assert.deepEqual(await read("zip,land,host,y\n01234,NA,10.100.100.100,1\n99999,DE,,2\n"), {
    zip: "text: 01234|99999",
    land: "text: NA|DE",
    host: "text: 10.100.100.100|_",
    y: "int64: 1|2",
  });
});

Deno.test("times keep their fractions and offsets", async () => {
  const text = "a,b\n2024-01-01T00:00:00.25+01:00,1/31/2024 1:05 PM\n,1/1/1969 12:00 AM\n";
  assert.deepEqual(await read(text), {
    a: "time: 2023-12-31T23:00:00.25Z|_",
    b: "time: 2024-01-31T13:05:00|1969-01-01T00:00:00",
  });
  const counted = await read("t\n1704067200000\n20240102\n45294\n2024Q2\n", {
    types: { t: "time" },
  });
  assert.equal(
    counted.t.replaceAll("T00:00:00", ""),
    "time: 2024-01-01|2024-01-02|2024-01-03|2024-04-01",
  );
});

Deno.test("what can be read in two ways names its line, its column and what settles it", async () => {
  const cases: [string, RegExp, ReadOptions, string][] = [
    ["03/04/2024", /:2: column "v".*\n.*date_order/, { date_order: "mdy" }, "time: 2024-03-04"],
    ["1\nx,oops\nx,2", /:3: column "v".*\n.*missing/, { missing: ["oops"] }, "int64: 1|_|2"],
    ["1\nx,A7\nx,2", /:3: column "v".*\n.*types\.v/, { types: { v: "text" } }, "text: 1|A7|2"],
    ['"1,210"', /:2: column "v".*\n.*decimal/, { decimal: "," }, "float64: 1.21"],
    ['"1,210"', /:2: column "v".*\n.*decimal/, { decimal: "." }, "int64: 1210"],
  ];
  for (const [cells, message, options, settled] of cases) {
    await assert.rejects(read(`k,v\nx,${cells}\n`), message);
    assert.equal((await read(`k,v\nx,${cells}\n`, options)).v, settled);
  }
  await assert.rejects(read(CLEAN, { types: { idd: "text" } }), /did you mean id\?/);
  await assert.rejects(
    read(Buffer.concat([Buffer.from(CLEAN), Buffer.of(0xe9, 10)])),
    /:5:.*\n.*encoding/,
  );
  assert.deepEqual(await read(Buffer.of(97, 10, 0xe4), { encoding: "cp1251" }), { a: "text: д" });
  await assert.rejects(read('{"y":{"0":1.5,"1":2.5}}'), /orient="records"/);
  for (const packed of [gzipSync(CLEAN), zstdCompressSync(CLEAN)]) {
    await assert.rejects(read(packed.subarray(0, -9)), /truncated/);
  }
});

Deno.test("ragged and nested lists are padded, and a null is told from an end", async () => {
  const text = '{"a": [1, null], "b": [["x"], ["y", "z"]]}\n{"a": [], "b": [["x"]]}';
  assert.deepEqual(await read(text), { a: "int64: 1|_|~|~", b: "text: x|~|y|z|x|~|~|~" });
});

Deno.test("records that cross pieces keep their values and their lines", async () => {
  const notes = Array.from({ length: 30_000 }, (_, i) => i % 7000 ? `é${i % 9}` : 'a "b",\nc');
  const values = notes.map((_, i) => i % 11 ? i / 7e7 : "");
  const quoted = (note: string) => note.length > 2 ? `"${note.replaceAll('"', '""')}"` : note;
  const lines = notes.map((note, i) =>
    `${quoted(note)},${values[i]},${i - 9},2024-01-0${1 + i % 9}`
  );
  await withFile("t.csv", `note,y,n,ds\n${lines.join("\n")}`, async (path) => {
    assert.deepEqual(await columnsIn(path), {
      note: `text: ${notes.join("|")}`,
      y: `float64: ${values.map((value) => value === "" ? "_" : value).join("|")}`,
      n: `int64: ${notes.map((_, i) => i - 9).join("|")}`,
      ds: `time: ${notes.map((_, i) => `2024-01-0${1 + i % 9}`).join("|")}`,
    });
    const table = await openTable(path);
    assert.equal((await table.locate(29_999)).line, 30_006);
    table.close();
  });
});

Deno.test("a late cell changes its column's type", async () => {
  const start = `a,b,c,d\n${"1,2,2024-01-01,x\n".repeat(20_000)}`;
  const { a, b, c, d } = await read(`${start}1.5,9007199254740993,2024-01-01 00:00:00.5,7\n`);
  assert.match(a, /^float64: 1\|.*\|1\.5$/);
  assert.match(b, /^int64: 2\|.*\|9007199254740993$/);
  assert.match(c, /^time: 2024-01-01T00:00:00\|.*:00\.5$/);
  assert.match(d, /^text: x\|.*\|7$/);
});

Deno.test("numbers are rounded as the language rounds them", () => {
  let state = 1;
  const random = (below: number) => (state = state * 48271 % 2147483647) % below;
  let quick = 0;
  for (let trial = 0; trial < 20_000; trial++) {
    const digits = Array.from({ length: 1 + random(20) }, () => random(10)).join("");
    const point = 1 + random(digits.length);
    const text = `${trial % 2 ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`;
    const value = quickNumber(codesOf(text), 0, text.length, 46);
    if (Number.isNaN(value)) continue;
    assert.equal(value, Number(text), text);
    quick += 1;
  }
  assert.ok(quick > 17_000);
});

Deno.test("a folder is one table, with Hive's keys as columns", () =>
  inFolder(async (folder) => {
    const files = {
      "store=a%2Fb/day=2024-01-01/part-10.csv": "y,note\n3.5,q\n",
      "store=a%2Fb/day=2024-01-01/part-2.csv": "note,y\np,1\nq,2\n",
      "store=c/day=__HIVE_DEFAULT_PARTITION__/part-0.csv": "y\n4\n",
      "store=c/.part-0.csv": "y\n5\n",
      "_temporary/part-0.csv": "y\n6\n",
      "README.md": "Sales",
    };
    for (const [name, text] of Object.entries(files)) {
      Deno.mkdirSync(dirname(join(folder, name)), { recursive: true });
      Deno.writeTextFileSync(join(folder, name), text);
    }
    assert.deepEqual(await columnsIn(folder), {
      note: "text: p|q|q|_",
      y: "float64: 1|2|3.5|4",
      store: "text: a/b|a/b|a/b|c",
      day: "time: 2024-01-01|2024-01-01|2024-01-01|_",
    });
    const table = await openTable(folder);
    assert.deepEqual(await table.locate(2), { file: join(folder, Object.keys(files)[0]), line: 2 });
    table.close();
  }));
