/** Runs the jobs of a command that has the run key `launcher`. */
import type { Job } from "../config/mod.ts";
import { demand } from "../errors.ts";
import { inputHash } from "../manifest/input.ts";
import { locating } from "../plan/keys/settings.ts";
import type { Run } from "../run/run.ts";
import { writeFiles } from "./files.ts";
import { type Launcher, launcherOf } from "./launcher_key.ts";
import { fillFolder } from "./local.ts";
import type { LaunchOptions } from "./options.ts";
import { type Dataset, datasetOf, wholeOf } from "./parts/dataset.ts";
import { adopt } from "./parts/survey.ts";
import { checkSweep, claimPath, inTurn } from "./sweep.ts";

async function launchersOf(runs: readonly Run[]): Promise<Launcher[]> {
  const launchers: Launcher[] = [];
  for (const run of runs) {
    const launcher = await launcherOf(run);
    launchers.push(launcher);
    const alike = JSON.stringify(launcher.slurm) === JSON.stringify(launchers[0].slurm);
    await locating(
      run.job,
      () => demand(alike, "launcher", "must be the same in every job of a sweep, but for shards"),
    );
  }
  return launchers;
}

/** Checks every job, and then gives the dataset of each that is cut into parts. */
async function datasetsOf(
  runs: readonly Run[],
  launchers: readonly Launcher[],
): Promise<(Dataset | undefined)[]> {
  const writers = new Map<string, Job>();
  const checked = [];
  for (const [i, run] of runs.entries()) {
    const { shards } = launchers[i];
    if (shards === undefined) {
      await checkSweep([run], writers);
      continue;
    }
    const whole = await wholeOf(run, shards);
    await locating(run.job, () => claimPath(writers, run.job, whole.output));
    checked.push({ i, run, whole, shards });
  }
  const datasets: (Dataset | undefined)[] = runs.map(() => undefined);
  for (const { i, run, whole, shards } of checked) {
    const given = { shards, input_sha256: await inputHash(run) };
    datasets[i] = await adopt(datasetOf(run, whole, run.folder.place(whole.output), given));
  }
  return datasets;
}

/** Gives the path of each data file once it, or the folder that it is a part of, is whole. */
export async function* launch(
  runs: readonly Run[],
  options: LaunchOptions,
): AsyncGenerator<string> {
  const launchers = await launchersOf(runs);
  const [{ slurm }] = launchers;
  if (slurm) {
    const { runOnSlurm } = await import("./slurm/mod.ts");
    return yield* runOnSlurm(runs, await datasetsOf(runs, launchers), slurm, options);
  }
  // A check reads a job's input, and stdin can be read only once.
  const isPlain = runs.length === 1 && launchers[0].shards === undefined;
  const datasets = isPlain ? [] : await datasetsOf(runs, launchers);
  yield* inTurn(runs, options, (monitor, i) => {
    const dataset = datasets[i];
    return dataset ? fillFolder(dataset, monitor, options) : writeFiles(runs[i], monitor, options);
  });
}
