/** A job's rows as bare arrays in batches, for the Python and Node packages. Nothing is written. */
import { InputError } from "../errors.ts";
import { arraysOf } from "../formats/npz/mod.ts";
import { compile } from "../plan/compile.ts";
import { onDevice } from "../plan/device.ts";
import type { Settings } from "../plan/keys/settings.ts";
import { isEndless, makePlan, type Plan } from "../plan/plan.ts";
import type { FieldSpec } from "../tensor/tensor.ts";
import type { Tally } from "../warnings.ts";
import { encodedChunks, ranges, spawnWorker } from "./chunks.ts";
import type { EncodedChunk, RowRange } from "./producer.ts";

/** Every `stride`-th batch of a job, from batch `first` on. */
export interface Share {
  readonly first: number;
  readonly stride: number;
}

/** Some rows. They are cut where batches end, and `parts` has each array of each cut in turn. */
export interface Piece {
  readonly rows: number;
  readonly parts: readonly Uint8Array[];
  readonly tallies: readonly Tally[];
}

export interface Batches {
  /** The caller closes its rows. */
  readonly plan: Plan;
  /** The arrays that an npz file would hold. */
  readonly arrays: readonly FieldSpec[];
  /** Null where all rows are one batch, and their number is not known yet. */
  readonly batchRows: number | null;
  /** Each is valid until the next is asked for. */
  readonly pieces: AsyncGenerator<Piece>;
}

async function planArrays(given: Settings): Promise<Plan> {
  const output = "arrays.npz";
  const settings: Settings = { ...given, output, format: "npz", compression: undefined };
  const plan = await onDevice(settings, (device) => makePlan(settings, device, ""));
  return { ...plan, files: [{ path: output, spec: { ...plan.files[0].spec, bare: true } }] };
}

/** Rows `from` up to `to` of each array of a chunk. */
function cut({ rows, encoded }: EncodedChunk, from: number, to: number): Uint8Array[] {
  return encoded[0].parts.map((part) => {
    const rowBytes = part.length / rows;
    return part.subarray(from * rowBytes, to * rowBytes);
  });
}

async function* wholePieces(plan: Plan): AsyncGenerator<Piece> {
  for await (const { rows, encoded, tallies } of encodedChunks(plan, false)) {
    yield { rows, parts: encoded[0].parts, tallies };
  }
}

/** All the rows of a job, as one batch. */
export async function oneBatch(settings: Settings): Promise<Batches> {
  const plan = await planArrays(settings);
  if (isEndless(plan)) {
    plan.rows.close();
    throw new InputError("gives an endless run, which cannot be held in memory", {
      key: ["num_batches"],
      hint: "set it to a number, or use batches",
    });
  }
  const [{ spec }] = plan.files;
  return { plan, arrays: arraysOf(spec), batchRows: spec.rows, pieces: wholePieces(plan) };
}

/** The chunks of a share. Rows that must be read in order come with those between its batches. */
function chunksOf(plan: Plan, { first, stride }: Share): AsyncGenerator<EncodedChunk> {
  const { rows, settings, device, end } = plan;
  const start = plan.first + first * rows.batchRows;
  if (stride === 1 || !rows.program) return encodedChunks({ ...plan, first: start }, false);

  function* ownRanges(_: Plan, step: number): Generator<RowRange> {
    for (let row = start; row < end; row += stride * rows.batchRows) {
      yield* ranges({ ...plan, first: row, end: Math.min(end, row + rows.batchRows) }, step, 0);
    }
  }
  // A tile larger than a batch would make the rows of other shares too.
  const isWasteful = rows.program.tileRows > rows.batchRows;
  const { program } = isWasteful ? compile(settings, device, 1) : rows;
  return encodedChunks({ ...plan, rows: { ...rows, program } }, false, spawnWorker, ownRanges);
}

/** Whether `until` allows a batch. It is asked about every batch before it too, as in a run. */
function allowing(until: Settings["until"]): (batch: number) => boolean {
  const more = until?.();
  let allowed = more ? 0 : Infinity;
  return (batch) => {
    while (allowed <= batch && more!()) allowed += 1;
    return allowed > batch;
  };
}

async function* sharedPieces(
  plan: Plan,
  share: Share,
  until: Settings["until"],
): AsyncGenerator<Piece> {
  const { batchRows, program } = plan.rows;
  if (batchRows === 0 || plan.first + share.first * batchRows >= plan.end) return;
  const allows = allowing(until);
  let batch = share.first;
  let filled = 0;
  for await (const chunk of chunksOf(plan, share)) {
    const parts: Uint8Array[] = [];
    let rows = 0;
    let from = 0;
    while (from < chunk.rows && allows(batch)) {
      const length = Math.min(chunk.rows - from, batchRows - filled);
      if ((batch - share.first) % share.stride === 0) {
        parts.push(...cut(chunk, from, from + length));
        rows += length;
      }
      from += length;
      filled = (filled + length) % batchRows;
      if (filled === 0) batch += program ? share.stride : 1;
    }
    // The cuts of a lone array lie end to end, and so need no copy.
    const isOneRun = chunk.encoded[0].parts.length === 1 && rows === chunk.rows;
    yield { rows, parts: isOneRun ? chunk.encoded[0].parts : parts, tallies: chunk.tallies };
    if (from < chunk.rows) return;
  }
}

/** A share of a job's batches. They have no end unless the config or an input gives one. */
export async function shareOfBatches(settings: Settings, share: Share): Promise<Batches> {
  const isOpenEnded = settings.get("num_batches") === undefined && !settings.shard;
  const numBatches = isOpenEnded ? null : settings.numBatches;
  const plan = await planArrays({ ...settings, numBatches, until: undefined });
  const { batchRows } = plan.rows;
  // A file of unknown length, read with no `batch_size`, is one batch.
  const isUnsized = batchRows === Number.MAX_SAFE_INTEGER;
  if (!isUnsized && !Number.isSafeInteger((share.first + 1) * batchRows)) {
    plan.rows.close();
    throw new InputError("lies past the 2^53 rows that a run can have", { key: ["start_batch"] });
  }
  return {
    plan,
    arrays: arraysOf(plan.files[0].spec),
    batchRows: isUnsized ? null : batchRows,
    pieces: sharedPieces(plan, share, settings.until),
  };
}
