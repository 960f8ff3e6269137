/** The part of a file that is fitted: a sample of its series, and what is known of them all. */
import { isText } from "../formats/series/roles.ts";
import { openSeries, type SeriesFile, type SeriesOptions } from "../formats/series/mod.ts";
import { sizeOf, type Tensor } from "../tensor/tensor.ts";
import type { Warning } from "../warnings.ts";
import { mean, range, type Rows } from "./numbers.ts";
import { type Timing, timingOf } from "./timing.ts";

const MOST_COLUMNS = 100;
const MOST_STEPS = 2 ** 20;
/** The values that are kept of one column, and of all. */
const COLUMN_BUDGET = 2 ** 18;
const BUDGET = 2 ** 21;
/** Long series may go over the budget by this factor, so that a few of them are seen. */
const STRETCH = 4;
const ENOUGH_SERIES = 32;

export interface Column {
  readonly name: string;
  readonly rows: Rows;
}

export interface Data extends Timing {
  readonly columns: readonly Column[];
  /** The steps of each of the file's series, sampled or not. */
  readonly lengths: readonly number[];
  readonly id?: { readonly name: string; readonly isText: boolean };
  readonly shortfalls: readonly string[];
  readonly warnings: readonly Warning[];
}

/** A feature of `[..., features]` as numbers, with NaN for what is missing or infinite. */
export function featureOf({ data, mask }: Tensor, feature: number, features: number): Float64Array {
  const values = new Float64Array(data.length / features);
  for (let i = 0; i < values.length; i++) {
    const at = i * features + feature;
    const value = Number(data[at]);
    values[i] = mask?.[at] || !Number.isFinite(value) ? NaN : value;
  }
  return values;
}

function namesOf({ values }: SeriesFile): string[] {
  return values.flatMap(({ name, shape }) =>
    sizeOf(shape) === 1 ? [name] : range(sizeOf(shape)).map((i) => `${name}_${i}`)
  );
}

/** The numbers of some series. Steps of the golden ratio follow no pattern in the file's order. */
function sampleOf(lengths: readonly number[], columns: number): Set<number> {
  const affordable = Math.min(COLUMN_BUDGET, BUDGET / columns) / mean(lengths);
  const wanted = Math.max(1, affordable, Math.min(ENOUGH_SERIES, STRETCH * affordable));
  const share = wanted / lengths.length;
  return new Set(range(lengths.length).filter((i) => i * 0.6180339887 % 1 < share));
}

function leftOut(file: SeriesFile, names: readonly string[]): string[] {
  const id = file.constants.find(({ isId }) => isId);
  const constants = file.constants.filter((constant) => constant !== id);
  const others = [...constants.map(({ column }) => column), ...file.stepped]
    .filter(({ name }) => name !== file.time?.name && name !== "step")
    .map((column) => `${JSON.stringify(column.name)}${isText(column) ? " (text)" : ""}`);
  const extra = names.length - MOST_COLUMNS;
  return [
    others.length > 0 && `columns that are left out: ${others.join(", ")}`,
    extra > 0 && `the last ${extra} columns of values: choose up to ${MOST_COLUMNS} with --values`,
  ].filter((text) => text !== false);
}

async function read(file: SeriesFile): Promise<Data> {
  const names = namesOf(file);
  const columns = names.slice(0, MOST_COLUMNS).map((name) => ({
    name,
    rows: [] as Float64Array[],
  }));
  const steps = Math.min(MOST_STEPS, Math.floor(STRETCH * BUDGET / columns.length));
  const lengths = file.axis.lengths.map((length) => Math.min(length, steps));
  const sampled = sampleOf(lengths, columns.length);
  const places: Float64Array[] = [];
  let number = 0;
  for await (const series of file.series()) {
    if (sampled.has(number)) {
      places.push(series.places.slice(0, steps));
      for (const [i, { rows }] of columns.entries()) {
        rows.push(featureOf(series.values, i, names.length).slice(0, steps));
      }
    }
    if (places.length === sampled.size) break;
    number += 1;
  }
  const timing = timingOf(file, places);
  const id = file.constants.find(({ isId }) => isId)?.column;
  const isCut = file.axis.lengths.some((length) => length > steps);
  return {
    ...timing,
    columns,
    lengths,
    id: id && { name: id.name, isText: isText(id) },
    shortfalls: [
      ...leftOut(file, names),
      ...timing.shortfalls,
      ...isCut ? [`the steps after the first ${steps} of a series`] : [],
    ],
    warnings: file.warnings,
  };
}

export async function readData(path: string, options: SeriesOptions): Promise<Data> {
  const file = await openSeries(path, options);
  try {
    return await read(file);
  } finally {
    file.close();
  }
}
