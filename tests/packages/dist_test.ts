import assert from "node:assert/strict";
import { join } from "node:path";
import { TARGETS } from "../../cli/build/platforms.ts";
import { ROOT, runTool, withTempFolder } from "../../cli/build/tools.ts";
import { emulateBuild } from "../executable/emulator.ts";
import { runPython } from "../peers/python.ts";
import { DIST, HOST_TARGET, wheelOf } from "./installed.ts";

Deno.test("every file has its checksum", async () => {
  const checked = await runTool("sha256sum", ["--check", "SHA256SUMS"], { cwd: DIST });
  assert.equal(checked.match(/: OK$/gm)!.length, 2 * TARGETS.length + 2);
});

Deno.test("the notices name what is carried, and nothing that only tests use", () => {
  const notices = Deno.readTextFileSync(join(DIST, "NOTICES.txt"));
  for (const name of ["Deno", "ONNX Runtime", "yaml", "zod", "hyparquet", "date-holidays"]) {
    assert.match(notices, new RegExp(`^=+\n${name} \\d`, "m"));
  }
  assert.match(notices, /CC BY-SA[^]*wikipedia\.org/);
  assert.match(notices, /^What ONNX Runtime \S+ holds$[^]*protobuf[^]*Eigen/im);
  assert.doesNotMatch(notices, /^(ajv|@duckdb\S+) \d/m);
});

/** What the first bytes of a program for each target show. */
const MACHINES = {
  "linux-x64": /^7f454c46.{28}3e00/,
  "linux-arm64": /^7f454c46.{28}b700/,
  "darwin-arm64": /^cffaedfe0c000001/,
};

for (const target of TARGETS) {
  Deno.test(`the wheel for ${target} is small, true to its RECORD, and for that CPU`, async () => {
    assert.ok(Deno.statSync(wheelOf(target)).size < 100e6);
    const script = join(import.meta.dirname!, "check_wheel.py");
    const starts: string[] = JSON.parse(await runPython([script, wheelOf(target)]));
    assert.equal(starts.length, 2);
    for (const start of starts) assert.match(start, MACHINES[target]);
  });
}

Deno.test("the arm64 executable gives this machine's values, under emulation", () =>
  withTempFolder(async (cwd) => {
    const args = ["run", join(ROOT, "conf/sine.yaml"), "batch_size=2", "output=-", "format=csv"];
    const options = { cwd, env: { DATAGEN_CACHE: cwd } };
    const cells = (csv: string) => csv.trim().split(/[,\n]/).slice(3).map(Number);
    const ours = cells(await runTool(join(DIST, `datagen-${HOST_TARGET}`), args, options));
    const arm = cells(
      await emulateBuild("arm64", join(DIST, "datagen-linux-arm64"), args, options),
    );
    assert.equal(arm.length, 2 * 256 * 3);
    assert.ok(arm.every((value, i) => Math.abs(value - ours[i]) < 1e-4));
  }));
