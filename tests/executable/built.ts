import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { buildExecutable, FILE_NAME } from "../../cli/build/executable.ts";
import { ROOT } from "../../cli/build/tools.ts";
import type { Sandbox } from "../cli/build/sandbox.ts";

const BUILT = join(ROOT, "dist", FILE_NAME);
if (!existsSync(BUILT)) await buildExecutable(BUILT, { way: "launcher" });

/** Whether the build is the launcher, whose cache is ours to test, or Deno's compiled binary. */
export const IS_LAUNCHER = (() => {
  using file = Deno.openSync(BUILT);
  const start = new Uint8Array(2);
  file.readSync(start);
  return new TextDecoder().decode(start) === "#!";
})();

export const MAIN_JOB = ["run", "conf/sine.yaml", "batch_size=64"];

export function copyInto(box: Sandbox) {
  Deno.copyFileSync(BUILT, box.path(FILE_NAME));
  return box.path(FILE_NAME);
}

/** What the source writes to stdout for these arguments. */
export async function fromSource(args: string[]) {
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-qA", join(ROOT, "cli/main.ts"), ...args],
    cwd: ROOT,
    stderr: "inherit",
  }).output();
  assert.ok(success);
  return stdout;
}

let mainJobBytes: Promise<Uint8Array> | undefined;

/** Checks that a run of the main job was quiet, and wrote what the source writes. */
export async function assertMainJob(box: Sandbox, run: Awaited<ReturnType<Sandbox["run"]>>) {
  assert.deepEqual([run.code, run.stderr], [0, ""]);
  const path = run.stdout.trim();
  const bytes = Deno.readFileSync(path.startsWith("/") ? path : box.path(path));
  assert.match(new TextDecoder().decode(bytes.subarray(10, 128)), /'<f4'.*\(64, \d+, 1\)/);
  assert.deepEqual(bytes, await (mainJobBytes ??= fromSource([...MAIN_JOB, "output=-"])));
}
