/** What a run tells its log, its listeners and the user. */
import { messageOf } from "../errors.ts";
import { formatWarning, spellTally, type Warning } from "../warnings.ts";
import type { Monitor } from "./monitor.ts";
import type { RunOptions } from "./options.ts";
import type { Run } from "./run.ts";

/** Does a job's `work`, and tells its log and its listeners how that ended. */
export async function reporting(
  { settings, folder }: Run,
  monitor: Monitor,
  work: () => Promise<string[]>,
): Promise<string[]> {
  try {
    const paths = await work();
    folder.log(
      "INFO",
      `wrote ${monitor.rows} rows with seed ${settings.seed}: ${paths.join(", ")}`,
    );
    monitor.trigger("job_completed");
    return paths;
  } catch (error) {
    folder.log("ERROR", messageOf(error));
    monitor.trigger("job_failed");
    throw error;
  } finally {
    for (const tally of monitor.tallies.take()) monitor.warn(spellTally(tally));
  }
}

/** Gives what tells the user of the run's warnings, each once in a command, with file and line. */
export function warnerOf({ job, told }: Run, { notify }: RunOptions): (warning: Warning) => void {
  return (warning) => {
    const place = warning.place ?? (warning.key && job.placeOf(warning.key));
    const text = formatWarning({ ...warning, place });
    if (!told.has(text)) (notify ?? console.error)(text);
    told.add(text);
  };
}

export function tellDrawnSeed({ settings }: Run, { notify }: RunOptions): void {
  if (settings.get("seed") === "random") notify?.(`seed=${settings.seed}`);
}
