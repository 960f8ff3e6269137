import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { InputError } from "../../lib/errors.ts";
import { assertGives, checkAll, run } from "../batch/cases.ts";
import { runPython } from "./python.ts";

const SCRIPT = fileURLToPath(new URL("batch_cases.py", import.meta.url));
const SEED = Deno.env.get("DATAGEN_TEST_SEED") ?? "0";

for (const peer of ["torch", "numpy"]) {
  Deno.test(`the eager API gives what ${peer} gives, and refuses what it refuses`, async () => {
    await checkAll(JSON.parse(await runPython([SCRIPT, peer, SEED])), (each) => {
      if (each.gives === "error") assert.throws(() => run(each.run), InputError);
      else assertGives(run(each.run), each.gives);
    });
  });
}
