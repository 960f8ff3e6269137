/**
 * What the tasks are to do. Each job is resolved once, where it is submitted, so neither the clock,
 * the environment nor a later edit of the config can set its tasks apart.
 */
import { join } from "node:path";
import { type ConfigMap, toJson, type Value } from "../../config/mod.ts";
import { settled } from "../../manifest/recorded.ts";
import { frozen } from "../../manifest/write.ts";
import { RUN_KEYS } from "../../plan/keys/names.ts";
import type { Run } from "../../run/run.ts";
import type { Identity } from "../parts/records.ts";

/** The work of one Slurm task: a whole job, or one shard of it. */
export interface Unit {
  readonly job: number;
  readonly shard?: number;
  /** What messages call it. */
  readonly label: string;
}

export interface Order {
  readonly version: string;
  readonly cwd: string;
  readonly plugins: readonly { readonly path: string; readonly sha256: string }[];
  readonly jobs: readonly {
    /** A node may show a task more CPUs than are its own, so the default would not do. */
    readonly threads: number;
    /** Set where the job is cut into parts. */
    readonly dataset?: Omit<Identity, "config">;
  }[];
  readonly units: readonly Unit[];
}

/** The files in a submission's folder. */
export const FILES = {
  order: (folder: string): string => join(folder, "order.json"),
  config: (folder: string, job: number): string => join(folder, `job-${job}.json`),
  script: (folder: string): string => join(folder, "task.sh"),
  arrays: (folder: string): string => join(folder, "arrays.json"),
  /** The command that has tasks still to submit holds a lock on it. */
  lock: (folder: string): string => join(folder, "submitting.lock"),
  /** A task leaves it when it succeeds, as Slurm soon forgets, and may keep no accounts. */
  done: (folder: string, unit: number): string => join(folder, `${unit}.done`),
} as const;

/** The text of a config that holds the job's resolved run keys, and writes to `output`. */
export function resolvedConfig({ job, settings }: Run, output: string): string {
  const config: ConfigMap = new Map();
  for (const key of RUN_KEYS) {
    const value = settings.get(key) as Value | undefined;
    if (value !== undefined && key !== "launcher" && key !== "threads") config.set(key, value);
  }
  config.set("seed", settings.seed).set("output", output);
  config.set("hydra", new Map([["job", new Map([["name", job.name]])]]));
  return `${toJson(frozen(settled(config, settings)), 2)}\n`;
}
