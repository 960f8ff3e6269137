/** Records as places in their text, so that no cell needs a string of its own. */

/** Row `i`'s cell runs from `bounds[firsts[i] + offset]` to the next bound. A null is empty. */
export interface Spans {
  readonly bounds: Int32Array;
  readonly firsts: readonly number[];
  readonly offset: number;
}

/** Consecutive records. It holds only until the next block is asked for. */
export interface Block {
  readonly text: string;
  /** The line on which each record starts. */
  readonly lines: readonly number[];
  /** A column that is left out is null throughout. */
  readonly columns: ReadonlyMap<string, Spans>;
}

export function cellText(text: string, { bounds, firsts, offset }: Spans, row: number): string {
  const at = firsts[row] + offset;
  return text.slice(bounds[at], bounds[at + 1]);
}

/** A text without the `'` that keeps a spreadsheet from running it as a formula. */
export function unguarded(text: string): string {
  return text[0] === "'" ? text.replace(/^'(?=\s*[=+\-@]|[\t\r])/, "") : text;
}
