/** What is said of a submission's tasks. */
import { RunError } from "../../errors.ts";
import { attempt } from "../../formats/sink/temporary.ts";
import type { SlurmTask, Submission } from "./submission.ts";

/** Reasons to wait that time alone will not remove. */
const STUCK = /^Partition|Held|NeverSatisfied|BadConstraints|PerJob|Invalid/;
const SHOWN = { tasks: 3, lines: 20, bytes: 1 << 16 };

function hasFailed({ ended, succeeded }: SlurmTask): boolean {
  return ended && !succeeded;
}

function isQueued({ state, ended }: SlurmTask): boolean {
  return state === "PENDING" && !ended;
}

export function statusLine(tasks: readonly SlurmTask[], unsent = 0): string {
  const queued = tasks.filter(isQueued);
  const counts = {
    running: tasks.filter(({ ended }) => !ended).length - queued.length,
    queued: queued.length,
    "to submit": unsent,
    failed: tasks.filter(hasFailed).length,
  };
  const rest = Object.entries(counts).filter(([, n]) => n > 0).map(([what, n]) => `, ${n} ${what}`);
  const done = tasks.filter(({ succeeded }) => succeeded).length;
  const why = queued.length > 0 && counts.running === 0 && queued[0].reason !== "None"
    ? ` (${queued[0].reason})`
    : "";
  return `${done}/${tasks.length + unsent} tasks done${rest.join("")}${why}`;
}

function describeHold({ state, reason }: SlurmTask): string {
  const why = reason && reason !== "None" ? ` (${reason})` : "";
  return `${state}${why}, held by Slurm, so it was cancelled`;
}

/** The warning for the tasks that were held, if any were. */
export function holdsIn(tasks: readonly SlurmTask[]): string | undefined {
  const [first, ...others] = tasks.filter((task) => task.held && hasFailed(task));
  if (!first) return undefined;
  const more = others.length > 0 ? `, like ${others.length} more` : "";
  return `task ${first.id} (${first.unit.label}): ${describeHold(first)}${more}`;
}

/** What is worth saying before the end, by subject. Each subject comes up once. */
export function news(tasks: readonly SlurmTask[]): Map<string, string> {
  const stuck = tasks.find((task) => isQueued(task) && STUCK.test(task.reason));
  const failed = tasks.find((task) => hasFailed(task) && !task.held);
  const holds = holdsIn(tasks);
  const lines = new Map<string, string>();
  if (stuck) lines.set(stuck.reason, `Slurm holds tasks back: ${stuck.reason}`);
  if (holds) lines.set("hold", holds);
  if (failed) lines.set("failure", `a task has failed, and the others go on: see ${failed.log}`);
  return lines;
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
  const head = `task ${id} (${unit.label}): ${task.held ? describeHold(task) : state}`;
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

export function submittedLine({ ids, units, unsent, folder, queue }: Submission): string {
  const all = units.length === 1 ? "1 task" : `${units.length} tasks`;
  const count = unsent > 0 ? `${units.length - unsent} of ${all}` : all;
  const jobs = ids.length > 0 ? ` as Slurm job ${ids.join(", ")}` : "";
  const cluster = queue.cluster === null ? "" : ` on ${queue.cluster}`;
  return `submitted ${count}${jobs}${cluster}; the logs are in ${folder}`;
}
