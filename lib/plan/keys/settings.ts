/** Reads a job's run keys. */
import { availableParallelism } from "node:os";
import * as z from "zod";
import type { Job } from "../../config/mod.ts";
import type { DeviceChoice } from "../../engine/device.ts";
import { DatagenError, InputError, type KeyPath, type Place, RunError } from "../../errors.ts";
import { FORMAT_NAMES, type FormatName, LAYOUTS, type WriteSpec } from "../../formats/mod.ts";
import { count, flag, text } from "../../generators/params.ts";
import { exists, expandHome } from "../../paths.ts";
import type { Registry } from "../../registry/mod.ts";
import type { Tester } from "../../streams/testers.ts";
import { adviceFor } from "./advice.ts";
import { type Callback, CALLBACKS } from "./callbacks.ts";
import { readColumns } from "./columns.ts";
import type { RunKey } from "./names.ts";
import { generatorKeys } from "./root_target.ts";
import { type Shard, shardSchema } from "./shard.ts";
import { UNTIL } from "./until.ts";
import { type Lookup, readKey, readValueSettings, type ValueSettings } from "./values.ts";

export interface Settings extends ValueSettings {
  /** The resolved run keys as they were given. */
  readonly get: Lookup;
  /** Null for an endless run. */
  readonly numBatches: number | null;
  readonly until?: Tester;
  readonly shard?: Shard;
  readonly output?: string;
  readonly format?: FormatName;
  readonly compression?: string;
  readonly layout: WriteSpec["layout"];
  readonly columns: WriteSpec["columns"];
  readonly manifest: boolean;
  /** The device of this process. One that submits a job need not have the job's GPU. */
  readonly device: DeviceChoice;
  readonly threads: number;
  readonly callbacks: readonly Callback[];
}

const MAX_THREADS = 1024;

export function deviceSchema(): z.ZodType<DeviceChoice> {
  return z.custom<DeviceChoice>(
    (given) => typeof given === "string" && /^(auto|cpu|portable|cuda(:\d{1,3})?)$/.test(given),
    "expected auto, cpu, portable, cuda or cuda:N",
  );
}

/** Each key is resolved once, and only if it is asked for. */
export function lookupOf(job: Job, registry: Registry): Lookup {
  const known = new Map<RunKey, unknown>();
  let own: string[] | undefined;
  const find = (key: RunKey): unknown => {
    own ??= job.get(["_target_"]) === undefined ? [] : generatorKeys(job, registry);
    if (own.length > 0 && key === "generator") {
      return new Map(own.map((name) => [name, job.get([name])]));
    }
    return own.includes(key) ? undefined : job.get([key]);
  };
  return (key) => {
    if (!known.has(key)) known.set(key, find(key));
    return known.get(key);
  };
}

/** Where `key` was written. A shipped preset is no file of the user's, and goes by its name. */
function placeOf(job: Job, key: KeyPath, offset?: number): Place | undefined {
  const place = job.placeOf(key, offset);
  const [, preset] = /(?:^|\/)preset\/(\w+)\.yaml$/.exec(place?.file ?? "") ?? [];
  return preset && !exists(place!.file) ? { file: `preset "${preset}"` } : place;
}

/** Runs `action`, and gives any error that has a key its file, line and fix. */
export async function locating<T>(job: Job, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof DatagenError) || error.details.place || !error.details.key) throw error;
    const hint = adviceFor(job, error) ?? error.details.hint;
    const details = {
      ...error.details,
      hint,
      place: placeOf(job, error.details.key, error.details.offset),
    };
    throw new (error instanceof InputError ? InputError : RunError)(error.reason, details);
  }
}

/** Whether the job is only planned here, and made on a cluster's nodes. */
function isSubmitted(get: Lookup): boolean {
  const launcher = get("launcher");
  return (launcher instanceof Map ? launcher.get("_target_") : launcher) === "slurm";
}

export function readSettings(registry: Registry, get: Lookup, now?: number): Settings {
  const read = <T>(key: RunKey, schema: () => z.ZodType<T>): T | undefined =>
    get(key) == null ? undefined : readKey(registry, get, key, schema());
  const values = readValueSettings(registry, get, now);
  const until = read("until", UNTIL);
  const isOpenEnded = get("num_batches") === null || until !== undefined;
  const device = read("device", deviceSchema) ?? "auto";
  return {
    ...values,
    get,
    numBatches: read("num_batches", () => count) ??
      (isOpenEnded ? null : 1),
    until,
    shard: read("shard", shardSchema),
    output: read("output", () => text.min(1).transform(expandHome)),
    format: read("format", () => z.enum(FORMAT_NAMES)),
    compression: read("compression", () => text),
    layout: read("layout", () => z.enum(LAYOUTS)) ?? "long",
    columns: readColumns(get("columns")),
    manifest: read("manifest", () => flag) ?? true,
    device: isSubmitted(get) && !values.isPortable ? "cpu" : device,
    threads: read("threads", () => count.max(MAX_THREADS)) ?? availableParallelism(),
    callbacks: read("callbacks", CALLBACKS) ?? [],
  };
}

export function settingsOf(job: Job, registry: Registry, now?: number): Settings {
  return readSettings(registry, lookupOf(job, registry), now);
}
