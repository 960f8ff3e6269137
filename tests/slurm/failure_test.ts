import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { datagen, filesIn, finish, start, waitFor } from "../cli/support.ts";
import { contents, part, writtenBy } from "../launch/support.ts";
import { gate, onSlurm, queue, slurm, succeed } from "./support.ts";

const LOCAL = ["run", "conf/sine.yaml", "seq_len=16", "launcher.shards=3"];
const RUN = [...LOCAL, "launcher=slurm", "output=x.parquet"];

const partsIn = (folder: string) =>
  filesIn(join(folder, "x.parquet")).filter((name) => name.startsWith("part-"));

/** Runs again, which must make just the middle part, and leave the local launcher's folder. */
async function resume(folder: string) {
  const output = join(folder, "x.parquet");
  assert.deepEqual(await writtenBy(output, () => succeed(folder, ...RUN)), [part(1, 3)]);
  await succeed(folder, ...LOCAL, "output=local.parquet");
  assert.deepEqual(contents(output), contents(join(folder, "local.parquet")));
}

onSlurm("a task killed midway is reported, and only its part is made again", async (folder) => {
  const held = gate(folder, [1]);
  const running = finish(start(folder, [...RUN, held.flag]));
  await waitFor(() => held.holds(1));
  assert.ok(filesIn(folder).some((name) => name.endsWith(".tmp")));
  Deno.kill(held.pid(1), "SIGKILL");
  const { code, stdout, stderr } = await running;
  assert.match(stderr, /1 of 3 tasks failed\ntask \d+_1 \(part 1 of x.parquet\): FAILED; its log/);
  assert.deepEqual([code, stdout, partsIn(folder)], [1, "", [part(0, 3), part(2, 3)]]);
  const verified = await datagen(folder, "verify", "x.parquet");
  assert.match(verified.stderr, /unfinished: 2 of 3 parts/);
  assert.equal(verified.code, 1);
  await resume(folder);
});

for (const state of ["REQUEUE_HOLD", "SPECIAL_EXIT"]) {
  onSlurm(`a task in ${state} is reported, and leaves the queue`, async (folder) => {
    const held = gate(folder, [1]);
    const running = finish(start(folder, [...RUN, held.flag]));
    await waitFor(() => held.holds(1) && queue().split("\n").length === 1);
    slurm(
      "scontrol",
      "requeuehold",
      ...state === "SPECIAL_EXIT" ? ["State=SpecialExit"] : [],
      queue(),
    );
    const { code, stderr } = await running;
    assert.match(stderr, /1 of 3 tasks failed\ntask \d+_1 .*held by Slurm, so it was cancelled/);
    assert.equal(code, 1);
    await waitFor(() => !queue());
    await resume(folder);
  });
}

onSlurm("Ctrl-C cancels the tasks, and keeps the parts that are whole", async (folder) => {
  const held = gate(folder, [1]);
  const child = start(folder, [...RUN, held.flag]);
  await waitFor(() => held.holds(1) && partsIn(folder).length === 2);
  child.kill("SIGINT");
  const { code, stderr } = await finish(child);
  assert.match(stderr, /cancelled Slurm job \d+/);
  assert.equal(code, 130);
  await waitFor(() => !queue());
  await resume(folder);
});

onSlurm("Ctrl-C leaves the tasks of a detached run that is only being watched", async (folder) => {
  const held = gate(folder, [1]);
  await succeed(folder, ...RUN, held.flag, "launcher.detach=true");
  const child = start(folder, RUN);
  const said = child.stderr.getReader();
  assert.match(new TextDecoder().decode((await said.read()).value), /already under way/);
  said.releaseLock();
  child.kill("SIGINT");
  await Promise.all([
    child.status,
    child.stdin.close(),
    child.stdout.cancel(),
    child.stderr.cancel(),
  ]);
  held.open();
  await waitFor(() => !queue());
  await succeed(folder, "verify", "x.parquet");
});

onSlurm("a task that fails is reported with its log", async (folder) => {
  // The GPU is missed by the tasks, and not by the command that submits them.
  const output = "output='100%j %a/x.parquet'";
  const { code, stderr } = await datagen(folder, ...RUN, output, "device=cuda:99");
  const [, log] = /3 of 3 tasks failed\n.*FAILED; its log is (.*)\n {2}\| .*cuda:99 cannot be used/
    .exec(stderr) ?? assert.fail(stderr);
  assert.match(Deno.readTextFileSync(join(folder, log)), /cuda:99 cannot be used/);
  assert.equal(code, 1);
  // No part was made, so the folder is free for another config.
  await succeed(folder, ...LOCAL, output, "seed=1");
});

onSlurm("a task refuses a plugin that has changed since the submission", async (folder) => {
  const held = gate(folder, [0]);
  const running = finish(start(folder, [...RUN, held.flag, "launcher.concurrency=1"]));
  await waitFor(() => held.holds(0));
  Deno.writeTextFileSync(join(folder, "gate.js"), "");
  held.open();
  assert.match((await running).stderr, /2 of 3 tasks failed\n.*\n.*gate.js has changed/);
});

onSlurm("what sbatch refuses is passed on, and leaves nothing behind", async (folder) => {
  const { code, stderr } = await datagen(folder, ...RUN, "launcher.partition='no such; touch x'");
  assert.match(stderr, /invalid partition specified: no such; touch x/);
  assert.deepEqual([code, filesIn(folder), existsSync(join(folder, "x.parquet"))], [1, [], false]);
});
