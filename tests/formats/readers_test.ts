import assert from "node:assert/strict";
import { DuckDBInstance } from "@duckdb/node-api";
import { tableFromIPC } from "@uwdata/flechette";
import type { FormatName } from "../../lib/formats/mod.ts";
import { fromValues, type Nested, toNested } from "../../lib/tensor/tensor.ts";
import { encoded, everyDType, type Fields, inFolder, type Options } from "./support.ts";
import { sample, words } from "./support.ts";

/** What DuckDB answers to `sql`, in which FILE stands for the written file. */
async function query(format: FormatName, fields: Fields, options: Options, sql = "from FILE") {
  let answer: Record<string, unknown[]> = {};
  await inFolder(async (folder) => {
    const path = `${folder}/x.${format}`;
    Deno.writeFileSync(path, await encoded(format, fields, options));
    const database = await DuckDBInstance.create(":memory:", {
      threads: "1",
      autoinstall_known_extensions: "false",
    });
    const connection = await database.connect();
    answer = (await connection.runAndReadAll(sql.replace("FILE", `'${path}'`)))
      .getColumnsObjectJS();
    connection.closeSync();
    database.closeSync();
  });
  return answer;
}

/** Readers differ in which integers they give as BigInts. */
function plain(value: unknown): unknown {
  if (value !== null && typeof value === "object") return Array.from(value as unknown[], plain);
  return typeof value === "bigint" ? Number(value) : value;
}

function assertLong(columns: Record<string, unknown>, fields: Fields) {
  const [rows, steps] = Object.values(fields)[0].shape;
  const length = rows * steps;
  assert.deepEqual(plain(columns.series), Array.from({ length }, (_, i) => Math.floor(i / steps)));
  assert.deepEqual(plain(columns.step), Array.from({ length }, (_, i) => i % steps));
  for (const [name, tensor] of Object.entries(fields)) {
    const cells = (toNested(tensor) as Nested[][][]).flat();
    for (const i of [0, 1]) {
      assert.deepEqual(plain(columns[`${name}_${i}`]), plain(cells.map((cell) => cell[i])), name);
    }
  }
}

function assertSeries(columns: Record<string, unknown>, fields: Fields) {
  for (const [name, tensor] of Object.entries(fields)) {
    assert.deepEqual(plain(columns[name]), plain(toNested(tensor)), name);
  }
}

Deno.test("DuckDB reads every dtype in both layouts and every codec", async () => {
  for (
    const [compression, masked] of [["snappy", true], ["zstd", false], ["none", true]] as const
  ) {
    const fields = everyDType([9, 37, 2], masked);
    const options = { compression, chunkRows: 4 };
    assertLong(await query("parquet", fields, options), fields);
    assertSeries(await query("parquet", fields, { ...options, layout: "series" }), fields);
  }
});

Deno.test("DuckDB reads the text formats", async () => {
  const fields = everyDType([3, 40, 2], true);
  assertLong(await query("csv", fields, {}), fields);
  assertLong(await query("jsonl", fields, {}), fields);
  assertSeries(await query("jsonl", fields, { layout: "series" }), fields);
});

Deno.test("Snappy keeps noise and repeats apart, over several pages", async () => {
  const data = words(600_000);
  data.fill(7, 20_000, 90_000).copyWithin(300_100, 300_000, 300_100);
  data.set(words(50_000).map((word) => word % 5), 400_000);
  const fields = { data: { dtype: "uint32", shape: [600, 1000], data } } as const;
  const sql = "select sum(data::hugeint * (series * 1000 + step))::varchar as sum from FILE";
  const sum = data.reduce((sum, value, i) => sum + BigInt(value) * BigInt(i), 0n);
  assert.deepEqual(await query("parquet", fields, {}, sql), { sum: [String(sum)] });
  const { length } = await encoded("parquet", fields, { layout: "series" });
  assert.ok(length < data.byteLength * 0.92);
});

Deno.test("timestamps are typed, and row groups can be skipped by them", async () => {
  const fields = { data: sample("float32", [3, 2, 1]) };
  const options = { start: "2024-01-31", freq: "ME", chunkRows: 2 };
  const sql = "select series from FILE where timestamp = '2024-02-29' and series > 0";
  assert.deepEqual(await query("parquet", fields, options, sql), { series: [1n, 2n] });
  const ranges = "select stats_min_value || '..' || stats_max_value as range " +
    "from parquet_metadata(FILE) where path_in_schema = 'series'";
  assert.deepEqual(await query("parquet", fields, options, ranges), { range: ["0..1", "2..2"] });
});

Deno.test("empty axes make valid Parquet", async () => {
  const empty = (...shape: number[]) => fromValues([], "float32", shape);
  const count = "select count(*) as n from FILE";
  assert.deepEqual(await query("parquet", { a: empty(0, 3) }, {}, count), { n: [0n] });
  assert.deepEqual(await query("parquet", { a: empty(3, 0) }, {}, count), { n: [0n] });
  const fields = { a: empty(2, 0, 3), b: empty(2, 3, 0) };
  assertSeries(await query("parquet", fields, { layout: "series" }), fields);
});

Deno.test("Arrow is a file, or a stream where it is piped or named so", async () => {
  const fields = everyDType([9, 37, 2], true);
  const forms = [[{}, 0x41], [{ piped: true }, 0xff], [{ extension: ".arrows" }, 0xff]] as const;
  for (const [options, first] of forms) {
    const bytes = await encoded("arrow", fields, { ...options, chunkRows: 4 });
    assert.equal(bytes[0], first);
    assertLong(tableFromIPC(bytes).toColumns(), fields);
  }
  const bytes = await encoded("arrow", fields, { layout: "series", chunkRows: 4 });
  assertSeries(tableFromIPC(bytes).toColumns(), fields);
});
