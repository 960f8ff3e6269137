import type { FieldSpec, Tensor } from "../tensor/tensor.ts";
import type { Index } from "../time/index.ts";

export type FormatName = "npy" | "npz" | "parquet" | "arrow" | "csv" | "jsonl";

/** What a column is called, and the text that its integers are written as. */
export interface ColumnStyle {
  readonly name?: string;
  /** A Python format with one place for the integer, such as `store_{:03d}`. */
  readonly format?: string;
  /** The category of each code, from 0 on. */
  readonly labels?: readonly string[];
}

export const LAYOUTS = ["long", "series", "gluonts"] as const;

/** Everything that decides a file's bytes, but for the values. Plain data: workers get a copy. */
export interface WriteSpec {
  readonly format: FormatName;
  readonly fields: readonly FieldSpec[];
  /** How many rows will come; null where that is not known in advance. */
  readonly rows: number | null;
  /** Whether only a closed pipe can end the run. */
  readonly endless?: boolean;
  /** Whether the one row is the whole tensor, which then has no axis of rows. */
  readonly scalar?: boolean;
  /** Whether the first axis of a row is time. Where it isn't, a table has no `step` column. */
  readonly timed: boolean;
  /** Whether the bytes go to a pipe, in which nothing can be rewritten. */
  readonly piped: boolean;
  /** The output's extension, such as `.arrows`, which asks for Arrow's stream form. */
  readonly extension?: string;
  readonly compression?: string;
  /** Whether every CPU must compress to the same bytes. */
  readonly portable?: boolean;
  /** Whether npz's encoder is to give just each array's elements, which no writer takes. */
  readonly bare?: boolean;
  readonly layout: typeof LAYOUTS[number];
  /** Renames, as `[from, to]`. A null `to` drops the column. */
  readonly columns: readonly (readonly [string, string | ColumnStyle | null])[];
  /** Whether a chunk is some `lines` of a long table, in any order, and not whole rows. */
  readonly byLine?: boolean;
  /** The ids, times and lengths of the rows. */
  readonly index?: Index;
}

/** Consecutive rows of every field, in the order of the spec's fields. */
export interface Chunk {
  /** The index of the first row in the whole, unsharded run. */
  readonly firstRow: number;
  readonly rows: number;
  readonly tensors: readonly Tensor[];
  /** The same rows of each column of the spec's index. */
  readonly index?: readonly Tensor[];
  /** Under `byLine`, in place of tensors: `rows` lines of the table `of` another chunk, by number. */
  readonly lines?: { readonly of: Chunk; readonly numbers: Uint32Array };
}

/** A chunk's bytes. They may be views of the chunk's own memory or of the scratch given for it. */
export interface Encoded {
  readonly rows: number;
  readonly parts: readonly Uint8Array[];
  /** Plain data for the writer, such as checksums or what a footer needs. */
  readonly note?: unknown;
}

/** Memory that is shared between threads, and reused once the chunk has been written. */
export interface Scratch {
  take(bytes: number): Uint8Array;
}

/** Encodes chunks in any order, on any thread: the bytes depend on the spec and the chunk alone. */
export type Encoder = (chunk: Chunk, scratch: Scratch) => Encoded;

/** Where a writer's bytes go. When a call settles, its argument's memory is free for reuse. */
export interface Sink {
  write(bytes: Uint8Array): Promise<void>;
  /** Rewrites earlier bytes. A pipe has no such method. */
  patch?(offset: number, bytes: Uint8Array): Promise<void>;
  /** Where a writer keeps bytes that must wait their turn; by default, the system's folder. */
  readonly spoolFolder?: string;
}

/** Puts encoded chunks, in order, between a format's header and footer. */
export interface Writer {
  write(encoded: Encoded): Promise<void>;
  finish(): Promise<void>;
  /** Lets go of any temporary files, after a failure or `finish`. */
  dispose?(): void;
}

export interface Format {
  /** Throws an `InputError` that names the run key at fault if `spec` can't be written. */
  check(spec: WriteSpec): void;
  /** How many rows a chunk should have. Only the last one may have fewer. */
  chunkRows(spec: WriteSpec): number;
  /** The fewest bytes that one row can take in the file. */
  leastRowBytes(spec: WriteSpec): number;
  encoder(spec: WriteSpec): Promise<Encoder>;
  writer(spec: WriteSpec, sink: Sink): Promise<Writer>;
}

/** A data file open for one pass. */
export interface Reader {
  readonly format: FormatName;
  readonly fields: readonly FieldSpec[];
  /** Null where only reading to the end can tell. */
  readonly rows: number | null;
  /** The rows in order, in chunks of bounded size. A 0-d array reads as one row. */
  chunks(): AsyncIterable<Chunk>;
  close(): void;
}
