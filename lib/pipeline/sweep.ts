/** Runs the jobs of one command, in this process. */
import { dirname, resolve } from "node:path";
import type { Job } from "../config/mod.ts";
import { InputError, messageOf } from "../errors.ts";
import type { EventManager } from "../events/mod.ts";
import type { Registry } from "../registry/mod.ts";
import { MANIFEST_SUFFIX } from "./manifest_file.ts";
import { Monitor, type RunEvents } from "./monitor.ts";
import { isEndless, type Prepared, STDOUT } from "./prepare.ts";
import { Staging } from "./staging.ts";
import { readTasks, type Task, withPrepared } from "./task.ts";
import { requireRoom, writeJob } from "./write.ts";

export interface RunOptions {
  readonly registry?: Registry;
  /** Hears every job's events, after the job's own `callbacks`. */
  readonly events?: EventManager<RunEvents>;
  /** Stops the run, and removes its temporary files before `abort` returns. */
  readonly signal?: AbortSignal;
  /** Is told what the user should know, such as a seed that was drawn. */
  readonly notify?: (message: string) => void;
}

/** Refuses a sweep in which any job is wrong, or two would write one path. */
export async function checkSweep(tasks: readonly Task[]): Promise<void> {
  const writers = new Map<string, Job>();
  const describe = ({ number, overrides }: Job): string => `${number} (${overrides.join(" ")})`;
  for (const task of tasks) {
    await withPrepared(task, (prepared) => {
      requireRoom(prepared, prepared.output);
      for (const { path } of prepared.files) {
        const place = path === STDOUT ? path : resolve(path), earlier = writers.get(place);
        if (place === "/dev/null") continue;
        writers.set(place, task.job);
        if (!earlier) continue;
        const what = path === STDOUT ? "stdout" : path;
        throw new InputError(
          `jobs ${describe(earlier)} and ${describe(task.job)} would both write ${what}`,
          {
            key: ["output"],
            hint: "put a swept key or the job's number in it: 'output=out/${hydra:job.num}.npy'",
          },
        );
      }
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
  const { manifest, callbacks } = job.settings, { piped } = job.files[0].spec;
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
    const { manifestText } = await import("./manifest.ts");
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

async function runTask(
  task: Task,
  monitor: Monitor,
  { signal, notify }: RunOptions,
): Promise<string[]> {
  const { settings, folder } = task;
  try {
    const paths = await withPrepared(task, (job) => {
      const { rows, piped } = job.files[0].spec;
      requireRoom(job, job.output);
      if (settings.get("seed") === "random") notify?.(`seed=${settings.recipe.seed}`);
      if (isEndless(job) && !piped) {
        notify?.(
          `warning: without until this run never ends, so ${job.output} will never be whole`,
        );
      }
      monitor.start(rows);
      return commitJob(job, task, monitor, signal);
    });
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

/** Runs `jobs` in order, and gives the path of each data file once it is whole. */
export async function* runJobs(
  jobs: readonly Job[],
  options: RunOptions = {},
): AsyncGenerator<string> {
  const tasks = await readTasks(jobs, options.registry);
  if (tasks.length > 1) await checkSweep(tasks);
  for (const [index, task] of tasks.entries()) {
    const identity = { job: index, jobs: tasks.length, name: task.job.name };
    const monitor = new Monitor(identity, task.settings.callbacks, options.events);
    if (index === 0) monitor.trigger("sweep_started");
    yield* await runTask(task, monitor, options);
    if (index === tasks.length - 1) monitor.trigger("sweep_completed");
  }
}
