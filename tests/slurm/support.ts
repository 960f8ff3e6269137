/** These tests need the Slurm that `.ci/slurm` starts, and fail without it. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { datagen, inFolder } from "../cli/support.ts";

export function slurm(program: string, ...args: string[]) {
  const { success, stdout, stderr } = new Deno.Command(program, { args }).outputSync();
  assert.ok(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout).trim();
}

/** Declares a test that runs in a folder of its own. */
export function onSlurm(name: string, test: (folder: string) => Promise<void>) {
  Deno.test(name, () => {
    // Without this, the tests would submit to whatever cluster the machine belongs to.
    assert.match(Deno.env.get("SLURM_CONF") ?? "", /datagen-slurm/, "run this under .ci/slurm");
    return inFolder(test);
  });
}

/** Runs datagen, which must succeed. */
export async function succeed(folder: string, ...args: string[]) {
  const result = await datagen(folder, ...args);
  assert.equal(result.code, 0, result.stderr);
  return result;
}

/** The ids of the arrays that a run says it has submitted. */
export function arraysIn(stderr: string) {
  return /as Slurm job ([\d, ]+);/.exec(stderr)![1].split(", ");
}

/** The tasks that are queued or running. */
export function queue() {
  return slurm("squeue", "--noheader", "--array", "--format=%i");
}

/**
 * Writes a plugin that stops some tasks after their first bytes, while their part is a temporary
 * file. Each then leaves `held-INDEX` with its process id, and goes on once `gate` is gone.
 */
export function gate(folder: string, indices: number[]) {
  Deno.writeTextFileSync(join(folder, "gate"), "");
  Deno.writeTextFileSync(
    join(folder, "gate.js"),
    `import { existsSync } from "node:fs";
const index = Number(Deno.env.get("SLURM_ARRAY_TASK_ID")), write = Deno.FsFile.prototype.write;
if (${JSON.stringify(indices)}.includes(index)) {
  Deno.FsFile.prototype.write = async function (bytes) {
    const written = await write.call(this, bytes);
    if (existsSync("gate")) {
      Deno.writeTextFileSync("pid-" + index, String(Deno.pid));
      Deno.renameSync("pid-" + index, "held-" + index);
    }
    while (existsSync("gate")) await new Promise((resolve) => setTimeout(resolve, 50));
    return written;
  };
}`,
  );
  return {
    flag: "--plugin=gate.js",
    holds: (index: number) => existsSync(join(folder, `held-${index}`)),
    pid: (index: number) => Number(Deno.readTextFileSync(join(folder, `held-${index}`))),
    open: () => Deno.removeSync(join(folder, "gate")),
  };
}
