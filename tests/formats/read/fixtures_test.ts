import assert from "node:assert/strict";
import { join } from "node:path";
import { checkFolder, FIXTURES, readAll } from "./support.ts";

Deno.test("files that numpy and pyarrow saved read as they read them", async (t) => {
  await checkFolder(t, FIXTURES);
});

Deno.test("only columns that have nulls are masked, and rows are counted ahead", async () => {
  for (const name of ["dictionary.parquet", "lz4.feather", "stream.arrows"]) {
    const { fields, rows } = await readAll(join(FIXTURES, name));
    const masked = fields.filter(({ masked }) => masked).map(({ name }) => name);
    assert.deepEqual([masked, rows], [["nulls", "null_flags", "list"], 6]);
  }
});
