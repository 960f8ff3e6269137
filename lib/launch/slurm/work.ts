/** A job as the Slurm launcher sees it, whether it writes a folder of parts or plain files. */
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { toJson } from "../../config/mod.ts";
import { demand, InputError, RunError } from "../../errors.ts";
import { attempt } from "../../formats/sink/temporary.ts";
import { decidingConfig } from "../../manifest/write.ts";
import { isEndless, type Prepared, STDOUT } from "../../plan/plan.ts";
import { loadedPath } from "../../plan/rows.ts";
import type { LaunchOptions } from "../sweep.ts";
import { type Task, withPrepared } from "../../run/run.ts";
import { promisedBy, sha256Of } from "../../manifest/verdict.ts";
import type { Dataset } from "../parts/dataset.ts";
import { namesIn } from "../parts/records.ts";
import { survey, withdrawal, writePlan } from "../parts/survey.ts";
import { finish, finishedPaths } from "../parts/write.ts";
import type { Unit } from "./order.ts";

export interface Work {
  readonly task: Task;
  readonly dataset?: Dataset;
  /** Its real output. */
  readonly output: string;
  /** A folder that its tasks can write to. */
  readonly folder: string;
  /** Text that is the same for any command that would write the same data there. */
  readonly identity: string;
  /** Finds what is still to be made, and readies the output for it. */
  plan(): Promise<Omit<Unit, "job">[]>;
  /** Undoes `plan`, unless something has been made. */
  withdraw(): void;
  /** Gives the paths of its files, once all its tasks have succeeded. */
  conclude(): Promise<string[]>;
}

/** A shared file system may take this many seconds to show what another machine wrote. */
const LAG = 90;

export function folderWork(dataset: Dataset, options: LaunchOptions): Work {
  const { task, folder, identity } = dataset;
  const { signal } = options;
  return {
    task,
    dataset,
    output: folder,
    folder,
    identity: `${basename(resolve(folder))} ${identity.shards} ${toJson(identity.config)}`,
    async plan() {
      const pending = await survey(dataset, options);
      if (pending.length > 0 || !finishedPaths(dataset)) await writePlan(dataset, pending, signal);
      return pending.map((shard) => ({ shard, label: `part ${shard} of ${folder}` }));
    },
    withdraw: withdrawal(dataset),
    async conclude() {
      for (let seconds = 0; seconds < LAG; seconds++) {
        await finish(dataset, signal);
        const paths = finishedPaths(dataset);
        if (paths) {
          // A killed task leaves its temporary file, which a task on another node does not dare remove.
          const litter = namesIn(folder).filter((name) => /^\.datagen-.*\.tmp$/.test(name));
          for (const name of litter) attempt(() => Deno.removeSync(join(folder, name)));
          return paths;
        }
        await sleep(1000, undefined, { signal });
      }
      throw new RunError(`the tasks have ended, but ${folder} lacks parts`, { hint: "run again" });
    },
  };
}

/** Whether this very config made the file at `path`, and it is as it was then. */
async function isCurrent(job: Prepared, path: string): Promise<boolean> {
  if (!existsSync(path)) return false;
  try {
    return promisedBy(job, path, job.end - job.first) === await sha256Of(path);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export function fileWork(task: Task, { plugins = [] }: LaunchOptions): Promise<Work> {
  return withPrepared(task, (job) => {
    const { settings } = task;
    const input = loadedPath(settings);
    demand(!job.files[0].spec.piped, "output", "must name a file, as the job runs on Slurm");
    demand(input !== STDOUT, ["generator", "path"], "cannot be stdin, as the job runs on Slurm");
    demand(!isEndless(job), "num_batches", "is null, so without until the task would never end");
    const output = task.folder.place(job.output);
    const paths = job.files.map(({ path }) => task.folder.place(path));
    // A manifest knows nothing of an input's values, a plugin's code or how long a run may go on.
    const mayKeep = input === undefined && plugins.length === 0 && !settings.until;
    return {
      task,
      output,
      folder: dirname(output),
      identity: `${basename(output)} ${toJson(decidingConfig(job, output))}`,
      async plan() {
        const current = mayKeep && await Array.fromAsync(paths, (path) => isCurrent(job, path));
        return current && current.every(Boolean) ? [] : [{ label: output }];
      },
      withdraw(): void {},
      conclude: () => Promise.resolve(paths),
    };
  });
}
