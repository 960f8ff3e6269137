/** Lists of unequal length, as tensors that are padded to the longest. */
import { allocate } from "../../tensor/dtype.ts";
import { type Shape, sizeOf, type Tensor } from "../../tensor/tensor.ts";
import { checkExpansion } from "./data_file.ts";
import { ABSENT, type Column } from "./table.ts";

/** The greater length along each axis. */
export function widest(a: Shape, b: Shape): Shape {
  return (a.length < b.length ? b : a).map((_, axis) => Math.max(a[axis] ?? 0, b[axis] ?? 0));
}

/** How many elements lie between two neighbours along each axis. */
export function stridesOf(shape: Shape): number[] {
  return shape.map((_, axis) => sizeOf(shape.slice(axis + 1)));
}

/** `rows` cells of `column` that hold nothing yet. */
export function emptyCells({ dtype, shape }: Column, rows: number): Required<Tensor> {
  const size = rows * sizeOf(shape);
  checkExpansion(rows, size);
  const mask = new Uint8Array(size).fill(shape.length ? ABSENT : 1);
  return { dtype, shape: [rows, ...shape], data: allocate(dtype, size), mask };
}
