/** A job that is being carried out: its checked settings, its run folder, and the way to its plan. */
import { isAbsolute, join } from "node:path";
import type { Job } from "../config/mod.ts";
import { chooseDevice, type DeviceChoice } from "../engine/device.ts";
import type { Device } from "../engine/session.ts";
import { onDevice } from "../plan/device.ts";
import { savedPaths } from "../plan/keys/callbacks.ts";
import { locating, type Settings, settingsOf } from "../plan/keys/settings.ts";
import { makePlan, type Plan, STDOUT } from "../plan/plan.ts";
import { defaultRegistry } from "../plan/registry.ts";
import type { Registry } from "../registry/mod.ts";
import { RunFolder } from "./folder.ts";
import { Inputs } from "./inputs.ts";

export interface Run {
  readonly job: Job;
  readonly settings: Settings;
  readonly folder: RunFolder;
  readonly inputs: Inputs;
  /** The warnings that its command has given. */
  readonly told: Set<string>;
  /** The caller closes its rows. */
  plan(): Promise<Plan>;
}

/** Plans are kept from the check of a sweep for its run, up to this many bytes of models. */
const KEPT_BYTES = 2 ** 25;

/** What the runs of one command share. */
interface Shared {
  readonly devices: Map<DeviceChoice, Device>;
  /** The run folders that were asked for, and those that were made for them. */
  readonly folders: Map<string, string>;
  readonly told: Set<string>;
  readonly inputs: Inputs;
  /** The moment that `start: now` stands for. */
  readonly now: number;
  keptBytes: number;
}

/** Makes a plan when it is first asked for, and again only if it could not be kept. */
function keeping(make: () => Promise<Plan>, shared: Shared): () => Promise<Plan> {
  let kept: Plan | undefined;
  return async () => {
    if (kept) return kept;
    const plan = await make();
    const { program } = plan.rows;
    if (!program) return plan;
    shared.keptBytes += program.model.bytes.length;
    if (shared.keptBytes < KEPT_BYTES) kept = plan;
    return plan;
  };
}

function chosenOnce(choice: DeviceChoice, { devices }: Shared): Device {
  if (!devices.has(choice)) devices.set(choice, chooseDevice(choice));
  return devices.get(choice)!;
}

function isInRunFolder({ hydra }: Job, output: string | undefined): boolean {
  if (output === undefined) return true;
  return hydra.chdir && output !== STDOUT && !isAbsolute(output);
}

function readRun(job: Job, registry: Registry, shared: Shared): Run {
  const given = settingsOf(job, registry, shared.now);
  const inside = isInRunFolder(job, given.output);
  const output = inside && given.output ? join(job.hydra.outputDir, given.output) : given.output;
  const settings = { ...given, output };
  for (const path of savedPaths(given.get("callbacks"))) shared.inputs.protect(path, ["callbacks"]);
  const folder = new RunFolder(job, inside, shared.folders, shared.inputs);
  const open = (device: Device): Promise<Plan> =>
    makePlan(settings, device, output === undefined ? folder.stem : "");
  const choose = (choice: DeviceChoice): Device => chosenOnce(choice, shared);
  const make = (): Promise<Plan> => onDevice(settings, open, { choose });
  return {
    job,
    settings,
    folder,
    inputs: shared.inputs,
    told: shared.told,
    plan: keeping(make, shared),
  };
}

export async function readRuns(
  jobs: readonly Job[],
  registry: Registry = defaultRegistry,
  plugins?: readonly string[],
): Promise<Run[]> {
  const shared: Shared = {
    devices: new Map(),
    folders: new Map(),
    told: new Set(),
    inputs: new Inputs(jobs, plugins),
    now: Date.now(),
    keptBytes: 0,
  };
  const runs: Run[] = [];
  for (const job of jobs) runs.push(await locating(job, () => readRun(job, registry, shared)));
  return runs;
}

/** `run` under other settings. It is planned anew. */
export function variant(
  run: Run,
  { device }: Pick<Plan, "device">,
  changes: Partial<Settings>,
): Run {
  const settings = { ...run.settings, ...changes };
  return { ...run, settings, plan: () => makePlan(settings, device, "") };
}

/** Plans a run, hands the plan to `action`, and closes it. */
export function withPlan<T>(run: Run, action: (plan: Plan) => T | Promise<T>): Promise<T> {
  return locating(run.job, async () => {
    const plan = await run.plan();
    try {
      for (const { path } of plan.files) run.inputs.protectOutput(path);
      return await action(plan);
    } finally {
      plan.rows.close();
    }
  });
}
