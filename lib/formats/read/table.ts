/** What a table format finds in a file, before its columns are folded into fields. */
import { InputError, type Place } from "../../errors.ts";
import type { Data } from "../../tensor/dtype.ts";
import { type FieldSpec, formatShape, type Tensor } from "../../tensor/tensor.ts";
import type { Meaning } from "../../time/index.ts";
import type { Warning } from "../../warnings.ts";
import { numbersOf } from "../table/cells.ts";
import type { Skipped } from "./data_file.ts";

/** In a column's mask, an element beyond the end of its list. A null is 1. */
export const ABSENT = 2;

/** A column as a tensor. Its `shape` is that of one cell, and empty but for lists. */
export interface Column extends FieldSpec {
  /** Set for text and times, which are int64. The labels of a text grow as it is read. */
  readonly meaning?: Meaning;
  /** Set where lists differ in length. Each is padded to the longest, with `ABSENT` in the mask. */
  readonly ragged?: boolean;
  /** Set where datagen wrote its text from these very codes. */
  readonly coded?: boolean;
  /** Set for numbers that only name the lines: pandas' index. */
  readonly aside?: boolean;
  /** Set where it can be read in two ways. It then reads as text: see `requireSettled`. */
  readonly doubt?: Warning;
}

export interface Table {
  /** The names of `columns` and `skipped`, in the file's order. */
  readonly names: readonly string[];
  readonly columns: readonly Column[];
  /** The columns that no tensor holds, such as structs. */
  readonly skipped: readonly Skipped[];
  /** The number of lines, where it is known. */
  readonly length: number | null;
  /** The value of the metadata key `datagen`. */
  readonly metadata?: string;
  /** What was guessed or left out. Reading may add to them. */
  readonly warnings: readonly Warning[];
  /** How the `series` and `step` columns run, over at least the first `lines`. `step` may be `trusted`. */
  pattern(lines: number, trusted?: boolean): Promise<SeriesPattern>;
  /** Consecutive lines of the `wanted` ones of `columns`. A file gives them any number of times. */
  batches(wanted: readonly Column[]): AsyncIterable<readonly Tensor[]>;
  /** Where the `row`-th line of data, from 0, is written. It may read the file again. */
  locate(row: number): Promise<Place>;
}

/** The part of a table that lists its columns. */
export function listed(
  found: readonly (Column | Skipped)[],
): Pick<Table, "names" | "columns" | "skipped"> {
  return {
    names: found.map(({ name }) => name),
    columns: found.filter((column) => "dtype" in column),
    skipped: found.filter((column) => "type" in column),
  };
}

/** Whether its elements are numbers, or the codes that datagen made its text from. */
export function isNumeric({ meaning, coded }: Column): boolean {
  return !meaning || coded === true;
}

/** `locate` for a format that has rows, and no lines. */
export function rowIn(file: string): Table["locate"] {
  return (row) => Promise.resolve({ file: `${file}, row ${row + 1}` });
}

/** Refuses a column that can be read in two ways, with the parameter that settles it. */
export function requireSettled(columns: readonly Column[]): void {
  const doubt = columns.find((column) => column.doubt)?.doubt;
  if (doubt) throw new InputError(doubt.reason, doubt);
}

export function unequalLists({ name, shape }: FieldSpec): InputError {
  return new InputError(
    `the first lists in column "${name}" have shape ${formatShape(shape)}, but a later one has not`,
  );
}

/** Watches whether lines come a series at a time, each with the steps 0, 1, 2... of the first. */
export class SeriesPattern {
  /** The number of the first series. */
  first?: number;
  #series?: number;
  #nextStep = 0;
  /** Unknown until the second series starts. */
  #steps = Infinity;
  #regular = true;

  /** Where the table has no `step` column, each line is a series. Null is one that is not read. */
  add(seriesColumn: Data, stepColumn?: Data | null): void {
    if (!this.#regular || !seriesColumn.length) return;
    const ids = numbersOf(seriesColumn);
    const steps = stepColumn === undefined
      ? new Float64Array(ids.length)
      : stepColumn && numbersOf(stepColumn);
    this.first ??= ids[0];
    let series = this.#series ?? ids[0];
    let step = this.#nextStep;
    let length = this.#steps;
    let regular = true;
    for (let i = 0; i < ids.length && regular; i++) {
      if (length === Infinity && ids[i] !== series) length = step;
      if (step === length) {
        series += 1;
        step = 0;
      }
      regular = ids[i] === series && (steps === null || steps[i] === step);
      step += 1;
    }
    this.#steps = length;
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

/** `Table.pattern` for a table that can be read again. */
export async function patternOf(
  { columns, batches }: Pick<Table, "columns" | "batches">,
  lines: number,
  trusted = false,
): Promise<SeriesPattern> {
  const pattern = new SeriesPattern();
  const indices = ["series", "step"].flatMap((name) =>
    columns.find((column) => column.name === name && isNumeric(column)) ?? []
  );
  if (indices[0]?.name !== "series") return pattern;
  const skipsSteps = trusted && indices.length === 2;
  for await (const [series, step] of batches(skipsSteps ? [indices[0]] : indices)) {
    pattern.add(series.data, skipsSteps ? null : step?.data);
    lines -= series.data.length;
    if (lines <= 0) break;
  }
  return pattern;
}
