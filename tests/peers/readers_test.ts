import { join } from "node:path";
import { checkFolder, FIXTURES } from "../formats/read/support.ts";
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
