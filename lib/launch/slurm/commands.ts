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
/** Slurm's words for a task that it has put back in the queue, where it stays until released. */
const HELD = { state: /^(REQUEUE_HOLD|SPECIAL_EXIT)$/, reason: /requeued.*held|HoldMaxRequeue/i };

/** Where a submission's jobs are. */
export interface Queue {
  /** Null for the cluster that Slurm's commands ask by default. */
  readonly cluster: string | null;
  readonly user: number | null;
}

/** Where sbatch would put a job now. It picks one cluster if several are named. */
export function currentQueue(): Queue {
  return { cluster: Deno.env.get("SBATCH_CLUSTERS") || null, user: Deno.uid() };
}

function clusterOptions(cluster: string | null): string[] {
  return cluster === null ? [] : [`--clusters=${cluster}`];
}

/** Without a user, the controller sends every job that it has, and the command picks among them. */
function queueOptions({ cluster, user }: Queue): string[] {
  return [...clusterOptions(cluster), ...user === null ? [] : [`--user=${user}`]];
}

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

export function maxArraySize({ cluster }: Queue): number {
  try {
    const configs = (cluster?.split(",") ?? [null])
      .map((name) => call("scontrol", [...clusterOptions(name), "show", "config"]));
    return Math.min(...configs.map(arraySizeIn));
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
  readonly cluster?: string;
}

export function logName(id: string, index: number | string): string {
  return `${id}_${index}.log`;
}

export function sbatchOptions(request: ArrayRequest, options: SlurmOptions): string[] {
  const { name, size, logs, after, cluster } = request;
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
    clusters: cluster,
  };
  return Object.entries(values).filter(([, value]) => value !== undefined)
    .map(([option, value]) => `--${option}=${value}`);
}

/** Submits a job, and gives its id and the cluster that has it. */
export function sbatch(args: readonly string[]): { id: string; cluster: string | null } {
  const said = call("sbatch", ["--parsable", ...args]);
  const [, id, cluster] = /^(\d+)(?:;(.*))?$/m.exec(said) ?? [];
  if (id === undefined) throw new RunError(`sbatch gave no job id: ${said}`);
  return { id, cluster: cluster || null };
}

/** Whether sbatch's complaint is that too many jobs are queued, so that fewer may be taken. */
export function isQueueFull(said: string): boolean {
  if (/(Max|Grp)SubmitJob|Resource temporarily unavailable/.test(said)) return true;
  // One sentence serves for every limit of an account. Not every Slurm adds which it was.
  return /job submit limit/.test(said) && !/(Assoc|QOS)(Max|Min|Grp)|Max\w+Per/.test(said);
}

export interface TaskState {
  readonly state: string;
  /** Why it waits. */
  readonly reason: string;
  /** Whether Slurm has given up on it, but keeps it in the queue. It then counts as ended. */
  readonly held?: boolean;
  readonly ended: boolean;
}

function stateOf(state: string, reason: string): TaskState {
  const held = HELD.state.test(state) || state === "PENDING" && HELD.reason.test(reason);
  return { state, reason, held, ended: held || ENDED.test(state) };
}

/**
 * The user's tasks, or those of the jobs called `name`, by `ID_INDEX`. Slurm forgets a task minutes
 * after its end.
 */
export function squeue(queue: Queue, name?: string): Map<string, TaskState> {
  const args = ["--noheader", "--all", "--array", "--states=all", "--format=%i|%T|%r"];
  if (name !== undefined) args.push(`--name=${name}`);
  const said = call("squeue", [...args, ...queueOptions(queue)]);
  const rows = said.split("\n").map((row) => row.split("|")).filter((cells) => cells.length >= 3);
  return new Map(rows.map(([id, state, reason]) => [id, stateOf(state, reason)]));
}

/** The options with which squeue and scancel pick the jobs called `name`. */
export function selection({ cluster }: Queue, name: string): string[] {
  return [...clusterOptions(cluster), `--name=${name}`];
}

export function cancelNamed(queue: Queue, name: string): void {
  call("scancel", [...queueOptions(queue), `--name=${name}`]);
}

export function cancelTasks({ cluster }: Queue, ids: readonly string[]): void {
  call("scancel", [...clusterOptions(cluster), ...ids]);
}
