import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { run } from "../../mod.ts";
import { CONF, inFolder } from "../cli/support.ts";
import { python, runPython } from "./python.ts";

const SCRIPT = fileURLToPath(new URL("parts.py", import.meta.url));
/** What a run that was killed, or one of release 1 on Slurm, leaves beside the parts. */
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

const LOADERS = Deno.env.get("DATAGEN_LOADERS_PYTHON") ?? python();
const LOADERS_SCRIPT = fileURLToPath(new URL("parts_loaders.py", import.meta.url));

Deno.test("GluonTS, polars and datasets load a folder of parts that has been moved", () =>
  inFolder(async (folder) => {
    const made = join(folder, "made");
    const moved = join(folder, "moved");
    const cases = {
      "gluonts.parquet": ["+preset=gluonts"],
      "gluonts.arrow": ["+preset=gluonts"],
      "gluonts.jsonl": ["+preset=gluonts"],
      "long.parquet": ["start=2024-01-01"],
    };
    for (const [name, overrides] of Object.entries(cases)) {
      const usual = ["seq_len=5", ...overrides];
      await run(join(CONF, "sine.yaml"), [...usual, `output=${made}/whole-${name}`]);
      await run(join(CONF, "sine.yaml"), [...usual, `output=${made}/${name}`, "launcher.shards=3"]);
    }
    Deno.renameSync(made, moved);
    const { success, stdout, stderr } = await new Deno.Command(LOADERS, {
      args: [LOADERS_SCRIPT, ...Object.keys(cases)],
      cwd: moved,
      env: { HF_HOME: join(folder, "hub"), HF_HUB_OFFLINE: "1", HF_DATASETS_OFFLINE: "1" },
    }).output();
    assert.ok(success, new TextDecoder().decode(stderr));
    assert.equal(new TextDecoder().decode(stdout), "64\n64\n64\n320\n");
  }));
