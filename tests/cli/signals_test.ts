/** A signal ends a command whose main thread never comes back to hear it. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { filesIn, finish, inFolder, start, waitFor } from "./support.ts";

/** `stick` says that it has been reached, and never returns. */
const PLUGIN = `
function stick() {
  Deno.writeTextFileSync("stuck", "");
  while (true);
}
export default ({ registry, defineGenerator }) => {
  const stuck = { doc: "", params: () => ({}), build: stick };
  registry.register(defineGenerator("sequence", "test.Stuck", stuck));
};
if (Deno.args.includes("output=late.npy")) {
  const isWriting = () => [...Deno.readDirSync(".")].some(({ name }) => name.endsWith(".tmp"));
  setInterval(() => isWriting() && stick(), 10);
}
`;
const NORMAL = ["generator._target_=startorch.sequence.RandNormal", "until.timeout=60"];

const CASES = [
  ["in tracing", "SIGINT", 130, ["output=x.npy"]],
  ["in the tracing of a sweep", "SIGTERM", 143, ["-m", "seed=1,2"]],
  ["while a file is written", "SIGINT", 130, ["output=late.npy", "seq_len=100000", ...NORMAL]],
] as const;

for (const [when, signal, code, args] of CASES) {
  Deno.test(`${signal} ends a run that is stuck ${when}`, () =>
    inFolder(async (folder) => {
      const config = "{batch_size: 1, seq_len: 8, generator: {_target_: test.Stuck}}";
      Deno.writeTextFileSync(join(folder, "a.yaml"), config);
      Deno.writeTextFileSync(join(folder, "plugin.js"), PLUGIN);
      const child = start(folder, ["run", "a.yaml", "--plugin", "plugin.js", ...args]);
      const lastResort = setTimeout(() => child.kill("SIGKILL"), 60_000);
      await waitFor(() => filesIn(folder).includes("stuck"));
      child.kill(signal);
      const ended = await finish(child);
      clearTimeout(lastResort);
      assert.equal(ended.code, code);
      assert.deepEqual(filesIn(folder), ["a.yaml", "plugin.js", "stuck"]);
    }));
}

Deno.test("a signal during a slow submission still cancels Slurm's tasks", () =>
  inFolder(async (folder) => {
    const scripts = {
      sbatch: '[ "$1" = --version ] && exit; touch submitted; sleep 1; echo 77',
      scancel: "touch cancelled",
      squeue: "",
      scontrol: "",
    };
    for (const [name, script] of Object.entries(scripts)) {
      Deno.writeTextFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    }
    const withStandIns = ["env", `PATH=${folder}:${Deno.env.get("PATH")}`];
    const child = start(folder, ["run", "conf/sine.yaml", "launcher=slurm"], withStandIns);
    await waitFor(() => filesIn(folder).includes("submitted"));
    child.kill("SIGINT");
    assert.equal((await finish(child)).code, 130);
    assert.ok(filesIn(folder).includes("cancelled"));
  }));
