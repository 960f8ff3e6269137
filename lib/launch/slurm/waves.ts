/**
 * Submits as many tasks as Slurm takes, and more as those end. Every task of an array counts against
 * limits such as MaxSubmitJobs, which a user cannot always read, so sbatch's refusals measure them.
 */
import { messageOf, RunError } from "../../errors.ts";
import { attempt } from "../../formats/sink/temporary.ts";
import type { SlurmOptions } from "../launcher_key.ts";
import { isQueueFull, maxArraySize, squeue } from "./commands.ts";
import type { SlurmTask, Submission } from "./submission.ts";

/** The waves in a row that may be refused although the user has no job whose end would make room. */
const HOPELESS_WAVES = 3;

export class Waves implements Disposable {
  /** Why the rest will not be submitted. */
  failure?: RunError;
  readonly #largestArray: number;
  /** How many of our tasks were in the queue when it was last full. */
  #capacity = Infinity;
  #hopelessWaves = 0;
  #lock?: Disposable;

  constructor(
    private readonly submission: Submission,
    private readonly command: readonly string[],
    private readonly options: SlurmOptions,
  ) {
    this.#largestArray = maxArraySize(submission.queue);
    this.#lock = submission.lock();
  }

  /** Whether no more tasks will be submitted. */
  get isOver(): boolean {
    return this.submission.unsent === 0 || this.failure !== undefined;
  }

  /** Submits a wave if half of the queue's room is free. Gives whether Slurm took any task. */
  advance(tasks: readonly SlurmTask[]): boolean {
    const live = tasks.filter(({ ended }) => !ended);
    if (this.isOver || live.length > this.#capacity / 2) return false;
    const { unsent } = this.submission;
    try {
      this.#fill(live);
    } catch (cause) {
      this.failure = cause instanceof RunError ? cause : new RunError(messageOf(cause), { cause });
    }
    if (this.isOver) this[Symbol.dispose]();
    return this.submission.unsent < unsent;
  }

  /** Submits arrays, halving their size at each refusal, until not even one task is taken. */
  #fill(live: readonly SlurmTask[]): void {
    const { submission, command, options } = this;
    let queued = live.length;
    let lastArray = live.at(-1)?.id.split("_")[0];
    let size = Math.max(1, this.#capacity - queued);
    let wasRefused = false;
    while (submission.unsent > 0) {
      size = Math.min(size, submission.unsent, this.#largestArray);
      // Slurm caps each array on its own, so only arrays that run in turn keep to one cap.
      const after = options.concurrency ? lastArray : undefined;
      try {
        lastArray = submission.submit(size, command, options, after);
        queued += size;
        if (!wasRefused) size *= 2;
      } catch (error) {
        if (!isQueueFull(messageOf(error))) throw error;
        if (size === 1) return this.#noteFull(queued, error);
        size = Math.floor(size / 2);
        wasRefused = true;
      }
    }
  }

  /** Throws the `refusal` if waiting will not make room. */
  #noteFull(queued: number, refusal: unknown): void {
    this.#capacity = queued;
    const mayPass = queued > 0 || this.#hasOtherJobs();
    this.#hopelessWaves = mayPass ? 0 : this.#hopelessWaves + 1;
    // A task that has just ended may count against the limit for a moment more.
    const allowed = this.submission.ids.length > 0 ? HOPELESS_WAVES : 1;
    if (this.#hopelessWaves >= allowed) throw refusal;
  }

  #hasOtherJobs(): boolean {
    // This command may itself be a job, which will not end while it waits.
    const own = Deno.env.get("SLURM_JOB_ID");
    const jobs = attempt(() => squeue(this.submission.queue)) ?? [];
    return [...jobs].some(([id, { ended }]) => !ended && id !== own);
  }

  [Symbol.dispose](): void {
    this.#lock?.[Symbol.dispose]();
    this.#lock = undefined;
  }
}
