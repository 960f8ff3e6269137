/** A job as the Slurm launcher sees it, whether it writes a folder of parts or plain files. */
import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { toJson } from "../../config/mod.ts";
import { demand, InputError, RunError } from "../../errors.ts";
import { sha256Of } from "../../manifest/checksum.ts";
import { inputPaths } from "../../manifest/input.ts";
import { promisedBy } from "../../manifest/verdict.ts";
import { decidingConfig } from "../../manifest/write.ts";
import { isEndless, type Plan, STDOUT } from "../../plan/plan.ts";
import { type Run, withPlan } from "../../run/run.ts";
import type { LaunchOptions } from "../options.ts";
import type { Dataset } from "../parts/dataset.ts";
import { survey, withdrawal, writePending } from "../parts/survey.ts";
import { removeLitter } from "../parts/tidy.ts";
import { finish, finishedPaths } from "../parts/write.ts";
import type { Unit } from "./order.ts";

export interface Work {
  readonly run: Run;
  readonly dataset?: Dataset;
  /** Its real output. */
  readonly output: string;
  /** A folder that its tasks can write to. */
  readonly folder: string;
  /** Text that is the same for any command that would write the same data there. */
  readonly identity: string;
  /** Finds what is still to be made, and readies the output for it. */
  begin(): Promise<Omit<Unit, "job">[]>;
  /** Undoes `begin`, unless something has been made. */
  withdraw(): void;
  /** Gives the paths of its files, once all its tasks have succeeded. */
  conclude(): Promise<string[]>;
}

/** A shared file system may take this many seconds to show what another machine wrote. */
const LAG = 90;

export function folderWork(dataset: Dataset, options: LaunchOptions): Work {
  const { run, folder, identity } = dataset;
  const { signal } = options;
  return {
    run,
    dataset,
    output: folder,
    folder,
    identity: `${basename(resolve(folder))} ${identity.shards} ${toJson(identity.config)}`,
    async begin() {
      const pending = await survey(dataset, options);
      if (pending.length > 0 || !finishedPaths(dataset)) {
        await writePending(dataset, pending, signal);
      }
      return pending.map((shard) => ({ shard, label: `part ${shard} of ${folder}` }));
    },
    withdraw: withdrawal(dataset),
    async conclude() {
      for (let seconds = 0; seconds < LAG; seconds++) {
        await finish(dataset, signal);
        const paths = finishedPaths(dataset);
        if (paths) {
          removeLitter(folder);
          return paths;
        }
        await sleep(1000, undefined, { signal });
      }
      throw new RunError(`the tasks have ended, but ${folder} lacks parts`, { hint: "run again" });
    },
  };
}

/** Whether this very config made the file at `path`, and it is as it was then. */
async function isCurrent(plan: Plan, path: string): Promise<boolean> {
  if (!existsSync(path)) return false;
  try {
    return promisedBy(plan, path, plan.end - plan.first) === await sha256Of(path);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export function fileWork(run: Run, { plugins = [] }: LaunchOptions): Promise<Work> {
  return withPlan(run, (plan) => {
    const { settings } = run;
    const inputs = inputPaths(plan);
    demand(!plan.files[0].spec.piped, "output", "must name a file, as the job runs on Slurm");
    demand(
      !inputs.includes(STDOUT),
      ["generator", "path"],
      "cannot be stdin, as the job runs on Slurm",
    );
    demand(!isEndless(plan), "num_batches", "is null, so without until the task would never end");
    const output = run.folder.place(plan.output);
    const paths = plan.files.map(({ path }) => run.folder.place(path));
    // A manifest knows nothing of an input's values, a plugin's code or how long a run may go on.
    const mayKeep = inputs.length === 0 && plugins.length === 0 && !settings.until;
    return {
      run,
      output,
      folder: dirname(output),
      identity: `${basename(output)} ${toJson(decidingConfig(plan, output))}`,
      async begin() {
        const current = mayKeep && await Array.fromAsync(paths, (path) => isCurrent(plan, path));
        return current && current.every(Boolean) ? [] : [{ label: output }];
      },
      withdraw(): void {},
      conclude: () => Promise.resolve(paths),
    };
  });
}
