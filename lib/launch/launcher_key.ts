/** The run key `launcher`. */
import * as z from "zod";
import { toPlain, type Value } from "../config/mod.ts";
import { didYouMean, InputError } from "../errors.ts";
import { count, flag, natural, text } from "../generators/params.ts";
import { locating } from "../plan/keys/settings.ts";
import { parse } from "../registry/mod.ts";
import type { Run } from "../run/run.ts";

/** What only Slurm has a use for. */
export interface SlurmOptions {
  readonly partition?: string;
  readonly account?: string;
  readonly qos?: string;
  readonly constraint?: string;
  readonly time?: string;
  readonly cpus?: number;
  readonly memory?: string;
  readonly gpus?: string;
  readonly concurrency?: number;
  readonly detach?: boolean;
}

export interface Launcher {
  /** Set where the output is a folder of that many parts. */
  readonly shards?: number;
  /** Set where the tasks run on Slurm. */
  readonly slurm?: SlurmOptions;
}

/** A manifest that lists more files would be too large to read. */
export const MAX_PARTS = 10_000;

/** Text that matches `pattern`. A number stands for its digits. */
function spelled(pattern: RegExp, expected: string): z.ZodType<string> {
  return z.union([text, natural], `expected ${expected}`).transform(String)
    .refine((given) => pattern.test(given), `expected ${expected}`);
}

const NAME = spelled(/^\P{Cc}+$/u, "a name");

/** The mapping form of `launcher`. */
export const LAUNCHER: z.ZodObject = z.object({
  _target_: z.enum(["local", "slurm"]).describe("Where the tasks run"),
  shards: count.max(MAX_PARTS).describe("Write a folder of this many parts"),
  partition: NAME.describe("The Slurm partition"),
  account: NAME.describe("The Slurm account to charge"),
  qos: NAME.describe("The Slurm quality of service"),
  constraint: NAME.describe("The features that a node must have"),
  time: spelled(/^(\d+-)?\d+(:\d\d?){0,2}$/, "minutes, H:MM:SS or D-HH:MM:SS")
    .describe("The time limit of one task"),
  cpus: count.max(1024).describe("The CPUs of one task"),
  memory: spelled(/^\d+([KMGT]B?)?$/i, "a size such as 500M or 4G")
    .describe("The memory of one task"),
  gpus: spelled(/^([\w.-]+:)?\d+$/, "a count, or a type and a count such as a100:1")
    .describe("The GPUs of one task"),
  concurrency: count.describe("The most tasks that run at once"),
  detach: flag.describe("Submit the tasks, and do not wait for them"),
}).partial();

type Given = SlurmOptions & { readonly _target_?: string; readonly shards?: number };

function refuseUnknownKeys(given: ReadonlyMap<unknown, unknown>): void {
  const known = Object.keys(LAUNCHER.shape);
  const unknown = [...given.keys()].map(String).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new InputError("is not a key of a launcher", {
    key: ["launcher", unknown],
    hint: didYouMean(unknown, known) ?? `it takes ${known.join(", ")}`,
  });
}

/** YAML reads a bare `1:30:00` as 5400, which Slurm would take for minutes. */
function refuseAmbiguousTime({ job }: Run, time: Value | undefined): void {
  const key = ["launcher", "time"];
  if (typeof time !== "bigint" || time < 60n || job.placeOf(key)?.line === undefined) return;
  throw new InputError(`${time} may be minutes, or a time with colons that YAML made a number`, {
    key,
    hint: 'put it in quotes: time: "1:30:00"',
  });
}

function readLauncher(run: Run): Launcher {
  const value = run.settings.get("launcher") as Value ?? "local";
  const mapping = value instanceof Map
    ? new Map([...value].filter(([, item]) => item !== null))
    : new Map([["_target_", parse(LAUNCHER.shape._target_, value, ["launcher"]) as Value]]);
  refuseUnknownKeys(mapping);
  const { _target_: name, shards, ...slurm } = parse(LAUNCHER, toPlain(mapping), [
    "launcher",
  ]) as Given;
  const [needless] = Object.keys(slurm);
  // With `launcher=local` spelled out they are passed over, so that one config serves both.
  if (name === undefined && needless !== undefined) {
    throw new InputError("is for Slurm, and no launcher is named", {
      key: ["launcher", needless],
      hint: "add launcher=slurm, or in YAML _target_: slurm",
    });
  }
  if (name !== "slurm") return { shards };
  refuseAmbiguousTime(run, mapping.get("time"));
  return { shards, slurm };
}

export function launcherOf(run: Run): Promise<Launcher> {
  return locating(run.job, () => readLauncher(run));
}
