/** Where a job's rows come from: its generator, or a file. */
import { type Program, Runner } from "../engine/runner.ts";
import type { Device } from "../engine/session.ts";
import { InputError } from "../errors.ts";
import { defineGenerator, type GeneratorTarget } from "../generators/define.ts";
import { text } from "../generators/params.ts";
import type { FieldSpec, Tensor } from "../tensor/tensor.ts";
import { plan } from "./trace.ts";
import type { Settings } from "./keys/settings.ts";

export interface Rows {
  readonly fields: readonly FieldSpec[];
  /** Whether the first axis of a row is time. */
  readonly timed: boolean;
  readonly batchRows: number;
  /** The rows of the whole run; null where it has no end, or one that is not known yet. */
  readonly count: number | null;
  /** Set where any thread can make any of the rows. */
  readonly program?: Program;
  /** The rows from `first` on, `step` at a time until they end. */
  read(first: number, step: number): AsyncGenerator<Tensor[]>;
  close(): void;
}

export const LOAD: GeneratorTarget = defineGenerator("timeseries", "datagen.Load", {
  doc:
    "The fields of a data file, so that `transforms` apply to them; only as the whole `generator`",
  params: () => ({ path: text.min(1).describe("Any format that datagen writes; `-` is stdin") }),
  example: { path: "data.npy" },
  build(): never {
    throw new InputError("datagen.Load can only be the whole generator", {
      hint: "work on what it reads with transforms",
    });
  },
});

/** The file that the job reads, if its generator is `datagen.Load`. */
export function loadedPath({ recipe: { generator: { recipe } } }: Settings): string | undefined {
  return recipe.name === LOAD.name ? recipe.params.path as string : undefined;
}

/** Whether the run's one row is a tensor of `size: []`, which has no axis of rows. */
export function isScalar({ recipe, shard, until }: Settings, { count, fields }: Rows): boolean {
  return recipe.generator.kind === "tensor" && recipe.size?.length === 0 && count === 1 &&
    !shard && !until && fields.every(({ shape }) => shape.length === 0);
}

export async function openRows(settings: Settings, device: Device): Promise<Rows> {
  const path = loadedPath(settings);
  const { recipe, numBatches } = settings;
  if (path !== undefined) {
    return await (await import("./load/rows.ts")).loadRows(path, settings, device);
  }

  const { program, batchRows, timed } = plan(recipe, device);
  const { fields } = program;
  const count = batchRows === 0 ? 0 : numBatches && numBatches * batchRows;
  if (count !== null && !Number.isSafeInteger(count)) {
    throw new InputError(`gives ${count} rows, and a run has fewer than 2^53`, {
      key: ["num_batches"],
    });
  }
  async function* read(first: number, step: number): AsyncGenerator<Tensor[]> {
    const runner = await Runner.open(program, device);
    const end = count ?? Infinity;
    try {
      for (let row = first; row < end; row += step) {
        yield await runner.rows(row, Math.min(step, end - row));
      }
    } finally {
      runner.close();
    }
  }
  return { fields, timed, batchRows, count, program, read, close(): void {} };
}
