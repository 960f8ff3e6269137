import assert from "node:assert/strict";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { findDifference } from "../../lib/manifest/difference.ts";
import { verifyFile } from "../../lib/manifest/verdict.ts";
import { run } from "../../mod.ts";
import { configIn, inFolder } from "../run/support.ts";

const CONFIG = `generator: {_target_: sequence.Full, value: 1.5}
seq_len: 3
batch_size: 4
shard: 0/2
start: "2024-01-01"
freq: D`;

const EDITS: [string, string, RegExp][] = [
  [
    '"2024-01-01"',
    '"2025-01-01"',
    /column \w+, entry 0: found "?2024-01-01.*expected "?2025-01-01/,
  ],
  ['"2024-01-01"', '"2024-01-01T00:00Z"', /column \w+, entry 0: found "?2024-01-01/],
  ['"0/2"', '"1/2"', /column series, entry 0: found 0, expected 2/],
];

for (const format of ["csv", "jsonl", "parquet", "arrow"]) {
  Deno.test(`verify compares the ids and timestamps of ${format}`, () =>
    inFolder(async (folder) => {
      for (const layout of format === "csv" ? ["long"] : ["long", "series"]) {
        const overrides = [`output=${folder}/x.${format}`, `layout=${layout}`];
        const [path] = await run(configIn(folder, CONFIG), overrides);
        const manifest = Deno.readTextFileSync(`${path}.manifest.json`);
        assert.equal(await findDifference(path, path), undefined);
        for (const [from, to, fault] of EDITS) {
          Deno.writeTextFileSync(`${path}.manifest.json`, manifest.replace(from, to));
          assert.match((await verifyFile(path)).fault ?? "ok", fault);
        }
      }
    }));
}

Deno.test("text columns are compared, however they are encoded", () =>
  inFolder(async (folder) => {
    const database = await DuckDBInstance.create();
    const connection = await database.connect();
    const table = async (name: string, last: string, options = "") => {
      const rows = `values ('a', 1.5::double), ('${last}', 2)`;
      await connection.run(`copy (from (${rows}) t(id, y)) to '${folder}/${name}' ${options}`);
      return join(folder, name);
    };
    for (const [format, other] of [["csv", "(force_quote *)"], ["parquet", "(compression zstd)"]]) {
      const want = await table(`want.${format}`, "b");
      assert.equal(
        await findDifference(await table(`same.${format}`, "b", other), want),
        undefined,
      );
      assert.deepEqual(await findDifference(await table(`got.${format}`, "c"), want), {
        message: "column id, entry 1: found c, expected b",
        tolerable: false,
      });
    }
    connection.closeSync();
    database.closeSync();
  }));
