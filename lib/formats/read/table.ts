/** What a table format finds in a file, before its columns are folded into fields. */
import { InputError } from "../../errors.ts";
import { type FieldSpec, formatShape, type Tensor } from "../../tensor/tensor.ts";
import type { Skipped } from "./data_file.ts";

export interface Table {
  /** The columns of numbers or booleans. A list column has the shape of one cell. */
  readonly columns: readonly FieldSpec[];
  readonly skipped: readonly Skipped[];
  /** The number of lines, where it is known. */
  readonly length: number | null;
  /** The value of the metadata key `datagen`. */
  readonly metadata?: string;
  /** How the `series` and `step` columns run, over at least the first `lines`. */
  pattern(lines: number): Promise<SeriesPattern>;
  /** Consecutive lines of the `wanted` columns. */
  batches(wanted: readonly FieldSpec[]): AsyncIterable<readonly Tensor[]>;
}

export const RAGGED = "lists of unequal length";

export function unequalLists({ name, shape }: FieldSpec): InputError {
  return new InputError(
    `the first lists in column "${name}" have shape ${formatShape(shape)}, but a later one has not`,
  );
}

/** Watches whether lines come a series at a time, each with the steps 0, 1, 2... of the first. */
export class SeriesPattern {
  #lines = 0;
  #first = 0;
  /** Unknown until the second series starts. */
  #steps = Infinity;
  #regular = true;

  /** Where the table has no `step` column, each line is a series. */
  add(series: ArrayLike<number | bigint | string>, step?: typeof series): void {
    for (let i = 0; i < series.length && this.#regular; i++, this.#lines++) {
      const id = Number(series[i]);
      if (!this.#lines) this.#first = id;
      else if (this.#steps === Infinity && id !== this.#first) this.#steps = this.#lines;
      this.#regular = id === this.#first + Math.floor(this.#lines / this.#steps) &&
        Number(step?.[i] ?? 0) === this.#lines % this.#steps;
    }
  }

  /** Whether the lines so far show that not every series has `steps` steps. */
  denies(steps: number): boolean {
    return !this.#regular || (this.#steps < Infinity && this.#steps !== steps);
  }

  /** The lines of one series, if all are alike. A table of `length` lines must end with a series. */
  steps(length: number | null): number | undefined {
    const steps = length === null ? this.#steps : Math.min(this.#steps, length);
    const whole = this.#regular && steps < Infinity && (length ?? 0) % steps === 0;
    return whole && this.#lines ? steps : undefined;
  }
}
