/** Waits for a submission's tasks, and reports on them. */
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, RunError } from "../../errors.ts";
import { attempt } from "../../formats/sink/temporary.ts";
import type { LaunchOptions } from "../options.ts";
import type { SlurmTask, Submission } from "./submission.ts";

/** Milliseconds between polls. They grow apart, as the controller serves the whole cluster. */
const PAUSE = { first: 250, growth: 1.15, longest: 15_000 };
/** The polls in a row that may fail, as they do while a controller restarts. */
const FAILED_POLLS = 40;
/** Reasons to wait that time alone will not remove. */
const STUCK = /^Partition|Held|NeverSatisfied|BadConstraints|PerJob|Invalid/;
const SHOWN = { tasks: 3, lines: 20, bytes: 1 << 16 };

function hasFailed({ ended, succeeded }: SlurmTask): boolean {
  return ended && !succeeded;
}

export function statusLine(tasks: readonly SlurmTask[]): string {
  const queued = tasks.filter(({ state }) => state === "PENDING");
  const counts = {
    running: tasks.filter(({ ended }) => !ended).length - queued.length,
    queued: queued.length,
    failed: tasks.filter(hasFailed).length,
  };
  const rest = Object.entries(counts).filter(([, n]) => n > 0).map(([what, n]) => `, ${n} ${what}`);
  const done = tasks.filter(({ succeeded }) => succeeded).length;
  const why = queued.length > 0 && counts.running === 0 && queued[0].reason !== "None"
    ? ` (${queued[0].reason})`
    : "";
  return `${done}/${tasks.length} tasks done${rest.join("")}${why}`;
}

/** What is worth saying before the end, by subject. Each subject comes up once. */
function news(tasks: readonly SlurmTask[]): Map<string, string> {
  const stuck = tasks.find(({ state, reason }) => state === "PENDING" && STUCK.test(reason));
  const failed = tasks.find(hasFailed);
  const lines = new Map<string, string>();
  if (stuck) lines.set(stuck.reason, `Slurm holds tasks back: ${stuck.reason}`);
  if (failed) lines.set("failure", `a task has failed, and the others go on: see ${failed.log}`);
  return lines;
}

/** The tasks, once all have ended. */
export async function waitFor(
  submission: Submission,
  options: LaunchOptions,
): Promise<SlurmTask[]> {
  const { status, notify, signal } = options;
  const told = new Set<string>();
  let failures = 0;
  for (let pause = PAUSE.first;; pause = Math.min(PAUSE.longest, pause * PAUSE.growth)) {
    await sleep(pause, undefined, { signal });
    let tasks: SlurmTask[];
    try {
      tasks = submission.poll();
      failures = 0;
    } catch (error) {
      failures += 1;
      if (failures < FAILED_POLLS) continue;
      throw new RunError(messageOf(error), {
        hint: "the tasks may still be running; run this again to wait for them",
        cause: error,
      });
    }
    if (tasks.every(({ ended }) => ended)) return tasks;
    for (const [subject, line] of news(tasks)) {
      if (!told.has(subject)) notify?.(`warning: ${line}`);
      told.add(subject);
    }
    status?.(statusLine(tasks));
  }
}

/** The end of a task's log; undefined if it has none. */
export function logOf({ log }: SlurmTask): string | undefined {
  return attempt(() => {
    using file = Deno.openSync(log);
    const bytes = new Uint8Array(Math.min(SHOWN.bytes, file.statSync().size));
    file.seekSync(-bytes.length, Deno.SeekMode.End);
    return new TextDecoder().decode(bytes.subarray(0, file.readSync(bytes) ?? 0)).trimEnd();
  });
}

function describeFailure(task: SlurmTask): string {
  const { id, unit, state, log } = task;
  const text = logOf(task);
  const head = `task ${id} (${unit.label}): ${state}`;
  if (text === undefined) {
    return `${head}, with no log: it never started, or its node cannot write ${log}`;
  }
  const lines = text ? text.split("\n").slice(-SHOWN.lines) : ["(empty)"];
  return [`${head}; its log is ${log}`, ...lines.map((line) => `  | ${line}`)].join("\n");
}

/** The error that reports the tasks that failed, if any did. */
export function failureOf(tasks: readonly SlurmTask[]): RunError | undefined {
  // One that has a log says more than one that was cancelled in the queue.
  const { logged = [], silent = [] } = Object.groupBy(
    tasks.filter(hasFailed),
    (task) => logOf(task) === undefined ? "silent" : "logged",
  );
  const failed = [...logged, ...silent];
  if (failed.length === 0) return undefined;
  const lines = failed.slice(0, SHOWN.tasks).map(describeFailure);
  if (failed.length > SHOWN.tasks) lines.push(`and ${failed.length - SHOWN.tasks} more`);
  return new RunError([`${failed.length} of ${tasks.length} tasks failed`, ...lines].join("\n"), {
    hint: "running again makes only what is missing",
  });
}
