import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { copyNative } from "../../../cli/build/native.ts";
import { ROOT, runTool, withTempFolder } from "../../../cli/build/tools.ts";
import { embeddedConfigs } from "../../../cli/embedded.ts";

Deno.test("a source run's embedded configs are those of the checkout", () => {
  const configs = embeddedConfigs();
  assert.ok(configs.has("conf/sine.yaml"));
  for (const [path, text] of configs) assert.equal(text, Deno.readTextFileSync(`${ROOT}/${path}`));
});

Deno.test(
  "only this platform's ONNX Runtime is shipped",
  { ignore: Deno.build.os !== "linux" },
  () =>
    withTempFolder(async (folder) => {
      await copyNative(folder);
      const names = readdirSync(folder).filter((name) => !name.includes("providers")).sort();
      assert.deepEqual(names, ["libonnxruntime.so.1"]);
    }),
);

Deno.test("a tool that fails or hangs is reported, and its folder removed", async () => {
  let used = "";
  const failing = withTempFolder((folder) =>
    runTool("sh", ["-c", "echo why >&2; false", used = folder])
  );
  await assert.rejects(failing, /`sh -c` failed\n {2}why/);
  assert.ok(used && !existsSync(used));
  await assert.rejects(runTool("sleep", ["9"], { signal: AbortSignal.timeout(10) }), /too long/);
});
