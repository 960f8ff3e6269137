/** What a run tells its log, its listeners and the user. */
import { DatagenError, InputError, messageOf, RunError } from "../errors.ts";
import { followsClock } from "../time/start.ts";
import { formatWarning, spellTally, type Warning } from "../warnings.ts";
import type { Monitor } from "./monitor.ts";
import type { RunOptions } from "./options.ts";
import type { Run } from "./run.ts";

/** Tells the listeners that the job has failed with `error`, and gives what to throw. */
function failed(monitor: Monitor, error: unknown): unknown {
  try {
    monitor.trigger("job_failed");
    return error;
  } catch (second) {
    const reason = `a handler of job_failed failed too: ${messageOf(second)}`;
    if (!(error instanceof DatagenError)) {
      monitor.warn({ reason });
      return error;
    }
    const hint = [error.details.hint, reason].filter(Boolean).join("\n  ");
    const Kind = error instanceof InputError ? InputError : RunError;
    return new Kind(error.reason, { ...error.details, hint });
  }
}

/** The job's files stand, so a handler's failure is not the job's. */
function completed({ folder }: Run, monitor: Monitor, paths: readonly string[]): void {
  try {
    monitor.trigger("job_completed");
  } catch (cause) {
    const written = `${paths.join(", ") || "the data"} ${
      paths.length > 1 ? "were" : "was"
    } written`;
    const reason = `${written}, but a handler of job_completed failed: ${messageOf(cause)}`;
    folder.log("ERROR", reason);
    throw new RunError(reason, { cause });
  }
}

/** Does a job's `work`, and tells its log and its listeners how that ended. */
export async function reporting(
  run: Run,
  monitor: Monitor,
  work: () => Promise<string[]>,
): Promise<string[]> {
  const { settings, folder } = run;
  let paths: string[];
  try {
    paths = await work();
  } catch (error) {
    folder.log("ERROR", messageOf(error));
    throw failed(monitor, error);
  } finally {
    for (const tally of monitor.tallies.take()) monitor.warn(spellTally(tally));
  }
  folder.log("INFO", `wrote ${monitor.rows} rows with seed ${settings.seed}: ${paths.join(", ")}`);
  completed(run, monitor, paths);
  return paths;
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

/** Says what `seed=random` and `start=now` came to. */
export function tellDrawnSeed({ settings }: Run, { notify }: RunOptions): void {
  if (settings.get("seed") === "random") notify?.(`seed=${settings.seed}`);
  if (followsClock(settings.get("start"))) notify?.(`start=${settings.start}`);
}
