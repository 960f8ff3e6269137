/** Cuts a job into chunks, and has them made on as many threads as pay. */
import { Arena } from "../engine/arena.ts";
import { inOrder } from "../engine/pool.ts";
import { isGpu } from "../engine/session.ts";
import type { Plan } from "../plan/plan.ts";
import { sizeOf, sliceRows } from "../tensor/tensor.ts";
import { type EncodedChunk, openEncoder, openProducer, type RowRange } from "./producer.ts";

/** Chunks of more values than this get fewer arenas, to keep memory down. */
const LARGE_CHUNK = 2 ** 19;

export function spawnWorker(): Worker {
  return new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
}

/** Ranges that end on multiples of `step` from `origin`, for as long as `until` allows batches. */
export function* ranges(plan: Plan, step: number, origin: number): Generator<RowRange> {
  const { first, end, rows: { batchRows }, settings: { until } } = plan;
  const more = until?.();
  let allowed = more ? first : Infinity;
  let asking = more !== undefined;
  for (let row = first; row < end;) {
    const wanted = Math.min(end, row + step - (row - origin) % step);
    while (asking && allowed < wanted) {
      asking = more!();
      if (asking) allowed += batchRows;
    }
    const stop = Math.min(wanted, allowed);
    if (stop <= row) return;
    yield { firstRow: row, rows: stop - row };
    row = stop;
  }
}

/** A job's chunks in order, each valid until the next is asked for. `cut` picks a program's rows. */
export async function* encodedChunks(
  plan: Plan,
  statistics: boolean,
  spawn: () => Worker = spawnWorker,
  cut: typeof ranges = ranges,
): AsyncGenerator<EncodedChunk> {
  const { rows, device, first, end, format } = plan;
  const { program } = rows;
  const encoding = { specs: plan.files.map(({ spec }) => spec), statistics };
  const wanted = Math.min(...encoding.specs.map((spec) => format.chunkRows(spec)));
  if (program && isGpu(device)) {
    const { gpuChunks } = await import("./gpu_chunks.ts");
    const pool = {
      spawn,
      threads: plan.settings.threads,
      count: Math.ceil((end - first) / wanted),
    };
    return yield* gpuChunks(cut(plan, wanted, 0), { ...encoding, program, device }, pool);
  }
  if (program) {
    // Whole tiles, or two threads would both make the tile that their chunks share.
    const tile = Math.max(1, program.tileRows);
    const step = Math.max(1, Math.floor(wanted / tile)) * tile;
    const values = step * program.fields.reduce((sum, { shape }) => sum + sizeOf(shape), 0);
    return yield* inOrder(cut(plan, step, 0), {
      setup: { ...encoding, program, device },
      open: openProducer,
      spawn,
      threads: plan.settings.threads,
      count: Math.ceil((end - first) / step),
      depth: values > LARGE_CHUNK ? 2 : 3,
    });
  }

  const encode = await openEncoder(encoding);
  const arena = new Arena();
  const allowed = ranges(plan, wanted, first);
  for await (const tensors of rows.read(first, wanted)) {
    const { done, value: range } = allowed.next();
    if (done) return;
    const length = Math.min(range.rows, tensors[0].shape[0]);
    arena.reset();
    const asked = tensors.map((tensor) => sliceRows(tensor, 0, length));
    yield encode({ firstRow: range.firstRow, tensors: asked, tallies: rows.tallies.take() }, arena);
  }
}
