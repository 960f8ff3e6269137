/** The Slurm launcher: a task of a job array for each shard, or for each job that has none. */
import { resolve } from "node:path";
import { InputError } from "../../errors.ts";
import { locating } from "../../plan/keys/settings.ts";
import { tellDrawnSeed } from "../../run/report.ts";
import type { Run } from "../../run/run.ts";
import type { SlurmOptions } from "../launcher_key.ts";
import type { LaunchOptions } from "../options.ts";
import type { Dataset } from "../parts/dataset.ts";
import { monitorOf } from "../sweep.ts";
import { requireSlurm } from "./commands.ts";
import { holdsIn } from "./report.ts";
import type { Submission } from "./submission.ts";
import { Submissions } from "./submissions.ts";
import { collect, submit } from "./submit.ts";
import { waitFor } from "./wait.ts";
import { fileWork, folderWork, type Work } from "./work.ts";

function submissionsOf(works: readonly Work[]): Promise<Submissions> {
  const [{ run, folder }] = works;
  return locating(run.job, () => {
    if (!resolve(folder).includes("\\")) return new Submissions(works);
    throw new InputError(`sbatch cannot name logs in ${resolve(folder)}, which has a backslash`, {
      key: ["output"],
    });
  });
}

/** The earlier submission that has tasks in the queue, or is still being submitted. */
function underWay(submissions: Submissions, { notify }: LaunchOptions): Submission | undefined {
  return submissions.earlier().find((submission) => {
    const isLocked = submission.isLocked();
    const tasks = submission.poll();
    const holds = holdsIn(tasks);
    if (holds) notify?.(`warning: ${holds}`);
    return isLocked || tasks.some(({ ended }) => !ended);
  });
}

/** Runs the jobs on Slurm and, unless it detaches, gives the paths of their files. */
export async function* runOnSlurm(
  runs: readonly Run[],
  datasets: readonly (Dataset | undefined)[],
  slurm: SlurmOptions,
  options: LaunchOptions,
): AsyncGenerator<string> {
  const { command, notify } = options;
  const works = await Array.fromAsync(runs, (run, i) => {
    const dataset = datasets[i];
    return dataset ? folderWork(dataset, options) : fileWork(run, options);
  });
  const submissions = await submissionsOf(works);
  if (!command) {
    throw new InputError("slurm is for the command line, which its tasks start again", {
      key: ["launcher"],
    });
  }
  requireSlurm();
  for (const { run } of works) tellDrawnSeed(run, options);

  const running = underWay(submissions, options);
  if (running) {
    const already = `this run is already under way as Slurm job ${running.ids.join(", ")}`;
    const lacksNothing = running.unsent === 0 || running.isLocked();
    if (slurm.detach && lacksNothing) return notify?.(already);
    notify?.(`${already}; waiting for it, and Ctrl-C leaves it running`);
    collect(await waitFor(running, options), works, options);
  } else monitorOf(runs, 0, options).trigger("sweep_started");
  if (!await submit(works, submissions, slurm, { ...options, command })) return;
  const paths = await Array.fromAsync(works, (work) => work.conclude());
  for (const submission of submissions.earlier()) submission.remove();
  for (const { run, output } of works) {
    run.folder.log("INFO", `wrote ${output} on Slurm with seed ${run.settings.seed}`);
  }
  yield* paths.flat();
  monitorOf(runs, runs.length - 1, options).trigger("sweep_completed");
}
