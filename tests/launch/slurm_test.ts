/** What of the Slurm launcher can be tested without Slurm. The rest is in tests/slurm. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { arraySizeIn, sbatchOptions, SCRIPT } from "../../lib/launch/slurm/commands.ts";
import type { SlurmTask } from "../../lib/launch/slurm/submission.ts";
import { failureOf, statusLine } from "../../lib/launch/slurm/report.ts";
import { finish, start } from "../cli/support.ts";
import { filesIn, inFolder, SINE } from "../run/support.ts";

Deno.test("the script hands its arguments on as they are, and adds the task's number", () =>
  inFolder(async (folder) => {
    const words = ["a b", "$HOME", "'\"", "*", "`id`; x", "\n#SBATCH --x"];
    Deno.writeTextFileSync(join(folder, "task.sh"), SCRIPT);
    const { stdout } = await new Deno.Command("sh", {
      args: [join(folder, "task.sh"), "1000", "printf", "%s|", ...words],
      env: { SLURM_ARRAY_TASK_ID: "7" },
    }).output();
    assert.equal(new TextDecoder().decode(stdout), `${words.join("|")}|1007|`);
  }));

Deno.test("each key is one argument of sbatch, and a % in a path is no pattern", () => {
  const request = { name: "n", size: 8, logs: "/a b/100%j" };
  const usual = [
    "--job-name=n",
    "--array=0-7",
    "--output=/a b/100%%j/%A_%a.log",
    "--error=/a b/100%%j/%A_%a.log",
    "--open-mode=append",
    "--nodes=1",
    "--ntasks=1",
  ];
  assert.deepEqual(sbatchOptions(request, { gpus: "0", detach: true }), usual);
  const options = { concurrency: 2, cpus: 4, memory: "4G", gpus: "a100:10", time: "30" };
  const names = { partition: "a b", account: "c", qos: "d", constraint: "e&f" };
  assert.deepEqual(sbatchOptions({ ...request, after: "5" }, { ...options, ...names }), [
    ...usual.with(1, "--array=0-7%2"),
    "--cpus-per-task=4",
    "--mem=4G",
    "--gres=gpu:a100:10",
    "--time=30",
    "--partition=a b",
    "--account=c",
    "--qos=d",
    "--constraint=e&f",
    "--dependency=afterany:5",
  ]);
});

Deno.test("an array keeps to the lower of the cluster's two limits", () => {
  assert.equal(arraySizeIn("MaxArraySize            = 40000\n"), 40000);
  assert.equal(arraySizeIn("MaxArraySize = 900\nSchedulerParameters = a,max_array_tasks=50"), 50);
  assert.equal(arraySizeIn("MaxArraySize = 0"), 1);
  assert.equal(arraySizeIn(""), 1001);
});

Deno.test("progress counts the tasks, and a report shows the end of a log first", () =>
  inFolder((folder) => {
    const task = (state: string, i: number): SlurmTask => ({
      id: `9_${i}`,
      state,
      reason: "Priority",
      ended: !/RUNNING|PENDING/.test(state),
      succeeded: state === "COMPLETED",
      unit: { job: 0, label: `part ${i}` },
      log: join(folder, `${i}.log`),
    });
    const tasks = ["COMPLETED", "CANCELLED", "TIMEOUT", "PENDING", "RUNNING"].map(task);
    assert.equal(statusLine(tasks), "1/5 tasks done, 1 running, 1 queued, 2 failed");
    assert.equal(statusLine([tasks[3]]), "0/1 tasks done, 1 queued (Priority)");
    assert.equal(failureOf([tasks[0]]), undefined);
    Deno.writeTextFileSync(tasks[2].log, Array.from({ length: 50_000 }, (_, i) => i).join("\n"));
    assert.match(
      failureOf(tasks.slice(0, 3))!.message,
      /^2 of 3 .*\ntask 9_2 \(part 2\): TIMEOUT.*\n {2}\| 49980\n[^]*49999\ntask 9_1 .*no log/,
    );
  }));

Deno.test("without sbatch the run says so, and writes nothing", () =>
  inFolder(async (folder) => {
    const args = ["run", SINE, "output=x.parquet", "launcher=slurm", "launcher.shards=2"];
    const { code, stderr } = await finish(start(folder, args, ["env", `PATH=${folder}`]));
    assert.match(stderr, /^cannot run sbatch: it is not on PATH\n.*launcher=local/);
    assert.deepEqual([code, filesIn(folder)], [1, []]);
  }));
