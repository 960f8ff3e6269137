/** Puts the lines and columns of a table back together as a tensor. */
import { allocate, type Data, type DType } from "../../../tensor/dtype.ts";
import { fromValues, sizeOf, type Tensor } from "../../../tensor/tensor.ts";
import { featuresOf } from "../stored.ts";
import { mover } from "../words.ts";
import type { Source } from "./folding.ts";

/** A field's part of a column whose first axis is of features, with its steps first again. */
function unstack(source: Source, column: Tensor): Tensor {
  const { first, as } = source.stacked!;
  const [rows, all, stored = 1] = column.shape;
  const features = featuresOf(source);
  const steps = as === "flat" ? 1 : source.shape[0];
  const data = allocate(column.dtype, rows * steps * features);
  const mask = column.mask && new Uint8Array(data.length);
  const move = mover(column.data, data);
  for (let to = 0; to < data.length; to++) {
    const line = Math.floor(to / features);
    const list = Math.floor(line / steps) * all + first + to % features;
    const from = list * stored + line % stored;
    move(from, to);
    if (mask) mask[to] = column.mask![from];
  }
  return { dtype: column.dtype, shape: [rows, steps * features], data, mask };
}

/** `size` elements from each group of `stride` in `parts`, taken from each part in turn. */
function interleave(dtype: DType, parts: readonly Data[], size: number, stride: number): Data {
  if (parts.length === 1 && size === stride) return parts[0];
  const groups = stride && parts[0].length / stride;
  const data = allocate(dtype, groups * size * parts.length);
  parts.forEach((part, index) => {
    const move = mover(part, data);
    let to = index;
    for (let from = 0; from < part.length; from += stride) {
      for (let i = 0; i < size; i++) {
        move(from + i, to);
        to += parts.length;
      }
    }
  });
  return data;
}

export function assemble(source: Source, given: readonly Tensor[], rows: number): Tensor {
  const { dtype, shape } = source;
  const columns = source.stacked ? [unstack(source, given[0])] : given;
  const size = sizeOf(shape) / columns.length;
  const stride = columns[0].data.length / rows;
  const values = columns.map((column) =>
    column.dtype === dtype ? column.data : fromValues(column.data, dtype).data
  );
  const masks = columns.some(({ mask }) => mask) &&
    columns.map(({ mask, data }) => mask ?? new Uint8Array(data.length));
  return {
    dtype,
    shape: [rows, ...shape],
    data: interleave(dtype, values, size, stride),
    mask: masks ? interleave("bool", masks, size, stride) as Uint8Array : undefined,
  };
}
