/** Waits for a submission's tasks. */
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, RunError } from "../../errors.ts";
import type { LaunchOptions } from "../options.ts";
import { news, statusLine } from "./report.ts";
import type { SlurmTask, Submission } from "./submission.ts";
import type { Waves } from "./waves.ts";

/** Milliseconds between polls. They grow apart, as the controller serves the whole cluster. */
const PAUSE = { first: 1000, growth: 1.3, longest: 30_000 };
/** The polls in a row that may fail, as they do while a controller restarts. */
const FAILED_POLLS = 25;

/** The pause that follows `pause`. After a wave it shrinks, to keep up with tasks that are short. */
export function nextPause(pause: number, afterWave: boolean): number {
  const next = afterWave ? pause / 2 : pause * PAUSE.growth;
  return Math.min(PAUSE.longest, Math.max(PAUSE.first, next));
}

export interface Watch {
  /** Those of this command, which go on while it waits. */
  readonly waves?: Waves;
  /** Whether to wait only until no more will be submitted. */
  readonly detach?: boolean;
}

/** The tasks, once all are submitted and have ended. */
export async function waitFor(
  submission: Submission,
  { status, notify, signal }: LaunchOptions,
  { waves, detach }: Watch = {},
): Promise<SlurmTask[]> {
  const told = new Set<string>();
  let failures = 0;
  let pause = PAUSE.first;
  while (true) {
    await sleep(pause, undefined, { signal });
    // It is asked before the poll, which then has every array.
    const allSent = waves ? waves.isOver : !submission.isLocked();
    let tasks: SlurmTask[];
    try {
      tasks = submission.poll();
      failures = 0;
    } catch (error) {
      failures += 1;
      pause = nextPause(pause, false);
      if (failures < FAILED_POLLS) continue;
      throw new RunError(messageOf(error), {
        hint: "the tasks may still be running; run this again to wait for them",
        cause: error,
      });
    }
    if (allSent && tasks.every(({ ended }) => ended)) return tasks;
    for (const [subject, line] of news(tasks)) {
      if (!told.has(subject)) notify?.(`warning: ${line}`);
      told.add(subject);
    }
    status?.(statusLine(tasks, submission.unsent));
    pause = nextPause(pause, waves?.advance(tasks) ?? false);
    if (detach && waves?.isOver) return tasks;
  }
}
