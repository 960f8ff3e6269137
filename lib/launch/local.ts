/** The local launcher makes a folder's parts one after another, each on all threads. */
import { RunError } from "../errors.ts";
import type { Monitor } from "../run/monitor.ts";
import { type LaunchOptions, reporting, tellDrawnSeed } from "./sweep.ts";
import type { Dataset } from "./parts/dataset.ts";
import { survey, withdrawal, writePlan } from "./parts/survey.ts";
import { finish, finishedPaths, rowsIn, writeShard } from "./parts/write.ts";

/** Makes what the folder lacks, and gives the paths of all its parts. */
export function fillFolder(
  dataset: Dataset,
  monitor: Monitor,
  options: LaunchOptions,
): Promise<string[]> {
  const { task, folder } = dataset;
  const { signal } = options;
  const withdraw = withdrawal(dataset);
  return reporting(task, monitor, async () => {
    const pending = await survey(dataset, options);
    tellDrawnSeed(task, options);
    monitor.start(rowsIn(dataset, pending));
    const finished = pending.length === 0 && finishedPaths(dataset);
    if (finished) return finished;
    signal?.addEventListener("abort", withdraw);
    try {
      await writePlan(dataset, pending, signal);
      for (const shard of pending) await writeShard(dataset, shard, monitor, signal);
      await finish(dataset, signal);
    } catch (error) {
      withdraw();
      throw error;
    } finally {
      signal?.removeEventListener("abort", withdraw);
    }
    const paths = finishedPaths(dataset);
    if (paths) return paths;
    throw new RunError(`another run has changed ${folder}`, {
      hint: "run again once it has ended",
    });
  });
}
