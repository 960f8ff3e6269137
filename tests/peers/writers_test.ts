import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import type { FormatName } from "../../lib/formats/mod.ts";
import { integerFormat } from "../../lib/formats/table/integer_format.ts";
import { parseCalendar } from "../../lib/time/calendar.ts";
import { encoded, everyDType, type Fields, inFolder, type Options } from "../formats/support.ts";
import { LOADED, LOADED_INDEX, NAMES, RAGGED, RAGGED_INDEX } from "../formats/indexed.ts";
import { sample, words } from "../formats/support.ts";
import { runPython } from "./python.ts";

const SCRIPT = fileURLToPath(import.meta.resolve("./writers.py"));

type File = readonly [name: string, fields: Fields, options?: Options];

/** Writes the files, and returns what the script's function `check` prints about them. */
async function judged(check: string, files: readonly File[]) {
  let printed = "";
  await inFolder(async (folder) => {
    for (const [name, fields, options] of files) {
      const format = name.split(".").at(-1)!.replace("arrows", "arrow") as FormatName;
      Deno.writeFileSync(`${folder}/${name}`, await encoded(format, fields, options));
    }
    printed = await runPython([SCRIPT, check], "", folder);
  });
  return printed.trim();
}

Deno.test("numpy saves the same npy, and reads npz", async () => {
  const fields = everyDType([5, 7, 2]);
  const big = { ...everyDType([9000, 7]), 'é,"<': sample("int8", [9000]) };
  const files: File[] = [
    ...Object.entries(fields).map(([name, data]): File => [`${name}.npy`, { data }]),
    ["small.npz", fields],
    ["stored.npz", big],
    ["deflated.npz", big, { compression: "deflate" }],
  ];
  assert.equal(await judged("arrays", files), "12 npy, 38 arrays");
});

Deno.test("pyarrow and DuckDB find numpy's values in every table", async () => {
  const forms: [string, Options][] = [
    ["snappy.parquet", {}],
    ["zstd.parquet", { compression: "zstd" }],
    ["none.parquet", { compression: "none" }],
    ["none.arrow", {}],
    ["zstd.arrow", { compression: "zstd" }],
    ["none.arrows", { piped: true }],
  ];
  const files: File[] = [];
  for (const masked of [false, true]) {
    const fields = { label: sample("int64", [9], masked), ...everyDType([9, 37, 2], masked) };
    files.push([`${masked}.npz`, fields]);
    for (const layout of ["long", "series"] as const) {
      for (const [name, form] of forms) {
        const options = { ...form, layout, chunkRows: 4, start: "2024-01-31", freq: "ME" };
        files.push([`${masked}-${layout}-${name}`, fields, options]);
      }
    }
  }
  assert.equal(await judged("tables", files), "24 tables");
});

Deno.test("pyarrow and DuckDB read a float32's text back to the same bits", async () => {
  const wide = new Float32Array(words(20000).buffer).filter(Number.isFinite);
  const data = Float32Array.from([...wide, ...[...words(20000)].map((n) => n / 2 ** 30), Infinity]);
  const fields = { data: { dtype: "float32", shape: [data.length], data } } as const;
  assert.equal(await judged("floats", [["x.npy", fields], ["x.csv", fields]]), String(data.length));
});

Deno.test("calendars agree with pandas", async () => {
  const freqs = "250us 5ms s 15min 1h30min 1.5h D 3D B 3B W 2W-WED MS 5ME BMS BME QS QE QS-FEB " +
    "2QE-NOV BQS BQE YS YE YS-JUL 2YE-FEB BYS BYE";
  const starts = ["2024-01-31", "1969-06-01T09:30:00.25", "2023-12-30T23:00+05:30", "2000-02-29"];
  const cases = freqs.split(" ").flatMap((freq) => starts.map((start) => [start, freq]));
  const expected = JSON.parse(await runPython([SCRIPT, "calendars"], JSON.stringify(cases)));
  for (const [i, [start, freq]] of cases.entries()) {
    const { at } = parseCalendar(start, freq);
    const times = Array.from({ length: 30 }, (_, step) => String(at(step)));
    assert.deepEqual(times, expected[i], `${start} ${freq}`);
  }
});

Deno.test("pyarrow, pandas, polars and DuckDB find names, zones and unequal lengths", async () => {
  const files: File[] = [];
  for (const extension of ["jsonl", "parquet", "arrow", "arrows"]) {
    for (const layout of ["long", "series", "gluonts"] as const) {
      const form = { layout, chunkRows: 1, piped: extension === "arrows" };
      const ragged = { ...RAGGED_INDEX, ...form, columns: NAMES };
      files.push([`ragged-${layout}.${extension}`, RAGGED, ragged]);
      files.push([`loaded-${layout}.${extension}`, LOADED, { ...LOADED_INDEX, ...form }]);
    }
  }
  assert.equal(await judged("indexed", files), "18 tables");
});

Deno.test("integers are formatted as Python does it", async () => {
  const specs = "d 03d 5 <5 ^6 *>4 +d =+7 #x #010_b 08,d 07, , _X #o x=6 0>4".split(" ");
  const cases = [...specs, " d"].flatMap((spec) =>
    [0, 7, -42, 1234567].map((value) => [`{{a{:${spec}}b`, value] as const)
  );
  const expected = JSON.parse(await runPython([SCRIPT, "formats"], JSON.stringify(cases)));
  const printed = cases.map(([template, value]) => integerFormat(template).print(BigInt(value)));
  assert.deepEqual(printed, expected);
});
