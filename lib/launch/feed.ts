/** `run --rate`: one job as a live feed. */
import type { Job } from "../config/mod.ts";
import { chooseDevice } from "../engine/device.ts";
import { demand, InputError } from "../errors.ts";
import { formatOf } from "../formats/mod.ts";
import { locating } from "../plan/keys/settings.ts";
import { tellSlips } from "../plan/keys/slips.ts";
import { STDOUT } from "../plan/plan.ts";
import { feedPlan } from "../run/feed.ts";
import type { Monitor } from "../run/monitor.ts";
import { reporting, tellDrawnSeed } from "../run/report.ts";
import { readRuns, type Run, variant, withPlan } from "../run/run.ts";
import type { LaunchOptions } from "./options.ts";
import { inTurn } from "./sweep.ts";

/** `run`, to stdout and as CSV unless it says otherwise. */
function piped(run: Run): Run {
  const { output = STDOUT, format, device: choice } = run.settings;
  const device = chooseDevice(choice === "auto" ? "cpu" : choice);
  return variant(run, { device }, { output, format: format ?? formatOf(output) ?? "csv" });
}

/** Writes the job's rows in order of time, at `rate` steps a second. */
export async function feedJobs(
  jobs: readonly Job[],
  rate: number,
  options: LaunchOptions,
): Promise<void> {
  if (jobs.length > 1) throw new InputError("--rate feeds one job, and this is a sweep");
  tellSlips(jobs, options.notify);
  const [given] = await readRuns(jobs, options.registry, options.plugins);
  const run = await locating(given.job, () => {
    demand(given.settings.get("launcher") == null, "launcher", "cannot go with --rate");
    return piped(given);
  });
  const feed = (monitor: Monitor): Promise<string[]> =>
    reporting(run, monitor, async () => {
      tellDrawnSeed(run, options);
      await withPlan(run, (plan) => feedPlan(plan, rate, monitor));
      return [];
    });
  await Array.fromAsync(inTurn([run], options, feed));
}
