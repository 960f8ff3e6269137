/** Submits what the outputs lack, and sees it through. */
import { resolve } from "node:path";
import { RunError } from "../../errors.ts";
import { sha256Of } from "../../manifest/checksum.ts";
import type { Run } from "../../run/run.ts";
import { VERSION } from "../../version.ts";
import type { SlurmOptions } from "../launcher_key.ts";
import type { LaunchOptions } from "../options.ts";
import type { Order, Unit } from "./order.ts";
import { failureOf, logOf, submittedLine } from "./report.ts";
import type { SlurmTask, Submission } from "./submission.ts";
import type { Submissions } from "./submissions.ts";
import { waitFor } from "./wait.ts";
import { Waves } from "./waves.ts";
import type { Work } from "./work.ts";

function threadsOf({ settings }: Run): number | undefined {
  return settings.get("threads") == null ? undefined : settings.threads;
}

async function orderOf(
  works: readonly Work[],
  units: readonly Unit[],
  cpus: number,
  { plugins = [] }: LaunchOptions,
): Promise<Order> {
  return {
    version: VERSION,
    cwd: Deno.cwd(),
    plugins: await Array.fromAsync(
      plugins,
      async (path) => ({ path: resolve(path), sha256: await sha256Of(path) }),
    ),
    jobs: works.map(({ run, dataset }) => ({
      threads: threadsOf(run) ?? cpus,
      dataset: dataset &&
        { shards: dataset.identity.shards, input_sha256: dataset.identity.input_sha256 },
    })),
    units,
  };
}

/** Passes on what the tasks said, once all have ended, and throws if any failed. */
export function collect(
  tasks: readonly SlurmTask[],
  works: readonly Work[],
  options: LaunchOptions,
): void {
  const failure = failureOf(tasks);
  if (failure) {
    for (const work of works) work.withdraw();
    throw failure;
  }
  for (const said of tasks.map(logOf)) if (said) options.notify?.(said);
}

/** Sees a submission through: to its end or, with `detach`, until all its tasks are submitted. */
async function follow(
  submission: Submission,
  waves: Waves,
  works: readonly Work[],
  options: LaunchOptions & { readonly detach?: boolean },
): Promise<void> {
  const { notify, detach } = options;
  notify?.(submittedLine(submission));
  if (!waves.isOver) {
    const until = detach
      ? "; it detaches after the last, and Ctrl-C leaves the others running"
      : "";
    notify?.(`Slurm takes no more for now, so this submits the rest as room comes free${until}`);
  }
  const tasks = detach && waves.isOver ? [] : await waitFor(submission, options, { waves, detach });
  if (!detach) {
    // Slurm may have taken the very array for which sbatch failed.
    if (waves.failure) submission.cancel();
    collect(tasks, works, options);
  }
  if (!waves.failure) return;
  const unsent = `${submission.unsent} of ${submission.units.length} tasks were not submitted`;
  throw new RunError(`${unsent}: ${waves.failure.message}`, {
    hint: "running again submits only what is missing",
    cause: waves.failure,
  });
}

/** Submits what the outputs lack and, unless it detaches, waits. Gives whether they are whole. */
export async function submit(
  works: readonly Work[],
  submissions: Submissions,
  slurm: SlurmOptions,
  options: LaunchOptions & { readonly command: () => Promise<string[]> },
): Promise<boolean> {
  const { notify, signal } = options;
  const { detach } = slurm;
  const units: Unit[] = [];
  const cpus = slurm.cpus ?? Math.max(...works.map(({ run }) => threadsOf(run) ?? 1));
  const withdraw = (): void => works.forEach((work) => work.withdraw());
  let submission: Submission | undefined;
  let waves: Waves | undefined;
  const interrupt = (): void => {
    if (!submission?.ids.length) return withdraw();
    if (detach) return notify?.(`run this again to submit the other ${submission.unsent} tasks`);
    notify?.(submission.cancel());
    withdraw();
  };
  signal?.addEventListener("abort", interrupt);
  try {
    for (const [job, work] of works.entries()) {
      for (const unit of await work.begin()) units.push({ job, ...unit });
    }
    if (units.length === 0) return true;
    submission = await submissions.create(await orderOf(works, units, cpus, options));
    waves = new Waves(submission, await options.command(), { ...slurm, cpus });
    waves.advance([]);
    if (waves.failure && submission.ids.length === 0) throw waves.failure;
    await follow(submission, waves, works, { ...options, detach });
    if (!detach) return true;
    const { selection } = submission;
    notify?.(`watch with: squeue ${selection}\ncancel with: scancel ${selection}`);
    return false;
  } catch (error) {
    if (submission?.ids.length) throw error;
    // Slurm may have taken the very array for which sbatch failed.
    submission?.cancel();
    submission?.remove();
    withdraw();
    throw error;
  } finally {
    waves?.[Symbol.dispose]();
    signal?.removeEventListener("abort", interrupt);
  }
}
