/** What holds between the jobs of one command. */
import { resolve } from "node:path";
import type { Job } from "../config/mod.ts";
import { InputError } from "../errors.ts";
import { STDOUT } from "../plan/plan.ts";
import { Monitor } from "../run/monitor.ts";
import type { RunOptions } from "../run/options.ts";
import { warnerOf } from "../run/report.ts";
import { type Run, withPlan } from "../run/run.ts";
import { requireRoom } from "../run/write.ts";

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
  runs: readonly Run[],
  writers: Map<string, Job> = new Map(),
): Promise<void> {
  for (const run of runs) {
    await withPlan(run, (plan) => {
      requireRoom(plan, plan.output);
      for (const { path } of plan.files) claimPath(writers, run.job, path);
    });
  }
}

/** The monitor of the `index`-th of a command's runs. */
export function monitorOf(runs: readonly Run[], index: number, options: RunOptions): Monitor {
  const { job, settings } = runs[index];
  return new Monitor(
    { job: index, jobs: runs.length, name: job.name },
    settings.callbacks,
    warnerOf(runs[index], options),
    options.events,
  );
}

/** Gives the paths that `work` gives for each run in turn. */
export async function* inTurn(
  runs: readonly Run[],
  options: RunOptions,
  work: (monitor: Monitor, index: number) => Promise<string[]>,
): AsyncGenerator<string> {
  for (const index of runs.keys()) {
    const monitor = monitorOf(runs, index, options);
    if (index === 0) monitor.trigger("sweep_started");
    yield* await work(monitor, index);
    if (index === runs.length - 1) monitor.trigger("sweep_completed");
  }
}
