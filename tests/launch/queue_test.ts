/** The Slurm launcher against stand-ins, in states that a private cluster cannot easily be put in. */
import assert from "node:assert/strict";
import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { isQueueFull } from "../../lib/launch/slurm/commands.ts";
import { nextPause } from "../../lib/launch/slurm/wait.ts";
import { finish, waitFor } from "../cli/support.ts";
import { filesIn, SINE } from "../run/support.ts";
import { part } from "./support.ts";
import { option, type StandIn, withStandIn } from "./stand_in.ts";

const DETACH = "launcher.detach=true";

const outputOf = ({ folder }: StandIn) => join(folder, "x.parquet");
const unitsOf = ({ tasks }: StandIn) => tasks.map(({ unit }) => unit);

function command(slurm: StandIn, shards: number, ...more: string[]) {
  const output = `output=${outputOf(slurm)}`;
  return ["run", SINE, "seq_len=4", output, "launcher=slurm", `launcher.shards=${shards}`, ...more];
}

function assertWhole(slurm: StandIn, shards: number) {
  const parts = Array.from({ length: shards }, (_, index) => part(index, shards));
  assert.deepEqual(filesIn(outputOf(slurm)), [".manifest.parquet", ...parts]);
}

withStandIn("held tasks are reported and cancelled, and a rerun makes just them", async (slurm) => {
  slurm.tick = () => {
    Object.assign(slurm.tasks[0], { reason: "launch failed requeued held" });
    Object.assign(slurm.tasks[1], { state: "REQUEUE_HOLD", reason: "None" });
    Object.assign(slurm.tasks[2], { state: "SPECIAL_EXIT", reason: "JobHeldUser" });
    slurm.tick = () => slurm.runAll();
  };
  const { code, stderr } = await slurm.run(command(slurm, 4));
  assert.match(stderr, /warning: task 101_0 .*launch failed requeued held.*like 2 more/);
  assert.match(stderr, /3 of 4 tasks failed\n.*requeued held.*\n.*REQUEUE_HOLD.*\n.*SPECIAL_EXIT/);
  assert.deepEqual([code, slurm.live], [1, []]);
  assert.match((await slurm.run(command(slurm, 4))).stderr, /submitted 3 tasks/);
  assertWhole(slurm, 4);
});

withStandIn("a held task of a detached run is replaced by the rerun", async (slurm) => {
  await slurm.run(command(slurm, 2, DETACH));
  slurm.tasks[1].reason = "launch_failed_requeued_held";
  const { code, stderr } = await slurm.run(command(slurm, 2));
  assert.match(stderr, /warning: task 101_1 .*held by Slurm[^]*submitted 1 task/);
  assert.deepEqual([code, slurm.live], [0, []]);
});

withStandIn("tasks are followed on the cluster that took them, by their user", async (slurm) => {
  slurm.cluster = "far";
  slurm.tick = () => {};
  const { stderr } = await slurm.run(command(slurm, 2, DETACH), "SBATCH_CLUSTERS=near,far");
  assert.match(stderr, /cancel with: scancel --clusters=far --name=/);
  assert.match((await slurm.run(command(slurm, 2, DETACH))).stderr, /already under way/);
  assert.deepEqual(unitsOf(slurm), [0, 1]);
  const polls = slurm.callsOf("squeue");
  assert.deepEqual(polls.map((args) => option(args, "user")), [String(Deno.uid())]);
  await slurm.runAll();
  assertWhole(slurm, 2);
});

withStandIn("Ctrl-C cancels tasks on another cluster", async (slurm) => {
  slurm.cluster = "far";
  slurm.tick = () => {};
  const child = slurm.start(command(slurm, 2), "SBATCH_CLUSTERS=far");
  await waitFor(() => slurm.tasks.length === 2);
  child.kill("SIGINT");
  assert.deepEqual([(await finish(child)).code, slurm.live], [130, []]);
});

withStandIn("a submission of release 1 is found in the folder, and waited for", async (slurm) => {
  slurm.cluster = "far";
  await slurm.run(command(slurm, 2, DETACH), "SBATCH_CLUSTERS=far");
  renameSync(join(slurm.folder, "_slurm"), join(outputOf(slurm), "_slurm"));
  const folder = join(outputOf(slurm), "_slurm", slurm.tasks[0].name);
  for (const task of slurm.tasks) task.folder = folder;
  Deno.removeSync(join(folder, "submitting.lock"));
  Deno.writeTextFileSync(join(folder, "arrays.json"), '[{"id":"101","first":0,"size":2}]');
  slurm.tick = () => slurm.tick = () => slurm.runAll();
  const { code, stderr } = await slurm.run(command(slurm, 2), "SBATCH_CLUSTERS=far");
  assert.match(stderr, /already under way as Slurm job 101/);
  assert.deepEqual([code, unitsOf(slurm)], [0, [0, 1]]);
  assertWhole(slurm, 2);
});

withStandIn("the logs go in the folder if they cannot go beside it", async (slurm) => {
  Deno.writeTextFileSync(join(slurm.folder, "_slurm"), "in the way");
  const { stderr } = await slurm.run(command(slurm, 1));
  assert.match(stderr, /the logs are in .*x\.parquet\/_slurm\//);
  assertWhole(slurm, 1);
});

withStandIn("more tasks than MaxSubmitJobs go in waves, each once", async (slurm) => {
  slurm.limit = 3;
  const { code, stderr } = await slurm.run(command(slurm, 7, "launcher.concurrency=2"));
  assert.match(stderr, /^submitted 3 of 7 tasks/);
  assert.deepEqual([code, unitsOf(slurm), slurm.callsOf("scancel")], [
    0,
    [0, 1, 2, 3, 4, 5, 6],
    [],
  ]);
  assertWhole(slurm, 7);
  assert.equal(existsSync(join(slurm.folder, "_slurm")), false);
});

withStandIn("detach stays for the last wave, and a rerun takes over from it", async (slurm) => {
  slurm.limit = 2;
  slurm.tick = () => {};
  const args = command(slurm, 5, DETACH);
  const first = slurm.start(args);
  await waitFor(() => slurm.callsOf("squeue").length > 0);
  assert.match((await slurm.run(args)).stderr, /already under way as Slurm job 101\n$/);
  first.kill("SIGINT");
  assert.match((await finish(first)).stderr, /run this again to submit the other 3 tasks/);
  assert.equal(slurm.live.length, 2);

  slurm.tick = () => slurm.tick = () => slurm.runAll();
  assert.deepEqual([(await slurm.run(args)).code, slurm.tasks.length], [0, 5]);
  await slurm.runAll();
  assertWhole(slurm, 5);
});

withStandIn("a queue that the user's other jobs fill is waited for", async (slurm) => {
  slurm.limit = 1;
  const other = { id: "7", name: "other", state: "RUNNING", reason: "None", folder: "", unit: 0 };
  slurm.tasks.push(other);
  slurm.tick = () => slurm.tick = () => other.state = "COMPLETED";
  const { code, stderr } = await slurm.run(command(slurm, 1, DETACH));
  assert.match(stderr, /^submitted 0 of 1 task;/);
  assert.deepEqual([code, slurm.live.map(({ id }) => id)], [0, ["101_0"]]);
});

withStandIn("a limit that no wait will lift is an error, and leaves nothing", async (slurm) => {
  slurm.limit = 0;
  const { code, stderr } = await slurm.run(command(slurm, 4));
  assert.match(stderr, /^sbatch failed: .*AssocMaxSubmitJobLimit/);
  assert.deepEqual([code, filesIn(slurm.folder)], [1, []]);
});

withStandIn("another refusal lets the tasks that were taken finish", async (slurm) => {
  slurm.limit = 2;
  slurm.refuse = () => slurm.tasks.length > 0 ? "Invalid account" : undefined;
  const { code, stderr } = await slurm.run(command(slurm, 4));
  assert.match(stderr, /2 of 4 tasks were not submitted: .*Invalid account/);
  assert.deepEqual([code, slurm.tasks.map(({ state }) => state)], [1, ["COMPLETED", "COMPLETED"]]);
});

Deno.test("only a limit on the number of jobs calls for waves", () => {
  const policy = "Job violates accounting/QOS policy (job submit limit, user's size and/or time)";
  const full = ["", "QOSMaxSubmitJobPerUserLimit", "AssocGrpSubmitJobsLimit"];
  for (const limit of [...full, "MaxSubmitJobsPerAccount"]) {
    assert.equal(isQueueFull(`${limit}\n${policy}`), true, limit);
  }
  for (const limit of ["QOSMaxWallDurationPerJobLimit", "QOSMinGRES", "MaxCpuPerAccount"]) {
    assert.equal(isQueueFull(`${limit}\n${policy}`), false, limit);
  }
});

Deno.test("polls are from one to thirty seconds apart, and an hour takes under 140", () => {
  const pauses = [nextPause(0, true)];
  while (pauses.reduce((a, b) => a + b) < 3_600_000) pauses.push(nextPause(pauses.at(-1)!, false));
  assert.deepEqual([pauses[0], pauses.at(-1)], [1000, 30_000]);
  assert.ok(pauses.length < 140);
});
