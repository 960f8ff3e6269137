/** The local launcher makes a folder's parts one after another, each on all threads. */
import { RunError } from "../errors.ts";
import type { Monitor } from "../run/monitor.ts";
import { reporting, tellDrawnSeed } from "../run/report.ts";
import type { LaunchOptions } from "./options.ts";
import type { Dataset } from "./parts/dataset.ts";
import { survey, withdrawal, writePending } from "./parts/survey.ts";
import { finish, finishedPaths, rowsIn, writeShard } from "./parts/write.ts";

/** Makes what the folder lacks, and gives the paths of all its parts. */
export function fillFolder(
  dataset: Dataset,
  monitor: Monitor,
  options: LaunchOptions,
): Promise<string[]> {
  const { run, folder } = dataset;
  const { signal } = options;
  const withdraw = withdrawal(dataset);
  return reporting(run, monitor, async () => {
    const pending = await survey(dataset, options);
    tellDrawnSeed(run, options);
    monitor.start(rowsIn(dataset, pending));
    const finished = pending.length === 0 && finishedPaths(dataset);
    if (finished) return finished;
    signal?.addEventListener("abort", withdraw);
    try {
      await writePending(dataset, pending, signal);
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
