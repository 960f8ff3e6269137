import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { runTool } from "../../cli/build/tools.ts";
import { sandboxTest } from "../cli/build/sandbox.ts";
import { blocksOf, pages } from "../docs/blocks.ts";
import { installWheel, runSuite } from "./installed.ts";

const JOB = ["run", "conf/sine.yaml", "batch_size=1", "seq_len=2", "output=-", "format=csv"];

sandboxTest("the wheel installs outside the checkout, and works there", async (box) => {
  const bin = await installWheel(box.path("venv"));
  const python = join(bin, "python");
  const options = { cwd: box.folder("work"), env: { DATAGEN_CACHE: box.path("cache") } };

  // As pipx links it, with no Python on the PATH, and with no home for a cache.
  Deno.symlinkSync("../venv/bin/datagen", join(box.folder("links"), "datagen"));
  for (const env of [undefined, {}]) {
    const { code, stdout, stderr } = await box.run(box.path("links/datagen"), JOB, { env });
    assert.deepEqual([code, stderr], [0, ""]);
    assert.match(stdout, /^series,step,data\n0,0,.*\n0,1,.*\n$/);
  }
  assert.deepEqual(readdirSync(box.unpacked()), ["cache"]);

  cpSync(join(import.meta.dirname!, "python"), options.cwd, { recursive: true });
  await runSuite(python, ["-m", "pytest", "-q"], options);

  const blocks = pages().filter((page) => page.endsWith("/python.md")).flatMap((page) =>
    blocksOf(page).filter(({ language }) => language === "python")
  );
  assert.ok(blocks.length > 0);
  await runSuite(python, ["-c", blocks.map(({ text }) => text).join("\n")], options);

  await runTool(python, ["-m", "pip", "uninstall", "--yes", "datagen"]);
  assert.ok(!existsSync(join(bin, "datagen")) && !existsSync(box.path("venv/libexec/datagen")));
});
