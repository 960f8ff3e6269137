/** The Slurm launcher: a task of a job array for each shard, or for each job that has none. */
import { resolve } from "node:path";
import { InputError } from "../../errors.ts";
import { sha256Of } from "../../manifest/checksum.ts";
import { locating } from "../../plan/keys/settings.ts";
import { tellDrawnSeed } from "../../run/report.ts";
import type { Run } from "../../run/run.ts";
import { VERSION } from "../../version.ts";
import type { SlurmOptions } from "../launcher_key.ts";
import type { LaunchOptions } from "../options.ts";
import type { Dataset } from "../parts/dataset.ts";
import { monitorOf } from "../sweep.ts";
import { requireSlurm } from "./commands.ts";
import type { Order, Unit } from "./order.ts";
import { type Submission, Submissions } from "./submission.ts";
import { failureOf, logOf, waitFor } from "./wait.ts";
import { fileWork, folderWork, type Work } from "./work.ts";

function threadsOf({ settings }: Run): number | undefined {
  return settings.get("threads") == null ? undefined : settings.threads;
}

async function orderOf(
  works: readonly Work[],
  units: readonly Unit[],
  cpus: number,
  { plugins = [] }: LaunchOptions,
): Promise<Order> {
  return {
    version: VERSION,
    cwd: Deno.cwd(),
    plugins: await Array.fromAsync(
      plugins,
      async (path) => ({ path: resolve(path), sha256: await sha256Of(path) }),
    ),
    jobs: works.map(({ run, dataset }) => ({
      threads: threadsOf(run) ?? cpus,
      dataset: dataset &&
        { shards: dataset.identity.shards, input_sha256: dataset.identity.input_sha256 },
    })),
    units,
  };
}

function submissionsOf(works: readonly Work[]): Promise<Submissions> {
  const [{ run, folder }] = works;
  return locating(run.job, () => {
    if (!resolve(folder).includes("\\")) return new Submissions(folder, works);
    throw new InputError(`sbatch cannot name logs in ${resolve(folder)}, which has a backslash`, {
      key: ["output"],
    });
  });
}

/** Waits for the tasks, passes on what they said, and throws if any failed. */
async function collect(
  submission: Submission,
  works: readonly Work[],
  options: LaunchOptions,
): Promise<void> {
  const tasks = await waitFor(submission, options);
  const failure = failureOf(tasks);
  if (failure) {
    for (const work of works) work.withdraw();
    throw failure;
  }
  for (const said of tasks.map(logOf)) if (said) options.notify?.(said);
}

/** Submits what the outputs lack and, unless it detaches, waits. Gives whether they are whole. */
async function submit(
  works: readonly Work[],
  submissions: Submissions,
  slurm: SlurmOptions,
  options: LaunchOptions & { readonly command: () => Promise<string[]> },
): Promise<boolean> {
  const { notify, signal } = options;
  const units: Unit[] = [];
  const cpus = slurm.cpus ?? Math.max(...works.map(({ run }) => threadsOf(run) ?? 1));
  const withdraw = (): void => works.forEach((work) => work.withdraw());
  let submission: Submission | undefined;
  const interrupt = (): void => {
    if (submission?.ids.length) notify?.(submission.cancel());
    withdraw();
  };
  signal?.addEventListener("abort", interrupt);
  try {
    try {
      for (const [job, work] of works.entries()) {
        for (const unit of await work.begin()) units.push({ job, ...unit });
      }
      if (units.length === 0) return true;
      submission = await submissions.create(await orderOf(works, units, cpus, options));
      submission.submit(await options.command(), { ...slurm, cpus });
    } catch (error) {
      // Slurm may have taken some arrays, or even the one for which sbatch failed.
      submission?.cancel();
      submission?.remove();
      withdraw();
      throw error;
    }
    const { ids, folder, name } = submission;
    const count = units.length === 1 ? "1 task" : `${units.length} tasks`;
    notify?.(`submitted ${count} as Slurm job ${ids.join(", ")}; the logs are in ${folder}`);
    if (slurm.detach) {
      notify?.(`watch with: squeue --name=${name}\ncancel with: scancel --name=${name}`);
      return false;
    }
    await collect(submission, works, options);
    return true;
  } finally {
    signal?.removeEventListener("abort", interrupt);
  }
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

  const running = submissions.earlier().find((each) => each.poll().some(({ ended }) => !ended));
  if (running) {
    const already = `this run is already under way as Slurm job ${running.ids.join(", ")}`;
    if (slurm.detach) return notify?.(already);
    notify?.(`${already}; waiting for it, and Ctrl-C leaves it running`);
    await collect(running, works, options);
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
