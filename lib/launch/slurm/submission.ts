/** The job arrays of one command, and the folder of their order and their logs. */
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { messageOf } from "../../errors.ts";
import { writing } from "../../formats/sink/io.ts";
import { attempt } from "../../formats/sink/temporary.ts";
import type { SlurmOptions } from "../launcher_key.ts";
import { namesIn, shortHash } from "../parts/records.ts";
import {
  logName,
  maxArraySize,
  sbatch,
  sbatchOptions,
  scancel,
  SCRIPT,
  squeue,
  type TaskState,
} from "./commands.ts";
import { FILES, type Order, resolvedConfig, type Unit } from "./order.ts";
import type { Work } from "./work.ts";

/** Dataset readers pass over a name that starts with `_`. */
const HOME = "_slurm";

interface JobArray {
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

  constructor(
    readonly folder: string,
    readonly units: readonly Unit[],
    private readonly arrays: JobArray[] = [],
  ) {
    this.name = basename(folder);
  }

  get ids(): string[] {
    return this.arrays.map(({ id }) => id);
  }

  /** Submits the units, in as many arrays as the cluster's limit on their size calls for. */
  submit(command: readonly string[], options: SlurmOptions): void {
    const { name, units, arrays } = this;
    const logs = resolve(this.folder);
    const limit = maxArraySize();
    for (let first = 0; first < units.length; first += limit) {
      const size = Math.min(limit, units.length - first);
      // Slurm caps each array on its own, so only arrays that run in turn keep to one cap.
      const after = options.concurrency ? arrays.at(-1)?.id : undefined;
      const flags = sbatchOptions({ name, size, logs, after }, options);
      const id = sbatch([...flags, FILES.script(logs), String(first), ...command, "__task", logs]);
      arrays.push({ id, first, size });
      Deno.writeTextFileSync(FILES.arrays(logs), JSON.stringify(arrays));
    }
  }

  /** How each task stands. */
  poll(): SlurmTask[] {
    const states = squeue(this.name);
    const files = new Set(namesIn(this.folder));
    return this.arrays.flatMap(({ id: array, first, size }) =>
      Array.from({ length: size }, (_, index) => {
        const id = `${array}_${index}`;
        // Tasks that never started share one record, which has the array's id.
        const state = states.get(id) ?? states.get(array) ?? FORGOTTEN;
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
      scancel(this.name);
      return `cancelled Slurm job ${this.ids.join(", ")}`;
    } catch (error) {
      return `${messageOf(error)}\n  cancel the tasks with: scancel --name=${this.name}`;
    }
  }

  remove(): void {
    attempt(() => Deno.removeSync(this.folder, { recursive: true }));
    attempt(() => Deno.removeSync(dirname(this.folder)));
  }
}

/** The submissions, now and earlier, of one command's work. */
export class Submissions {
  readonly #home: string;
  readonly #prefix: string;

  constructor(beside: string, private readonly works: readonly Work[]) {
    const hash = shortHash(JSON.stringify(works.map(({ identity }) => identity)));
    this.#home = join(beside, HOME);
    this.#prefix = `datagen-${hash.slice(0, 8)}-`;
  }

  earlier(): Submission[] {
    const read = <T>(path: string): T | undefined =>
      attempt(() => JSON.parse(Deno.readTextFileSync(path)));
    return namesIn(this.#home).filter((name) => name.startsWith(this.#prefix))
      .map((name) => join(this.#home, name))
      .filter((folder) => existsSync(FILES.order(folder)))
      .map((folder) =>
        new Submission(
          folder,
          read<Order>(FILES.order(folder))?.units ?? [],
          read(FILES.arrays(folder)),
        )
      );
  }

  /** Writes all that the tasks of `order` will read. */
  create(order: Order): Promise<Submission> {
    const folder = join(this.#home, this.#prefix + crypto.randomUUID().slice(0, 6));
    return writing(folder, () => {
      Deno.mkdirSync(folder, { recursive: true });
      Deno.writeTextFileSync(FILES.order(folder), JSON.stringify(order));
      Deno.writeTextFileSync(FILES.script(folder), SCRIPT);
      for (const job of new Set(order.units.map(({ job }) => job))) {
        const { run, output } = this.works[job];
        Deno.writeTextFileSync(FILES.config(folder, job), resolvedConfig(run, output));
      }
      return new Submission(folder, order.units);
    });
  }
}
