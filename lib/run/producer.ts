/** Makes and encodes chunks. This is all that a worker loads. */
import type { Arena } from "../engine/arena.ts";
import { type Program, Runner } from "../engine/runner.ts";
import type { Device } from "../engine/session.ts";
import type { Steps } from "../engine/steps.ts";
import type { Producer } from "../engine/worker.ts";
import type { Encoded, WriteSpec } from "../formats/format.ts";
import { loadFormat } from "../formats/load.ts";
import { itemSize, view } from "../tensor/dtype.ts";
import { nonFiniteTallies } from "../tensor/non_finite.ts";
import { type Statistics, statisticsOf } from "../tensor/statistics.ts";
import { sizeOf, type Tensor } from "../tensor/tensor.ts";
import type { Tally } from "../warnings.ts";

export interface RowRange {
  readonly firstRow: number;
  readonly rows: number;
}

export interface Encoding {
  /** A spec for each file. In order, their fields are those of the rows. */
  readonly specs: readonly WriteSpec[];
  readonly statistics: boolean;
}

export interface ChunkSetup extends Encoding {
  readonly program: Program;
  readonly device: Device;
}

export interface EncodedChunk {
  readonly rows: number;
  /** An entry for each file. */
  readonly encoded: readonly Encoded[];
  /** An entry for each field, if they were asked for. */
  readonly statistics: readonly Statistics[];
  readonly tallies: readonly Tally[];
}

/** Rows that have been made or read. */
export interface MadeRows {
  readonly firstRow: number;
  /** The fields, and then the columns of the index. */
  readonly tensors: readonly Tensor[];
  readonly tallies: readonly Tally[];
}

type Encode = (made: MadeRows, arena: Arena) => EncodedChunk;

/** Whether the file is a long table of series that may lack steps. */
function dropsLines({ format, layout, index }: WriteSpec): boolean {
  if (format.startsWith("np") || layout !== "long") return false;
  return index?.columns.some(({ role }) => role === "absent") ?? false;
}

/** The fields that are known to be `finite` are not searched for values to warn of. */
export async function openEncoder(
  { specs, statistics }: Encoding,
  finite: readonly boolean[] = [],
): Promise<Encode> {
  const format = await loadFormat(specs[0].format);
  const encoders = await Promise.all(specs.map((spec) => format.encoder(spec)));
  const fields = specs.flatMap((spec) => spec.fields);
  const countEmpty = dropsLines(specs[0])
    ? (await import("../formats/table/empty_series.ts")).emptySeriesCounter(specs[0])
    : undefined;
  return ({ firstRow, tensors, tallies }, arena) => {
    const [rows] = tensors[0].shape;
    const left = tensors.slice(0, fields.length);
    const index = tensors.slice(fields.length);
    const measured = statistics ? left.map(statisticsOf) : [];
    const nonFinite = fields.flatMap((field, i) =>
      finite[i] ? [] : nonFiniteTallies([field], [left[i]], measured.slice(i, i + 1))
    );
    const empty = countEmpty?.({ firstRow, rows, tensors: left, index }) ?? [];
    const encoded = encoders.map((encode, i) => {
      const own = left.splice(0, specs[i].fields.length);
      return encode({ firstRow, rows, tensors: own, index }, arena);
    });
    return { rows, statistics: measured, encoded, tallies: [...tallies, ...nonFinite, ...empty] };
  };
}

/** Makes the rows of `range` in `arena`. */
export function* makeRows(runner: Runner, range: RowRange, arena: Arena): Steps<MadeRows> {
  const { firstRow, rows } = range;
  const tensors = runner.program.fields.map(({ dtype, shape, masked }): Tensor => {
    const size = rows * sizeOf(shape);
    const { buffer, byteOffset } = arena.take(size * itemSize(dtype));
    const data = view(dtype, buffer, byteOffset, size);
    return { dtype, shape: [rows, ...shape], data, mask: masked ? arena.take(size) : undefined };
  });
  yield* runner.stepsToFill(firstRow, tensors);
  return { firstRow, tensors, tallies: runner.takeTallies() };
}

export async function openProducer(setup: ChunkSetup): Promise<Producer<RowRange, EncodedChunk>> {
  const encode = await openEncoder(setup, setup.program.finite);
  const runner = Runner.open(setup.program, setup.device);
  return {
    *make(range, arena): Steps<EncodedChunk> {
      return encode(yield* makeRows(runner, range, arena), arena);
    },
    close: () => runner.close(),
  };
}

/** A producer that is given its rows, and opens no session. */
export async function openEncodingProducer(
  encoding: Encoding,
): Promise<Producer<MadeRows, EncodedChunk>> {
  const encode = await openEncoder(encoding);
  return {
    *make(made, arena): Steps<EncodedChunk> {
      yield;
      return encode(made, arena);
    },
    close(): void {},
  };
}
