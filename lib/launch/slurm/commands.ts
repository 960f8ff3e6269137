/** Slurm's commands. Everything reaches them as arguments, and no shell reads those. */
import { messageOf, RunError } from "../../errors.ts";
import type { SlurmOptions } from "../launcher_key.ts";

/** The batch script of every array. Its arguments are the number of its first task, and a command. */
export const SCRIPT = `#!/bin/sh
first=$1
shift
exec "$@" "$((first + SLURM_ARRAY_TASK_ID))"
`;

/** Slurm's own default. */
const USUAL_ARRAY_SIZE = 1001;
/** Variables that would hide our tasks from squeue and scancel, or keep sbatch from returning. */
const MEDDLING = /^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/;
const ENDED =
  /^(COMPLETED|FAILED|CANCELLED|TIMEOUT|OUT_OF_MEMORY|NODE_FAIL|BOOT_FAIL|PREEMPTED|DEADLINE)/;

/** It is synchronous, so that Ctrl-C is never handled while a submission is under way. */
function call(program: string, args: readonly string[]): string {
  const env = Object.fromEntries(
    Object.entries(Deno.env.toObject()).filter(([name]) => !MEDDLING.test(name)),
  );
  let output: Deno.CommandOutput;
  try {
    output = new Deno.Command(program, { args: [...args], env, clearEnv: true }).outputSync();
  } catch (cause) {
    const reason = cause instanceof Deno.errors.NotFound ? "it is not on PATH" : messageOf(cause);
    throw new RunError(`cannot run ${program}: ${reason}`, {
      hint: "run this on a Slurm login node, or use launcher=local",
      cause,
    });
  }
  const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).trim();
  if (output.success) return decode(output.stdout);
  const said = decode(output.stderr) || `it ended with ${output.signal ?? output.code}`;
  throw new RunError(`${program} failed: ${said}`);
}

export function requireSlurm(): void {
  call("sbatch", ["--version"]);
}

/** The most tasks that an array may have, by the text of `scontrol show config`. */
export function arraySizeIn(config: string): number {
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /\bmax_array_tasks=(\d+)/]
    .flatMap((pattern) => pattern.exec(config)?.[1] ?? []).map(Number);
  // Where arrays are turned off, sbatch says so best.
  return limits.length ? Math.max(1, Math.min(...limits)) : USUAL_ARRAY_SIZE;
}

export function maxArraySize(): number {
  try {
    return arraySizeIn(call("scontrol", ["show", "config"]));
  } catch {
    // Some sites keep scontrol from their users.
    return USUAL_ARRAY_SIZE;
  }
}

export interface ArrayRequest {
  readonly name: string;
  readonly size: number;
  /** The folder of the logs. */
  readonly logs: string;
  /** The id of an array that must end first. */
  readonly after?: string;
}

export function logName(id: string, index: number | string): string {
  return `${id}_${index}.log`;
}

export function sbatchOptions(request: ArrayRequest, options: SlurmOptions): string[] {
  const { name, size, logs, after } = request;
  const { concurrency, gpus } = options;
  const log = `${logs.replaceAll("%", "%%")}/${logName("%A", "%a")}`;
  const values = {
    "job-name": name,
    array: `0-${size - 1}${concurrency ? `%${concurrency}` : ""}`,
    output: log,
    error: log,
    // A task that is requeued keeps the log of its first try.
    "open-mode": "append",
    nodes: 1,
    ntasks: 1,
    "cpus-per-task": options.cpus,
    mem: options.memory,
    gres: gpus === undefined || /(^|:)0+$/.test(gpus) ? undefined : `gpu:${gpus}`,
    time: options.time,
    partition: options.partition,
    account: options.account,
    qos: options.qos,
    constraint: options.constraint,
    dependency: after && `afterany:${after}`,
  };
  return Object.entries(values).filter(([, value]) => value !== undefined)
    .map(([option, value]) => `--${option}=${value}`);
}

/** Submits a job, and gives its id. */
export function sbatch(args: readonly string[]): string {
  const said = call("sbatch", ["--parsable", ...args]);
  const id = /^(\d+)(;.*)?$/m.exec(said)?.[1];
  if (id === undefined) throw new RunError(`sbatch gave no job id: ${said}`);
  return id;
}

export interface TaskState {
  readonly state: string;
  /** Why it waits. */
  readonly reason: string;
  readonly ended: boolean;
}

/** The tasks of the jobs called `name`, by `ID_INDEX`. Slurm forgets a task minutes after its end. */
export function squeue(name: string): Map<string, TaskState> {
  const args = ["--noheader", "--all", "--array", "--states=all", "--format=%i|%T|%r"];
  const rows = call("squeue", [...args, `--name=${name}`]).split("\n").map((row) => row.split("|"));
  return new Map(
    rows.filter((cells) => cells.length >= 3)
      .map(([id, state, reason]) => [id, { state, reason, ended: ENDED.test(state) }]),
  );
}

export function scancel(name: string): void {
  call("scancel", [`--name=${name}`]);
}
