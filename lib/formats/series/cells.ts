/** The lists of a table that has a series a line. */
import { sizeOf, type Tensor } from "../../tensor/tensor.ts";
import { ABSENT, type Column } from "../read/table.ts";
import { picked } from "./lines.ts";

/** A column of lists along the steps. */
export interface Stepped {
  readonly column: Column;
  /** Where its lists are flattened, the column of their shapes. */
  readonly shapes?: Column;
  readonly features: number;
  /** Whether it has a list of steps for each feature, as in GluonTS. */
  readonly featuresFirst: boolean;
}

/** The tensor of each column, for some of a table's rows. */
export type Batch = (column: Column) => Tensor;

/** Where the elements of one cell lie in its column's tensor. */
interface Cell {
  readonly steps: number;
  readonly stepStride: number;
  readonly featureStride: number;
}

export function cellOf(list: Stepped, batch: Batch, row: number): Cell {
  const { column, shapes, features, featuresFirst } = list;
  const { mask } = batch(column);
  const size = sizeOf(column.shape);
  const stepStride = featuresFirst ? 1 : features;
  const room = shapes ? size : size / features;
  let steps = room;
  while (steps > 0 && mask?.[row * size + (steps - 1) * stepStride] === ABSENT) steps -= 1;
  if (!shapes) return { steps, stepStride, featureStride: featuresFirst ? room : 1 };
  const own = Math.floor(steps / features);
  return { steps: own, stepStride, featureStride: own };
}

/** `[lines, features]`: the first `lengths[row]` steps of each row's cell. */
export function exploded(list: Stepped, batch: Batch, lengths: readonly number[]): Tensor {
  const { column, features } = list;
  const lines = lengths.reduce((sum, length) => sum + length, 0);
  const indices = new Int32Array(lines * features).fill(-1);
  let line = 0;
  for (const [row, length] of lengths.entries()) {
    const { steps, stepStride, featureStride } = cellOf(list, batch, row);
    const start = row * sizeOf(column.shape);
    for (let step = 0; step < Math.min(steps, length); step++) {
      for (let i = 0; i < features; i++) {
        indices[(line + step) * features + i] = start + step * stepStride + i * featureStride;
      }
    }
    line += length;
  }
  return picked(batch(column), indices, features === 1 ? [lines] : [lines, features]);
}
