/** Runs the conformance cases of the `shared` folder beside the checkout on the built executable. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { FILE_NAME } from "../../cli/build/executable.ts";
import { ROOT } from "../../cli/build/tools.ts";
import { python } from "./python.ts";

const FOLDER = join(ROOT, "../shared/conformance");
const EXECUTABLE = join(ROOT, "dist", FILE_NAME);
const SEED = Deno.env.get("DATAGEN_TEST_SEED") ?? "1";

for (const [suite, options] of [["config", []], ["generators", ["--seed", SEED]]] as const) {
  Deno.test(`the executable passes every conformance case of ${suite}.jsonl`, async () => {
    assert(existsSync(EXECUTABLE), `there is no ${EXECUTABLE}; run deno task build`);
    const cases = Deno.readTextFileSync(join(FOLDER, `${suite}.jsonl`)).trim().split("\n").length;
    const { success, stdout } = await new Deno.Command(python(), {
      args: ["-B", join(FOLDER, `check_${suite}.py`), ...options, "--", EXECUTABLE],
      stderr: "inherit",
    }).output();
    const report = new TextDecoder().decode(stdout);
    assert(success && report.includes(`${cases} passed, 0 failed`), report);
  });
}
