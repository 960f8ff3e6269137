/** Runs the jobs of one command: in this process, unless they name a launcher. */
import type { Job } from "../config/mod.ts";
import { InputError } from "../errors.ts";
import { refuseSecondPass } from "../manifest/in_place.ts";
import { jobsOf } from "../manifest/jobs.ts";
import { checkedOptions } from "../options.ts";
import { tellSlips } from "../plan/keys/slips.ts";
import type { RunOptions } from "../run/options.ts";
import { readRuns } from "../run/run.ts";
import { writeFiles } from "./files.ts";
import type { LaunchOptions } from "./options.ts";
import { checkSweep, inTurn } from "./sweep.ts";

/** Runs `jobs`, and gives the path of each data file once it is whole. */
export async function* runJobs(
  jobs: readonly Job[],
  options: LaunchOptions = {},
): AsyncGenerator<string> {
  tellSlips(jobs, options.notify);
  for (const job of jobs) await refuseSecondPass(job);
  const runs = await readRuns(jobs, options.registry, options.plugins);
  if (runs.some(({ settings }) => settings.get("launcher") != null)) {
    const { launch } = await import("./launchers.ts");
    return yield* launch(runs, options);
  }
  if (runs.length > 1) await checkSweep(runs);
  yield* inTurn(runs, options, (monitor, index) => writeFiles(runs[index], monitor, options));
}

/** How `run` composes its config, beside what any run takes. */
export interface RunFileOptions extends RunOptions {
  /** The folder of the config, where `file` is only its name. */
  readonly configDir?: string;
  /** Whether overrides with several values sweep, as under `--multirun`. */
  readonly multirun?: boolean;
}

/** With no folder of presets, `+preset=` would set a variable of that name, and change nothing. */
function refuseUnfoundPreset(job: Job, overrides: readonly string[]): void {
  if (!overrides.some((override) => override.startsWith("+preset="))) return;
  const name = job.get(["preset"]);
  if (typeof name !== "string" || !["nixtla", "gluonts", "huggingface"].includes(name)) return;
  throw new InputError(`there is no folder preset beside the config, for +preset=${name}`, {
    hint: `only the command has presets built in: copy conf/preset/${name}.yaml into such a folder`,
  });
}

/** Does what `datagen run` does, and gives the paths of the data files. */
export async function run(
  file: string,
  overrides: readonly string[] = [],
  options: RunFileOptions = {},
): Promise<string[]> {
  checkedOptions(options, "configDir", "multirun", "registry", "events", "signal", "notify");
  if (!Array.isArray(overrides)) {
    throw new InputError("expected a list of overrides", {
      hint: 'as in run(file, ["batch_size=8"], options)',
    });
  }
  const { configDir, multirun } = options;
  const jobs = jobsOf({ file, overrides, configDir, multirun });
  for (const job of jobs) refuseUnfoundPreset(job, overrides);
  return await Array.fromAsync(runJobs(jobs, options));
}
