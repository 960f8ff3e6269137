import { isAbsolute, join } from "node:path";
import type { Job } from "../config/mod.ts";
import { chooseDevice, type DeviceChoice } from "../engine/device.ts";
import type { Device } from "../engine/session.ts";
import type { Registry } from "../registry/mod.ts";
import { prepare, type Prepared, STDOUT } from "../plan/plan.ts";
import { defaultRegistry } from "../plan/registry.ts";
import { RunFolder } from "./folder.ts";
import { locating, lookupOf, readSettings, type Settings } from "../plan/keys/settings.ts";

/** A job whose run keys have been read. */
export interface Task {
  readonly job: Job;
  readonly settings: Settings;
  readonly folder: RunFolder;
  /** The caller closes its rows. */
  prepare(): Promise<Prepared>;
}

/** Plans are kept from the check of a sweep for its run, up to this many bytes of models. */
const KEPT_BYTES = 2 ** 25;

export async function readTasks(
  jobs: readonly Job[],
  registry: Registry = defaultRegistry,
): Promise<Task[]> {
  const devices = new Map<DeviceChoice, Device>();
  const claimed = new Map<string, string>();
  const tasks: Task[] = [];
  let kept = 0;
  for (const job of jobs) {
    await locating(job, async () => {
      let settings = readSettings(registry, lookupOf(job, registry));
      let plan: Prepared | undefined;
      const { output, device: choice } = settings;
      const inside = output === undefined ||
        (job.hydra.chdir && output !== STDOUT && !isAbsolute(output));
      if (inside && output) settings = { ...settings, output: join(job.hydra.outputDir, output) };
      if (!devices.has(choice)) devices.set(choice, await chooseDevice(choice));
      const folder = new RunFolder(job, inside, claimed);
      tasks.push({
        job,
        settings,
        folder,
        async prepare(): Promise<Prepared> {
          if (plan) return plan;
          const made = await prepare(
            settings,
            devices.get(choice)!,
            output === undefined ? folder.stem : "",
          );
          if (
            (kept += made.rows.program?.model.bytes.length ?? 0) < KEPT_BYTES && made.rows.program
          ) plan = made;
          return made;
        },
      });
    });
  }
  return tasks;
}

/** Prepares a task, hands it to `action`, and closes it. */
export function withPrepared<T>(task: Task, action: (job: Prepared) => T | Promise<T>): Promise<T> {
  return locating(task.job, async () => {
    const prepared = await task.prepare();
    try {
      return await action(prepared);
    } finally {
      prepared.rows.close();
    }
  });
}
