import { didYouMean, InputError } from "../../lib/errors.ts";
import type { DataFile } from "../../lib/formats/read/mod.ts";
import { batchRows } from "../../lib/formats/read/data_file.ts";
import { allocate } from "../../lib/tensor/dtype.ts";
import { cutRows, cutTensors } from "../../lib/tensor/rows.ts";
import type { FieldSpec, Tensor } from "../../lib/tensor/tensor.ts";
import { DEFAULT_ROWS, kindOf, type Sample } from "./sample.ts";
import { datedSeries } from "./table.ts";

/** What the flags choose to draw. */
export interface Selection {
  readonly rows?: number;
  readonly field?: readonly string[];
}

/** The indices of the fields that `--field` names, or of them all. */
export function chosen(fields: readonly FieldSpec[], wanted: readonly string[] = []): number[] {
  const names = fields.map(({ name }) => name);
  if (!wanted.length) return [...names.keys()];
  return [...new Set(wanted)].map((name) => {
    if (names.includes(name)) return names.indexOf(name);
    throw new InputError(`there is no field "${name}"`, {
      key: ["--field"],
      hint: didYouMean(name, names) ?? `the fields are ${names.join(", ")}`,
    });
  });
}

async function first<T>(items: AsyncIterable<T>): Promise<T | undefined> {
  for await (const item of items) return item;
}

/** The first `rows` rows of the arrays at `indices`. */
async function headOf(file: DataFile, indices: readonly number[], rows: number): Promise<Tensor[]> {
  // One at a time, since the arrays of an npz file may differ in length.
  const tensors: Tensor[] = [];
  for (const { field, rows: read } of indices.map((i) => file.arrays![i])) {
    const parts = cutTensors(read(Math.min(rows, batchRows([field]))), rows);
    const { dtype, shape } = field;
    tensors.push(await first(parts) ?? { dtype, shape: [0, ...shape], data: allocate(dtype, 0) });
  }
  return tensors;
}

/** The fields, and then the columns of the index. */
async function* batchesOf(file: DataFile): AsyncGenerator<Tensor[]> {
  for await (const { tensors, index = [] } of file.chunks()) yield [...tensors, ...index];
}

/** Reads only as much of a data file as will be drawn. */
export async function sampleFile(file: DataFile, selection: Selection): Promise<Sample> {
  const indices = chosen(file.fields, selection.field);
  const { timed } = file;
  const fields = indices.map((i) => file.fields[i]);
  const rows = selection.rows ?? DEFAULT_ROWS[kindOf({ fields, timed })];
  if (file.arrays) return { fields, timed, tensors: await headOf(file, indices, rows) };
  const all = await first(cutRows(batchesOf(file), rows)) ?? [];
  const sample = {
    fields: file.fields,
    tensors: all.slice(0, file.fields.length),
    timed,
    index: file.index,
    indexTensors: all.slice(file.fields.length),
    columns: [...file.styles ?? []],
    chosen: fields.map(({ name }) => name),
  };
  return datedSeries(sample) ?? sample;
}
