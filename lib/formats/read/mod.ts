/** Reads data files as streams of tensors: a table by its columns, or any file by its fields. */
import { InputError } from "../../errors.ts";
import { cutRows } from "../../tensor/rows.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import type { Chunk, FormatName, Reader } from "../format.ts";
import type { Contents, DataFile, StoredArray } from "./data_file.ts";
import { isFolder } from "./folder/parts.ts";
import { Input } from "./input.ts";
import { explained, explaining, type Opened, openInput } from "./open.ts";
import type { ReadOptions } from "./options.ts";
import { requireSettled, type Table } from "./table.ts";

export type { DataFile, Skipped, StoredArray } from "./data_file.ts";
export type { ReadOptions } from "./options.ts";

export interface TableFile extends Table {
  readonly format: FormatName;
  close(): void;
}

async function openPath(path: string, options: ReadOptions, twice = false): Promise<Opened> {
  if (isFolder(path)) return (await import("./folder/mod.ts")).openFolder(path, options);
  const input = await Input.open(path);
  if (twice) await input.seekable();
  return openInput(input, options);
}

/**
 * Opens a table, or a folder of its parts, by its columns. The caller closes it. A pipe is copied to
 * a temporary file, so `length` is known, and `batches` may be called any number of times. It
 * refuses a column that has a `doubt`.
 */
export async function openTable(path: string, options: ReadOptions = {}): Promise<TableFile> {
  const { name, format, found, close } = await openPath(path, options, true);
  if (!("columns" in found)) {
    close();
    throw new InputError(`it is ${format}, which holds arrays and no table`, {
      place: { file: name },
    });
  }
  const batches: Table["batches"] = (wanted) => {
    requireSettled(wanted);
    return explaining(() => found.batches(wanted), name);
  };
  return {
    ...found,
    get warnings(): Table["warnings"] {
      return found.warnings;
    },
    format,
    batches,
    close,
  };
}

/** `batches` as chunks. The tensors after the first `fields` are the index. */
async function* numbered(
  batches: AsyncIterable<readonly Tensor[]>,
  fields = Infinity,
): AsyncGenerator<Chunk> {
  let firstRow = 0;
  for await (const all of batches) {
    const [rows] = all[0].shape;
    yield { firstRow, rows, tensors: all.slice(0, fields), index: all.slice(fields) };
    firstRow += rows;
  }
}

async function contentsOf({ found }: Opened, options: ReadOptions): Promise<Contents> {
  if (!("columns" in found)) return found;
  return (await import("./fold/mod.ts")).fold(found, options);
}

async function readerOf(opened: Opened, options: ReadOptions): Promise<DataFile> {
  const { name, format, found, close } = opened;
  try {
    const { batches, arrays, labels, ...contents } = await contentsOf(opened, options);
    return {
      ...contents,
      format,
      get warnings(): Contents["warnings"] {
        return found.warnings;
      },
      arrays: arrays?.map((array): StoredArray => ({
        ...array,
        values: () => explaining(array.values, name),
        rows: (count) => explaining(() => array.rows(count), name),
      })),
      labels: labels?.map((label) => ({ ...label, texts: () => explaining(label.texts, name) })),
      chunks: () => explaining(() => numbered(batches(), contents.fields.length), name),
      close,
    };
  } catch (error) {
    close();
    throw explained(error, name);
  }
}

/** Opens a data file or a folder of parts by its fields; `-` is stdin. The caller closes it. */
export async function openReader(path: string, options: ReadOptions = {}): Promise<DataFile> {
  return readerOf(await openPath(path, options), options);
}

/** `openReader` for an input that is already open, and that the reader then owns. */
export async function readInput(input: Input, options: ReadOptions = {}): Promise<DataFile> {
  return readerOf(await openInput(input, options), options);
}

/** A reader's chunks, cut to exactly `rows` rows each but for the last. */
export function recut(reader: Pick<Reader, "chunks">, rows: number): AsyncGenerator<Chunk> {
  async function* batches(): AsyncGenerator<readonly Tensor[]> {
    for await (const { tensors } of reader.chunks()) yield tensors;
  }
  return numbered(cutRows(batches(), rows));
}
