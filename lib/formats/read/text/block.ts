/** Records as places in their text, so that no cell needs a string of its own. */
import type { Labels } from "../meanings.ts";
import type { DateOrder } from "../options.ts";
import type { Column } from "../table.ts";

export type Mark = "." | ",";

/** A column, and how its cells are read. */
export interface TextColumn extends Column {
  /** Its name in the file. */
  readonly heading: string;
  readonly decimal?: Mark;
  readonly order?: DateOrder;
  readonly labels?: Labels;
}

/** Row `i`'s cell runs from `bounds[firsts[i] + offset]` to the next bound. A null is empty. */
export interface Spans {
  readonly bounds: Int32Array;
  readonly firsts: Int32Array;
  readonly offset: number;
}

/** Consecutive records. It holds only until the next block is asked for. */
export interface Block {
  readonly text: string;
  /** Its `codesOf`. */
  readonly codes: Uint8Array;
  /** The line on which each record starts. */
  readonly lines: Float64Array;
  /** A column that is left out is null throughout. */
  readonly columns: ReadonlyMap<string, Spans>;
}

const ENCODER = new TextEncoder();

/**
 * A byte for each character, with `?` for any beyond ASCII. Loops read these faster than a string.
 * They take the memory of `spent` if they fit there.
 */
export function codesOf(text: string, spent: Uint8Array = new Uint8Array()): Uint8Array {
  const { length } = text;
  const buffer = spent.buffer.byteLength < length ? new ArrayBuffer(length + 1024) : spent.buffer;
  const codes = new Uint8Array(buffer, 0, length);
  const isAscii = ENCODER.encodeInto(text, codes).read === length;
  if (!isAscii) ENCODER.encodeInto(text.replace(/[\u0080-\uffff]/g, "?"), codes);
  return codes;
}

export function cellText(text: string, { bounds, firsts, offset }: Spans, row: number): string {
  const at = firsts[row] + offset;
  return text.slice(bounds[at], bounds[at + 1]);
}

/** A text without the `'` that keeps a spreadsheet from running it as a formula. */
export function unguarded(text: string): string {
  return text[0] === "'" ? text.replace(/^'(?=\s*[=+\-@]|[\t\r])/, "") : text;
}
