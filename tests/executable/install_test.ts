import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { ROOT, runTool } from "../../cli/build/tools.ts";
import { sandboxTest } from "../cli/build/sandbox.ts";
import { assertMainJob, MAIN_JOB } from "./built.ts";

sandboxTest(
  "a clone installs the launcher, and a failed deno compile leaves nothing",
  async (box) => {
    await runTool("git", ["clone", pathToFileURL(ROOT).href, box.path("clone")]);
    // The task that runs these tests has set it to its own folder.
    const { INIT_CWD: _, ...env } = Deno.env.toObject();
    const install = (...flags: string[]) =>
      box.run(Deno.execPath(), ["task", "install", "--root", "../../root", ...flags], {
        cwd: box.path("clone/conf"),
        // This stops `deno compile` before it would download its runtime.
        env: { ...env, DENORT_BIN: box.path("missing") },
      });

    assert.equal((await install("--way", "sideways")).code, 2);
    assert.equal((await install("--way", "compile")).code, 1);
    assert.deepEqual(readdirSync(box.path("root/bin")), []);

    const { code, stderr } = await install();
    assert.equal(code, 0, stderr);
    assert.match(stderr, /^Built .*\(launcher, /m);
    assert.deepEqual(readdirSync(box.path("root/bin")), ["datagen"]);
    assert.equal(await runTool("git", ["status", "--short"], { cwd: box.path("clone") }), "");

    Deno.removeSync(box.path("clone"), { recursive: true });
    await assertMainJob(box, await box.run(box.path("root/bin/datagen"), MAIN_JOB));
  },
);
