/** A job that is not cut into parts: its files, each with its manifest. */
import { MANIFEST_SUFFIX } from "../manifest/read.ts";
import { isEndless, type Plan } from "../plan/plan.ts";
import { commitPlan, type Companions } from "../run/commit.ts";
import type { Monitor } from "../run/monitor.ts";
import type { RunOptions } from "../run/options.ts";
import { reporting, tellDrawnSeed } from "../run/report.ts";
import { type Run, withPlan } from "../run/run.ts";
import { requireRoom, type Written } from "../run/write.ts";

function manifestsOf(plan: Plan): Companions {
  const texts = async (written: Written): Promise<string[]> => {
    const { manifestText } = await import("../manifest/write.ts");
    const { hashedInputs } = await import("../manifest/input.ts");
    const inputs = written.files.length ? await hashedInputs(plan) : [];
    return Promise.all(written.files.map((_, i) => manifestText(plan, written, i, inputs)));
  };
  return { suffix: MANIFEST_SUFFIX, texts: plan.settings.manifest ? texts : undefined };
}

/** Gives the paths of the data files. */
export function writeFiles(run: Run, monitor: Monitor, options: RunOptions): Promise<string[]> {
  const { signal } = options;
  const write = (plan: Plan): Promise<string[]> => {
    const { rows, piped } = plan.files[0].spec;
    requireRoom(plan, plan.output);
    tellDrawnSeed(run, options);
    if (isEndless(plan) && !piped) {
      monitor.warn({
        reason: `without until this run never ends, so ${plan.output} will never be whole`,
      });
    }
    monitor.start(rows);
    return commitPlan(plan, manifestsOf(plan), { folder: run.folder, monitor, signal });
  };
  return reporting(run, monitor, () => withPlan(run, write));
}
