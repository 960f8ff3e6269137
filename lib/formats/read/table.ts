/** What a table format finds in a file, before its columns are folded into fields. */
import { InputError } from "../../errors.ts";
import type { Data } from "../../tensor/dtype.ts";
import { type FieldSpec, formatShape, type Tensor } from "../../tensor/tensor.ts";
import { wordsOf } from "../table/cells.ts";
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
  /** Consecutive cells of any one column, skipped ones too, as text. A null is empty. */
  texts(name: string): AsyncIterable<readonly string[]>;
}

export const RAGGED = "lists of unequal length";

export function unequalLists({ name, shape }: FieldSpec): InputError {
  return new InputError(
    `the first lists in column "${name}" have shape ${formatShape(shape)}, but a later one has not`,
  );
}

/** The values as doubles, without making a bigint of each 64-bit one. */
function numbersOf(data: Data): Float64Array {
  if (data.BYTES_PER_ELEMENT < 8 || data instanceof Float64Array) {
    return new Float64Array(data as Float64Array);
  }
  const words = wordsOf(data);
  const numbers = new Float64Array(data.length);
  for (let i = 0; i < numbers.length; i++) {
    numbers[i] = words[2 * i] + (words[2 * i + 1] | 0) * 2 ** 32;
  }
  return numbers;
}

/** Watches whether lines come a series at a time, each with the steps 0, 1, 2... of the first. */
export class SeriesPattern {
  #series?: number;
  #nextStep = 0;
  /** Unknown until the second series starts. */
  #steps = Infinity;
  #regular = true;

  /** Where the table has no `step` column, each line is a series. */
  add(seriesColumn: Data, stepColumn?: Data): void {
    if (!this.#regular || !seriesColumn.length) return;
    const ids = numbersOf(seriesColumn);
    const steps = stepColumn ? numbersOf(stepColumn) : new Float64Array(ids.length);
    let series = this.#series ?? ids[0];
    let step = this.#nextStep;
    let regular = true;
    for (let i = 0; i < ids.length && regular; i++) {
      if (this.#steps === Infinity && ids[i] !== series) this.#steps = step;
      if (step === this.#steps) {
        series += 1;
        step = 0;
      }
      regular = ids[i] === series && steps[i] === step;
      step += 1;
    }
    this.#series = series;
    this.#nextStep = step;
    this.#regular = regular;
  }

  /** Whether the lines so far show that not every series has `steps` steps. */
  denies(steps: number): boolean {
    return !this.#regular || (this.#steps < Infinity && this.#steps !== steps);
  }

  /** The lines of one series, if all are alike. A table of `length` lines must end with a series. */
  steps(length: number | null): number | undefined {
    const steps = length === null ? this.#steps : Math.min(this.#steps, length);
    const whole = this.#regular && steps < Infinity && (length ?? 0) % steps === 0;
    return whole && this.#series !== undefined ? steps : undefined;
  }
}

/** A timestamp as text, with a `Z` where its column has a time zone. */
export function timestampText(microseconds: bigint, zoned: boolean): string {
  const text = new Temporal.Instant(microseconds * 1000n).toString();
  return zoned ? text : text.slice(0, -1);
}
