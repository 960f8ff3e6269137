/** Runs the jobs of one command: in this process, unless they name a launcher. */
import { dirname, resolve } from "node:path";
import type { Job } from "../config/mod.ts";
import { InputError, messageOf } from "../errors.ts";
import type { EventManager } from "../events/mod.ts";
import type { Registry } from "../registry/mod.ts";
import { MANIFEST_SUFFIX } from "../manifest/read.ts";
import { Monitor, type RunEvents } from "../run/monitor.ts";
import { isEndless, type Prepared, STDOUT } from "../plan/plan.ts";
import { Staging } from "../run/staging.ts";
import { readTasks, type Task, withPrepared } from "../run/run.ts";
import { requireRoom, writeJob } from "../run/write.ts";

export interface RunOptions {
  readonly registry?: Registry;
  /** Hears every job's events, after the job's own `callbacks`. */
  readonly events?: EventManager<RunEvents>;
  /** Stops the run, and removes its temporary files before `abort` returns. */
  readonly signal?: AbortSignal;
  /** Is told what the user should know, such as a seed that was drawn. */
  readonly notify?: (message: string) => void;
}

/** What a command line adds, for launchers. */
export interface LaunchOptions extends RunOptions {
  /** Is told how work stands that has no rows to count, for a line that is redrawn. */
  readonly status?: (line: string) => void;
  /** Gives the command that starts datagen again. */
  readonly command?: () => Promise<string[]>;
  /** The files of the plugins that are loaded. */
  readonly plugins?: readonly string[];
}

/** Notes in `writers` that `job` writes `path`, and refuses it if another job of the sweep does. */
export function claimPath(writers: Map<string, Job>, job: Job, path: string): void {
  const place = path === STDOUT ? path : resolve(path);
  const earlier = writers.get(place);
  writers.set(place, job);
  if (!earlier || place === "/dev/null") return;
  const describe = ({ number, overrides }: Job): string => `${number} (${overrides.join(" ")})`;
  const what = path === STDOUT ? "stdout" : path;
  throw new InputError(`jobs ${describe(earlier)} and ${describe(job)} would both write ${what}`, {
    key: ["output"],
    hint: "put a swept key or the job's number in it: 'output=out/${hydra:job.num}.npy'",
  });
}

/** Refuses a sweep in which any job is wrong, or two would write one path. */
export async function checkSweep(
  tasks: readonly Task[],
  writers: Map<string, Job> = new Map(),
): Promise<void> {
  for (const task of tasks) {
    await withPrepared(task, (prepared) => {
      requireRoom(prepared, prepared.output);
      for (const { path } of prepared.files) claimPath(writers, task.job, path);
    });
  }
}

/** Writes a job's files and manifests, and gives the paths of the files. */
async function commitJob(
  job: Prepared,
  { folder }: Task,
  monitor: Monitor,
  signal?: AbortSignal,
): Promise<string[]> {
  const { manifest, callbacks } = job.settings;
  const { piped } = job.files[0].spec;
  using staging = new Staging(signal);
  const written = await writeJob(job, {
    staging,
    measure: (manifest && !piped) || callbacks.length > 0,
    place: (path) => folder.place(path),
    monitor,
  });
  const paths = written.files.map(({ path }) => path);
  if (piped) return [];
  if (manifest) {
    const { manifestText } = await import("../manifest/write.ts");
    for (const [i, path] of paths.entries()) {
      await staging.addText(path + MANIFEST_SUFFIX, manifestText(job, written, i));
    }
  }
  staging.commit(dirname(paths[0]));
  // An earlier run's manifest would now describe a file that is gone.
  for (const path of manifest ? [] : paths) {
    await Deno.remove(path + MANIFEST_SUFFIX).catch(() => {});
  }
  return paths;
}

/** Does a job's `work`, and tells its log and its listeners how that ended. */
export async function reporting(
  { settings, folder }: Task,
  monitor: Monitor,
  work: () => Promise<string[]>,
): Promise<string[]> {
  try {
    const paths = await work();
    folder.log(
      "INFO",
      `wrote ${monitor.rows} rows with seed ${settings.recipe.seed}: ${paths.join(", ")}`,
    );
    monitor.trigger("job_completed");
    return paths;
  } catch (error) {
    folder.log("ERROR", messageOf(error));
    monitor.trigger("job_failed");
    throw error;
  }
}

export function tellDrawnSeed({ settings }: Task, { notify }: RunOptions): void {
  if (settings.get("seed") === "random") notify?.(`seed=${settings.recipe.seed}`);
}

/** Runs a job that is not cut into parts, and gives the paths of its files. */
export function runTask(task: Task, monitor: Monitor, options: RunOptions): Promise<string[]> {
  return reporting(task, monitor, () =>
    withPrepared(task, (job) => {
      const { rows, piped } = job.files[0].spec;
      requireRoom(job, job.output);
      tellDrawnSeed(task, options);
      if (isEndless(job) && !piped) {
        options.notify?.(
          `warning: without until this run never ends, so ${job.output} will never be whole`,
        );
      }
      monitor.start(rows);
      return commitJob(job, task, monitor, options.signal);
    }));
}

/** The monitor of the `index`-th of a command's tasks. */
export function monitorOf(tasks: readonly Task[], index: number, { events }: RunOptions): Monitor {
  const { job, settings } = tasks[index];
  return new Monitor(
    { job: index, jobs: tasks.length, name: job.name },
    settings.callbacks,
    events,
  );
}

/** Gives the paths that `run` gives for each task in turn. */
export async function* inTurn(
  tasks: readonly Task[],
  options: RunOptions,
  run: (monitor: Monitor, index: number) => Promise<string[]>,
): AsyncGenerator<string> {
  for (const index of tasks.keys()) {
    const monitor = monitorOf(tasks, index, options);
    if (index === 0) monitor.trigger("sweep_started");
    yield* await run(monitor, index);
    if (index === tasks.length - 1) monitor.trigger("sweep_completed");
  }
}

/** Runs `jobs`, and gives the path of each data file once it is whole. */
export async function* runJobs(
  jobs: readonly Job[],
  options: LaunchOptions = {},
): AsyncGenerator<string> {
  const tasks = await readTasks(jobs, options.registry);
  if (tasks.some(({ settings }) => settings.get("launcher") != null)) {
    return yield* (await import("./launchers.ts")).launch(tasks, options);
  }
  if (tasks.length > 1) await checkSweep(tasks);
  yield* inTurn(tasks, options, (monitor, index) => runTask(tasks[index], monitor, options));
}
