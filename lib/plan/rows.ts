/** A job's rows, before any is made or read. */
import type { Program } from "../engine/runner.ts";
import type { FieldSpec, Tensor } from "../tensor/tensor.ts";

export interface Rows {
  readonly fields: readonly FieldSpec[];
  /** Whether the first axis of a row is time. */
  readonly timed: boolean;
  readonly batchRows: number;
  /** The rows of the whole run; null where it has no end, or one that is not known yet. */
  readonly count: number | null;
  /** Set where any thread can make any of the rows. */
  readonly program?: Program;
  /** The rows from `first` on, `step` at a time until they end. */
  read(first: number, step: number): AsyncGenerator<Tensor[]>;
  close(): void;
}
