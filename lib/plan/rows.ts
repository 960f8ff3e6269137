/** A job's rows, before any is made or read. */
import type { Program } from "../engine/runner.ts";
import type { ColumnStyle, WriteSpec } from "../formats/mod.ts";
import type { FieldSpec, Tensor } from "../tensor/tensor.ts";
import type { Index } from "../time/index.ts";
import type { Tallies, Warning } from "../warnings.ts";

export interface Rows {
  readonly fields: readonly FieldSpec[];
  /** Whether the first axis of a row is time. */
  readonly timed: boolean;
  readonly index: Index;
  readonly batchRows: number;
  /** The rows of the whole run; null where it has no end, or one that is not known yet. */
  readonly count: number | null;
  /** Set where rows that have no `program` have no end. */
  readonly endless?: boolean;
  /** Set where any thread can make any of the rows. */
  readonly program?: Program;
  /** The rows from `first` on, `step` at a time: the fields, then the columns of the index. */
  read(first: number, step: number): AsyncGenerator<Tensor[]>;
  /** What is known to call for a warning before any row is made. */
  readonly warnings: readonly Warning[];
  /** What `read` has found to warn of. */
  readonly tallies: Tallies;
  /** The text that a loaded file gave some fields' codes. `columns` may give other text. */
  readonly styles?: ReadonlyMap<string, ColumnStyle>;
  /** Warns of what these outputs lose of a loaded file, and refuses those that must not be made. */
  review?(outputs: readonly { readonly path: string; readonly spec: WriteSpec }[]): Warning[];
  close(): void;
}
