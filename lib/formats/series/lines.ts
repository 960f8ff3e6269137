/** Any table of series as a long one, whose columns have their roles. */
import { InputError } from "../../errors.ts";
import { allocate, type DType } from "../../tensor/dtype.ts";
import { sizeOf, type Tensor } from "../../tensor/tensor.ts";
import type { Meaning } from "../../time/index.ts";
import type { Column } from "../read/table.ts";
import { numbersOf, wordsOf } from "../table/cells.ts";

export type TimeMeaning = Extract<Meaning, { kind: "time" }>;

/** Consecutive lines. The first axis of every tensor is theirs. */
export interface Lines {
  /** The number of each line's series, in the order in which the series first come. */
  readonly series: Int32Array;
  /** Microseconds, the numbers of a column of steps, or else a count within the series. */
  readonly times: Float64Array;
  /** For each of `LineSource.values`, if they were asked for. */
  readonly values: readonly Tensor[];
  /** For each of the `others` that were asked for. */
  readonly others: readonly Tensor[];
}

export interface ReadLines extends Lines {
  /** The table's row that a line came from. */
  rowOf(line: number): number;
}

export interface Wanted {
  readonly values: boolean;
  readonly others: readonly Column[];
}

/** The shapes of its columns are those of one line. */
export interface LineSource {
  readonly values: readonly Column[];
  /** The ids, and all else that is neither a value nor a date. */
  readonly others: readonly Column[];
  /** What the times stand for, if they are dates. It is known once they have been read. */
  dates(): TimeMeaning | undefined;
  read(wanted: Wanted): AsyncIterable<ReadLines>;
}

/** The elements of `tensor` at `indices`, in `shape`. An index below 0 gives a missing value. */
export function picked(tensor: Tensor, indices: Int32Array, shape: readonly number[]): Tensor {
  const { dtype } = tensor;
  const data = allocate(dtype, indices.length);
  const mask = new Uint8Array(indices.length);
  // Halves spare making a bigint of each element.
  const parts = data.BYTES_PER_ELEMENT === 8 ? 2 : 1;
  const [from, to] = [tensor.data, data].map((x) => parts === 2 ? wordsOf(x) : x);
  for (let i = 0; i < indices.length; i++) {
    const at = indices[i];
    if (at < 0 || tensor.mask?.[at]) mask[i] = 1;
    else for (let part = 0; part < parts; part++) to[parts * i + part] = from[parts * at + part];
  }
  return { dtype, shape, data, mask };
}

/** The lines of `tensor` that `lines` names, as `picked` gives them. */
export function pickedLines(tensor: Tensor, lines: Int32Array): Tensor {
  const shape = tensor.shape.with(0, lines.length);
  const width = sizeOf(shape.slice(1));
  if (width === 1) return picked(tensor, lines, shape);
  const indices = new Int32Array(lines.length * width);
  for (let i = 0; i < indices.length; i++) {
    indices[i] = lines[Math.floor(i / width)] * width + i % width;
  }
  return picked(tensor, indices, shape);
}

function exactNumbers({ data, mask, dtype }: Tensor, name: string): Float64Array {
  const numbers = numbersOf(data);
  const isLost = (x: number, i: number): boolean =>
    !Number.isSafeInteger(x) && !mask?.[i] && BigInt(x) !== data[i];
  const lost = dtype.endsWith("int64") ? numbers.findIndex(isLost) : -1;
  if (lost < 0) return numbers;
  throw new InputError(`column "${name}" holds ${data[lost]}, which a float cannot hold`, {
    hint: "name the other columns in values: this one is then carried along as it is",
  });
}

/** The `tensors` of `columns` side by side, as `[lines, features]`. `dtype` is theirs or float64. */
export function asFeatures(
  tensors: readonly Tensor[],
  columns: readonly Column[],
  dtype: DType,
): Tensor {
  const [lines] = tensors[0].shape;
  const widths = columns.map(({ shape }) => sizeOf(shape));
  const features = widths.reduce((sum, width) => sum + width);
  const shape = [lines, features];
  if (tensors.length === 1 && tensors[0].dtype === dtype) return { ...tensors[0], shape };
  const data = allocate(dtype, lines * features);
  const mask = tensors.some((x) => x.mask) ? new Uint8Array(data.length) : undefined;
  let first = 0;
  for (const [column, tensor] of tensors.entries()) {
    const from = tensor.dtype === dtype ? tensor.data : exactNumbers(tensor, columns[column].name);
    const width = widths[column];
    for (let line = 0; line < lines; line++) {
      for (let i = 0; i < width; i++) {
        const to = line * features + first + i;
        data[to] = from[line * width + i];
        if (tensor.mask?.[line * width + i]) mask![to] = 1;
      }
    }
    first += width;
  }
  return { dtype, shape, data, mask };
}
