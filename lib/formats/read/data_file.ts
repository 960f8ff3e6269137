/** What the readers give, and the limits that they share. */
import { InputError } from "../../errors.ts";
import { type FieldSpec, formatShape, type Shape, type Tensor } from "../../tensor/tensor.ts";
import type { Index } from "../../time/index.ts";
import type { Warning } from "../../warnings.ts";
import type { ColumnStyle, Reader } from "../format.ts";
import { rowBytes, rowsWithin } from "../spec.ts";

/** A column or array that is not a field, such as text or dates. */
export interface Skipped {
  readonly name: string;
  readonly type: string;
}

/** A column of a table that is no part of a field: ids, steps, timestamps or text. */
export interface Label {
  readonly name: string;
  /** Its cells as text, some lines at a time. */
  texts(): AsyncIterable<readonly string[]>;
}

/** An array of an npy or npz file. It can be read alone, whatever the shapes of the others. */
export interface StoredArray {
  readonly field: FieldSpec;
  /** The whole shape, which is empty for a 0-d array. */
  readonly shape: Shape;
  /** Its elements in the order stored, in flat pieces that are small however large a row is. */
  values(): AsyncIterable<Tensor>;
  /** Its rows, `count` at a time. */
  rows(count: number): AsyncIterable<Tensor>;
}

/** What a format finds in a file. */
export interface Contents {
  readonly fields: readonly FieldSpec[];
  readonly rows: number | null;
  /** Whether the first axis of a row is time, where the file says. */
  readonly timed?: boolean;
  readonly skipped: readonly Skipped[];
  readonly arrays?: readonly StoredArray[];
  readonly labels?: readonly Label[];
  /** What was guessed or left out. Reading may add to them. */
  readonly warnings?: readonly Warning[];
  /** Why some columns can be read in two ways. */
  readonly doubts?: readonly Warning[];
  /** With the option `carry`: the ids, times and other columns of a table. */
  readonly index?: Index;
  /** With the option `carry`: the columns that are neither fields nor in the index. */
  readonly lost?: readonly Skipped[];
  /** The text that some fields were written as. */
  readonly styles?: ReadonlyMap<string, ColumnStyle>;
  /** Consecutive rows of the fields, and then of the index. Their memory is never reused. */
  batches(): AsyncIterable<readonly Tensor[]>;
}

/** A `Reader` that also tells what else the file holds. Its chunks may be kept. */
export interface DataFile extends Reader, Omit<Contents, "batches"> {}

export const PIECE_BYTES = 1 << 20;
const MAX_ROW_BYTES = 2 ** 30;

export function truncated(what: string): InputError {
  return new InputError(`the file is truncated: ${what}`);
}

export function damaged(what: string): InputError {
  return new InputError(`the file is damaged: ${what}`);
}

/** How many rows of `fields` make a batch. Refuses a row that is too large to hold. */
export function batchRows(fields: readonly FieldSpec[]): number {
  const giant = fields.find((field) => rowBytes({ fields: [field] }) > MAX_ROW_BYTES);
  if (giant) {
    throw new InputError(
      `a row of "${giant.name}" has shape ${formatShape(giant.shape)} and takes ` +
        `${rowBytes({ fields: [giant] })} bytes; a row is read whole, and may take 1 GiB`,
    );
  }
  // Many fields read a little at a time would cost more in calls than in bytes.
  const bytes = PIECE_BYTES * Math.ceil(fields.length / 64);
  return rowsWithin(bytes, rowBytes({ fields }));
}

/** Refuses a size that so few stored bytes can't plausibly have, before it is allocated. */
export function checkExpansion(stored: number, claimed: number): void {
  if (claimed >= 0 && claimed <= Math.max(2 ** 28, stored * 2048)) return;
  throw damaged(`${stored} bytes claim to hold ${claimed}`);
}
