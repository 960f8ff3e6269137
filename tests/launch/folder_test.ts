/** What a folder of parts holds beside them. The real loaders read it in tests/peers. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { parquetMetadata } from "hyparquet";
import { verifyPath } from "../../lib/launch/check.ts";
import { InputError, run } from "../../mod.ts";
import { filesIn, inFolder, SINE } from "../run/support.ts";
import { contents, part } from "./support.ts";

const RELEASED = join(import.meta.dirname!, "../releases/fixtures/1/finished.parquet");

const footerOf = (path: string) => parquetMetadata(Deno.readFileSync(path).buffer);
const fill = (output: string) => run(SINE, [`output=${output}`, "seq_len=4", "launcher.shards=2"]);

Deno.test("a Parquet folder's manifest is a table of no rows, and works in a copy", () =>
  inFolder(async (folder) => {
    const [output, copy] = ["x.parquet", "copy"].map((name) => join(folder, name));
    const [first] = await fill(output);
    const { schema, num_rows: rows } = footerOf(join(output, ".manifest.parquet"));
    assert.deepEqual([schema, rows], [footerOf(first).schema, 0n]);

    cpSync(output, copy, { recursive: true });
    Deno.removeSync(join(copy, part(1, 2)));
    await run(join(copy, ".manifest.parquet"));
    assert.deepEqual(contents(copy), contents(output));
    const verdicts = await Array.fromAsync(verifyPath(copy));
    assert.deepEqual(verdicts, [{ path: copy, fault: undefined, remark: "2 parts" }]);

    for (const size of [200, 3]) {
      Deno.truncateSync(join(copy, ".manifest.parquet"), size);
      await assert.rejects(
        Array.fromAsync(verifyPath(copy)),
        (error: Error) => error instanceof InputError && /\.manifest\.parquet/.test(error.message),
      );
    }
  }));

Deno.test("what a killed task left is gone once the folder is finished", () =>
  inFolder(async (folder) => {
    const output = join(folder, "x.parquet");
    const litter = join(output, ".datagen-another-node-0123456789ab.tmp");
    Deno.mkdirSync(output);
    Deno.writeTextFileSync(litter, "half a part");
    const earlier = new Date(Date.now() - 60_000);
    Deno.utimeSync(litter, earlier, earlier);
    await fill(output);
    assert.deepEqual(filesIn(output), [".manifest.parquet", part(0, 2), part(1, 2)]);
  }));

Deno.test("a folder of release 1 that is mended keeps its one manifest", () =>
  inFolder(async (folder) => {
    cpSync(RELEASED, folder, { recursive: true });
    Deno.removeSync(join(folder, part(1, 3)));
    await run(folder);
    assert.deepEqual(filesIn(folder), ["_manifest.json", part(0, 3), part(1, 3), part(2, 3)]);
  }));
