/** Runs the jobs of a command that has the run key `launcher`. */
import type { Job } from "../config/mod.ts";
import { demand } from "../errors.ts";
import { locating } from "../plan/keys/settings.ts";
import { checkSweep, claimPath, inTurn, type LaunchOptions, runTask } from "./sweep.ts";
import type { Task } from "../run/run.ts";
import { fillFolder } from "./local.ts";
import { type Launcher, launcherOf } from "./launcher_key.ts";
import { type Dataset, datasetOf, inputHash, wholeOf } from "./parts/dataset.ts";
import { adopt } from "./parts/survey.ts";

async function launchersOf(tasks: readonly Task[]): Promise<Launcher[]> {
  const launchers: Launcher[] = [];
  for (const task of tasks) {
    const launcher = await launcherOf(task);
    launchers.push(launcher);
    const alike = JSON.stringify(launcher.slurm) === JSON.stringify(launchers[0].slurm);
    await locating(
      task.job,
      () => demand(alike, "launcher", "must be the same in every job of a sweep, but for shards"),
    );
  }
  return launchers;
}

/** Checks every job, and then gives the dataset of each that is cut into parts. */
async function datasetsOf(
  tasks: readonly Task[],
  launchers: readonly Launcher[],
): Promise<(Dataset | undefined)[]> {
  const writers = new Map<string, Job>();
  const checked = [];
  for (const [i, task] of tasks.entries()) {
    const { shards } = launchers[i];
    if (shards === undefined) {
      await checkSweep([task], writers);
      continue;
    }
    const whole = await wholeOf(task, shards);
    await locating(task.job, () => claimPath(writers, task.job, whole.output));
    checked.push({ i, task, whole, shards });
  }
  const datasets: (Dataset | undefined)[] = tasks.map(() => undefined);
  for (const { i, task, whole, shards } of checked) {
    const given = { shards, input_sha256: await inputHash(task) };
    datasets[i] = await adopt(datasetOf(task, whole, task.folder.place(whole.output), given));
  }
  return datasets;
}

/** Gives the path of each data file once it, or the folder that it is a part of, is whole. */
export async function* launch(
  tasks: readonly Task[],
  options: LaunchOptions,
): AsyncGenerator<string> {
  const launchers = await launchersOf(tasks);
  const [{ slurm }] = launchers;
  if (slurm) {
    const { runOnSlurm } = await import("./slurm/mod.ts");
    return yield* runOnSlurm(tasks, await datasetsOf(tasks, launchers), slurm, options);
  }
  // A check reads a job's input, and stdin can be read only once.
  const isPlain = tasks.length === 1 && launchers[0].shards === undefined;
  const datasets = isPlain ? [] : await datasetsOf(tasks, launchers);
  yield* inTurn(tasks, options, (monitor, i) => {
    const dataset = datasets[i];
    return dataset ? fillFolder(dataset, monitor, options) : runTask(tasks[i], monitor, options);
  });
}
