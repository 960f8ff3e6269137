/** The job arrays of one command, and the folder of their order and their logs. */
import { basename, dirname, join, resolve } from "node:path";
import { messageOf } from "../../errors.ts";
import { attempt } from "../../formats/sink/temporary.ts";
import type { SlurmOptions } from "../launcher_key.ts";
import { namesIn } from "../parts/records.ts";
import {
  cancelNamed,
  cancelTasks,
  currentQueue,
  logName,
  type Queue,
  sbatch,
  sbatchOptions,
  selection,
  squeue,
  type TaskState,
} from "./commands.ts";
import { FILES, type Unit } from "./order.ts";

/** Release 1 did not record the queue. */
interface JobArray extends Partial<Queue> {
  readonly id: string;
  /** The unit of its task 0. */
  readonly first: number;
  readonly size: number;
}

export interface SlurmTask extends TaskState {
  /** `ID_INDEX`. */
  readonly id: string;
  readonly unit: Unit;
  readonly log: string;
  readonly succeeded: boolean;
}

const FORGOTTEN: TaskState = { state: "ended", reason: "", ended: true };

export class Submission {
  /** The name of its jobs. No other job has it, so Slurm's commands can pick them by it. */
  readonly name: string;
  #arrays: JobArray[] = [];
  /** How the tasks stood that were held. Slurm shows them as cancelled from then on. */
  readonly #held = new Map<string, TaskState>();

  constructor(readonly folder: string, readonly units: readonly Unit[]) {
    this.name = basename(folder);
  }

  get ids(): string[] {
    return this.#arrays.map(({ id }) => id);
  }

  get queue(): Queue {
    return { ...currentQueue(), ...this.#arrays[0] };
  }

  /** The options with which a user picks its jobs in squeue and scancel. */
  get selection(): string {
    return selection(this.queue, this.name).join(" ");
  }

  /** The number of units that Slurm has not been given. */
  get unsent(): number {
    return this.#arrays.reduce((rest, { size }) => rest - size, this.units.length);
  }

  /** Takes in the arrays that another command has submitted. */
  reload(): void {
    const text = (): string => Deno.readTextFileSync(FILES.arrays(this.folder));
    const recorded: JobArray[] = attempt(() => JSON.parse(text())) ?? [];
    if (recorded.length > this.#arrays.length) this.#arrays = recorded;
  }

  /** Shows other commands that this one has more to submit, until it is disposed of. */
  lock(): Disposable {
    const file = Deno.openSync(FILES.lock(this.folder), { create: true, write: true });
    attempt(() => file.lockSync(true));
    return file;
  }

  /** Whether a command is still submitting its units. */
  isLocked(): boolean {
    const isFree = attempt(() => {
      using file = Deno.openSync(FILES.lock(this.folder));
      return file.tryLockSync(false);
    });
    return isFree === false;
  }

  /** Submits the next `size` units as an array that waits for the array `after`. Gives its id. */
  submit(size: number, command: readonly string[], options: SlurmOptions, after?: string): string {
    const logs = resolve(this.folder);
    const first = this.units.length - this.unsent;
    // All go where the first went, as an array cannot wait for one on another cluster.
    const cluster = this.#arrays[0]?.cluster ?? undefined;
    const flags = sbatchOptions({ name: this.name, size, logs, after, cluster }, options);
    const job = sbatch([...flags, FILES.script(logs), String(first), ...command, "__task", logs]);
    this.#arrays.push({ ...currentQueue(), ...job, first, size });
    Deno.writeTextFileSync(FILES.arrays(logs), JSON.stringify(this.#arrays));
    return job.id;
  }

  /** How each task stands. Held ones are cancelled, as they would block the arrays behind them. */
  poll(): SlurmTask[] {
    this.reload();
    const states = squeue(this.queue, this.name);
    const held = [...states].filter(([, { held }]) => held);
    if (held.length > 0) attempt(() => cancelTasks(this.queue, held.map(([id]) => id)));
    for (const [id, state] of held) this.#held.set(id, state);
    const files = new Set(namesIn(this.folder));
    return this.#arrays.flatMap(({ id: array, first, size }) =>
      Array.from({ length: size }, (_, index) => {
        const id = `${array}_${index}`;
        // Tasks that never started share one record, which has the array's id.
        const state = this.#held.get(id) ?? states.get(id) ?? states.get(array) ?? FORGOTTEN;
        const done = files.has(basename(FILES.done(this.folder, first + index)));
        const succeeded = state.ended && (done || state.state === "COMPLETED");
        const log = join(this.folder, logName(array, index));
        return { ...state, id, unit: this.units[first + index], log, succeeded };
      })
    );
  }

  /** Cancels every task, and says how that went. It never throws. */
  cancel(): string {
    try {
      cancelNamed(this.queue, this.name);
      return `cancelled Slurm job ${this.ids.join(", ")}`;
    } catch (error) {
      return `${messageOf(error)}\n  cancel the tasks with: scancel ${this.selection}`;
    }
  }

  remove(): void {
    attempt(() => Deno.removeSync(this.folder, { recursive: true }));
    attempt(() => Deno.removeSync(dirname(this.folder)));
  }
}
