import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { run } from "../../mod.ts";
import { CONF, inFolder } from "../cli/support.ts";
import { runPython } from "./python.ts";

const SCRIPT = fileURLToPath(new URL("parts.py", import.meta.url));
/** What a detached run on Slurm, or one that was killed, leaves beside the parts. */
const LEFT = ["_slurm/datagen-0-0/1_0.log", "_unfinished/plan.json", ".datagen-node-0.tmp"];

for (
  const [format, layout] of [["parquet", "long"], ["parquet", "series"], ["arrow", "long"], [
    "csv",
    "long",
  ]]
) {
  Deno.test(`pyarrow and DuckDB read a folder of ${layout} ${format} parts as one table`, () =>
    inFolder(async (folder) => {
      const [whole, parts] = ["whole", "parts"].map((name) => join(folder, `${name}.${format}`));
      const config = join(CONF, "periodic.yaml");
      const usual = ["num_batches=3", `layout=${layout}`];
      await run(config, [...usual, `output=${whole}`]);
      await run(config, [...usual, `output=${parts}`, "launcher.shards=11"]);
      for (const path of LEFT.map((name) => join(parts, name))) {
        Deno.mkdirSync(dirname(path), { recursive: true });
        Deno.writeTextFileSync(path, "no table");
      }
      assert.equal(await runPython([SCRIPT, format, whole, parts]), "24\n");
    }));
}
