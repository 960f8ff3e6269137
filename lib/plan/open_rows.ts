/** Where a job's rows come from: its generator, or a file. */
import { Runner } from "../engine/runner.ts";
import type { Device } from "../engine/session.ts";
import { InputError } from "../errors.ts";
import { prepare } from "../generators/generator.ts";
import type { Tensor } from "../tensor/tensor.ts";
import { Tallies } from "../warnings.ts";
import { compile } from "./compile.ts";
import type { Settings } from "./keys/settings.ts";
import { loadedPath } from "./load/target.ts";
import type { Rows } from "./rows.ts";
import { seriesPaths } from "./series/target.ts";

/** Whether the run's one row is a tensor of `size: []`, which has no axis of rows. */
export function isScalar(
  { generator, size, shard, until }: Settings,
  { count, fields }: Rows,
): boolean {
  return generator.kind === "tensor" && size?.length === 0 && count === 1 &&
    !shard && !until && fields.every(({ shape }) => shape.length === 0);
}

export async function openRows(settings: Settings, device: Device): Promise<Rows> {
  await prepare([settings.generator, settings.transforms]);
  const path = loadedPath(settings);
  const { numBatches } = settings;
  if (path !== undefined) {
    const { loadRows } = await import("./load/rows.ts");
    return await loadRows(path, settings, device);
  }
  if (seriesPaths(settings).length > 0) {
    const { seriesRows } = await import("./series/rows.ts");
    return await seriesRows(settings, device);
  }

  const compiled = compile(settings, device, numBatches ?? Infinity);
  const { program, batchRows } = compiled;
  const tallies = new Tallies();
  const count = batchRows === 0 ? 0 : numBatches && numBatches * batchRows;
  if (count !== null && !Number.isSafeInteger(count)) {
    throw new InputError(`gives ${count} rows, and a run has fewer than 2^53`, {
      key: ["num_batches"],
    });
  }
  async function* read(first: number, step: number): AsyncGenerator<Tensor[]> {
    const runner = Runner.open(program, device);
    const end = count ?? Infinity;
    try {
      for (let row = first; row < end; row += step) {
        const tensors = await runner.rows(row, Math.min(step, end - row));
        tallies.add(runner.takeTallies());
        yield tensors;
      }
    } finally {
      runner.close();
    }
  }
  return { ...compiled, count, read, tallies, close(): void {} };
}
