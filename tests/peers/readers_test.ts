import assert from "node:assert/strict";
import { join } from "node:path";
import { inFolder } from "../cli/support.ts";
import { checkFolder, columnsIn, FIXTURES, throughPipe } from "../formats/read/support.ts";
import { runPython } from "./python.ts";

Deno.test("large files from numpy and pyarrow read correctly, across pages and chunks", async (t) => {
  const folder = Deno.makeTempDirSync();
  try {
    await runPython([join(FIXTURES, "make.py"), folder, "70002"]);
    await checkFolder(t, folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});

Deno.test("text, categories, times, decimals and ragged lists from pyarrow and polars", () =>
  inFolder(async (folder) => {
    await runPython([join(import.meta.dirname!, "readers_typed.py"), folder]);
    const expected = {
      text: "text: é|_|a text of more than twelve bytes",
      category: "text: x|y|x",
      time: "time: 2024-03-31T00:30:00Z|_|1969-01-01T00:00:00Z",
      date: "time: 2024-01-31|1900-01-01|_",
      price: "float64: 1.1|-0.07|_",
      wide: "text: 12345678901234567890.12|0.00|-1.00",
      ragged: "float64: 1.5|_|~|~|2.5|~",
      nested: "int64: 1|~|2|3|~|~|~|~|4|~|~|~",
      words: "text: a|~|b|a|c|~",
    };
    const files = [...Deno.readDirSync(folder)];
    assert.equal(files.length, 12);
    for (const { name, isFile } of files) {
      const path = join(folder, name);
      // A part whose decimals all fit a float64 has lost their last zeros.
      const wide = isFile ? expected.wide : "text: 12345678901234567890.12|0|-1";
      assert.deepEqual(await columnsIn(path).catch(String), { ...expected, wide }, name);
      if (isFile) assert.deepEqual(await throughPipe(path, columnsIn), expected, name);
    }
  }));
