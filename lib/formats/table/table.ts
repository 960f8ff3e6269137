import type { DType } from "../../tensor/dtype.ts";
import type { Shape, Tensor } from "../../tensor/tensor.ts";
import type { Chunk, ColumnStyle, Scratch } from "../format.ts";

export type Values = Pick<Tensor, "data" | "mask">;

/** How a column's integers are times: int64 microseconds, or int32 days if `dateOnly`. */
export interface Time {
  /** Without one, the times are those of a wall clock. */
  readonly zone?: string;
  readonly dateOnly?: boolean;
  /** Whether some of them are known to fall between two seconds. */
  readonly fractions?: boolean;
}

/** How a column's codes are text. `format` or `labels` is set where the config gave it. */
export interface Text extends Omit<ColumnStyle, "name"> {
  readonly categorical: boolean;
  /** Throws an `InputError` for a code that has no text. */
  of(code: number | bigint): string;
}

/** A flag for each step of each of a chunk's series, set where the series lacks that step. */
export type Absent = (chunk: Chunk) => Uint8Array;

/**
 * A column, as a strided view: the cell of a chunk's series `r` at step `s` starts at element
 * `offset + r * seriesStride + s * stepStride` of its values.
 */
export interface Column {
  readonly name: string;
  /** All but a `field` say where a line belongs, are int64, and have no nulls. */
  readonly kind: "series" | "step" | "timestamp" | "field";
  readonly dtype: DType;
  readonly masked: boolean;
  /** The lengths of the nested lists in a cell; empty for a single value. */
  readonly lists: Shape;
  /** Set where the lists at depth `axis` hold only the steps that their series has. */
  readonly ragged?: { readonly axis: number; readonly absent: Absent };
  readonly time?: Time;
  readonly text?: Text;
  /** Whether its values are known to ascend. */
  readonly ascending?: boolean;
  readonly offset: number;
  readonly seriesStride: number;
  readonly stepStride: number;
  values(chunk: Chunk, scratch: Scratch): Values;
}

/** How the fields of a run lie in a table, whatever its format. */
export interface Table {
  readonly columns: readonly Column[];
  /** How many of the table's lines one series takes, if it has every step. */
  readonly steps: number;
  /** The lines that are left out. */
  readonly absent?: Absent;
  /** JSON from which a reader can restore the tensors, to be stored under `METADATA_KEY`. */
  readonly metadata?: string;
}

export const METADATA_KEY = "datagen";
