/** Reads data files as streams of tensors. */
import { DatagenError, InputError, messageOf } from "../../errors.ts";
import { cutRows } from "../../tensor/rows.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import type { Chunk, FormatName, Reader } from "../format.ts";
import { formatOf } from "../mod.ts";
import { type Contents, damaged, type DataFile, type StoredArray } from "./data_file.ts";
import { Input } from "./input.ts";
import { startsWith } from "./stream.ts";
import type { Table } from "./table.ts";

export type { DataFile, Skipped, StoredArray } from "./data_file.ts";

export interface ReadOptions {
  /** The `datagen` metadata of a table that can't store it: CSV or JSON Lines. */
  readonly metadata?: string;
  /** Reads a table by its columns alone, as if it stored no `datagen` metadata. */
  readonly plain?: boolean;
}

type Loader<T> = () => Promise<{ read(input: Input): Promise<T> }>;

const READERS: Readonly<Record<FormatName, Loader<Contents | Table>>> = {
  npy: () => import("./npy.ts"),
  npz: () => import("./npz.ts"),
  parquet: () => import("./parquet/mod.ts"),
  arrow: () => import("./arrow/mod.ts"),
  csv: () => import("./text/csv.ts"),
  jsonl: () => import("./text/jsonl.ts"),
};

const MAGIC: readonly (readonly [string, FormatName])[] = [
  ["\x93NUMPY", "npy"],
  ["PK\x03\x04", "npz"],
  ["PK\x05\x06", "npz"],
  ["PAR1", "parquet"],
  ["ARROW1", "arrow"],
  ["\xff\xff\xff\xff", "arrow"],
];

/** The format by the first bytes. The extension decides only between the two text formats. */
async function sniff(input: Input): Promise<FormatName> {
  const head = await input.preview().upTo(64);
  const named = formatOf(input.name);
  const binary = MAGIC.find(([magic]) => startsWith(head, magic));
  if (binary) return binary[1];
  if (!head.length && named !== "jsonl") throw new InputError("it is empty");
  if (head[0] === 0x80 && head[1] >= 2 && head[1] <= 5) {
    throw new InputError("it is a Python pickle, and pickles are never loaded");
  }
  if (startsWith(head, "\x1f\x8b")) {
    throw new InputError("it is compressed with gzip", { hint: "pipe it in through gzip -dc" });
  }
  if (named === "csv" || named === "jsonl") return named;
  if (named) throw new InputError(`it doesn't start as ${named} files do`);
  if (/\.ya?ml$/i.test(input.name)) {
    throw new InputError("it is a config, not a data file", { hint: "datagen run makes its data" });
  }
  if (head.some((byte) => byte < 9)) {
    throw new InputError("it is not npy, npz, Parquet, Arrow, CSV or JSON Lines");
  }
  return /^\s*\{/.test(new TextDecoder().decode(head)) ? "jsonl" : "csv";
}

/** `error` with the file's name. A decoder that fails in any other way has met damaged bytes. */
function explained(error: unknown, file: string): DatagenError {
  const known = error instanceof DatagenError ? error : damaged(messageOf(error));
  if (!(known instanceof InputError) || known.details.place) return known;
  return new InputError(known.reason, { ...known.details, place: { file }, cause: error });
}

async function* explaining<T>(items: () => AsyncIterable<T>, file: string): AsyncGenerator<T> {
  try {
    yield* items();
  } catch (error) {
    throw explained(error, file);
  }
}

async function* numbered(batches: AsyncIterable<readonly Tensor[]>): AsyncGenerator<Chunk> {
  let firstRow = 0;
  for await (const tensors of batches) {
    const [rows] = tensors[0].shape;
    yield { firstRow, rows, tensors };
    firstRow += rows;
  }
}

async function foldTable(table: Table, options: ReadOptions): Promise<Contents> {
  const { fold } = await import("./fold.ts");
  const stored = options.plain ? undefined : table.metadata;
  return fold({ ...table, metadata: stored ?? options.metadata });
}

/** Opens a file of any format that datagen writes; `-` is stdin. The caller closes it. */
export async function openReader(path: string, options: ReadOptions = {}): Promise<DataFile> {
  return readInput(await Input.open(path), options);
}

/** `openReader` for an input that is already open, and that the reader then owns. */
export async function readInput(input: Input, options: ReadOptions = {}): Promise<DataFile> {
  const { name } = input;
  try {
    const format = await sniff(input);
    const reader = await READERS[format]();
    const found = await reader.read(input);
    const { batches, arrays, ...contents } = "columns" in found
      ? await foldTable(found, options)
      : found;
    return {
      ...contents,
      format,
      arrays: arrays?.map((array): StoredArray => ({
        ...array,
        values: () => explaining(array.values, name),
        rows: (count) => explaining(() => array.rows(count), name),
      })),
      labels: contents.labels?.map((label) => ({
        ...label,
        texts: () => explaining(label.texts, name),
      })),
      chunks: () => explaining(() => numbered(batches()), name),
      close: () => input.close(),
    };
  } catch (error) {
    input.close();
    throw explained(error, name);
  }
}

/** A reader's chunks, cut to exactly `rows` rows each but for the last. */
export function recut(reader: Pick<Reader, "chunks">, rows: number): AsyncGenerator<Chunk> {
  async function* batches(): AsyncGenerator<readonly Tensor[]> {
    for await (const { tensors } of reader.chunks()) yield tensors;
  }
  return numbered(cutRows(batches(), rows));
}
