import type { Calendar } from "../../time/calendar.ts";
import type { DType } from "../../tensor/dtype.ts";
import type { Shape, Tensor } from "../../tensor/tensor.ts";
import type { Chunk, Scratch } from "../format.ts";

export type Values = Pick<Tensor, "data" | "mask">;

/**
 * A column, as a strided view: the cell of a chunk's series `r` at step `s` starts at element
 * `offset + r * seriesStride + s * stepStride` of its values.
 */
export interface Column {
  readonly name: string;
  readonly kind: "series" | "step" | "timestamp" | "field";
  /** A timestamp is an int64 of microseconds. */
  readonly dtype: DType;
  readonly masked: boolean;
  /** The lengths of the nested lists in a cell; empty for a single value. */
  readonly lists: Shape;
  readonly offset: number;
  readonly seriesStride: number;
  readonly stepStride: number;
  /** An index column's values are int64, and ascend. */
  values(chunk: Chunk, scratch: Scratch): Values;
}

/** How the fields of a run lie in a table, whatever its format. */
export interface Table {
  readonly columns: readonly Column[];
  /** How many of the table's rows one series takes. */
  readonly steps: number;
  readonly calendar?: Calendar;
  /** JSON from which a reader can restore the tensors, to be stored under `METADATA_KEY`. */
  readonly metadata: string;
}

export const METADATA_KEY = "datagen";
