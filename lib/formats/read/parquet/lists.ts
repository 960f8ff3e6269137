/** Reads the shape of a list column's cells from its repetition levels. */
import { type Shape, sizeOf } from "../../../tensor/tensor.ts";
import type { Page } from "./pages.ts";

/** The shape of the first cell, as the first list at each depth gives it. */
export function firstShape(pages: Iterable<Page>, depth: number): Shape {
  const shape = Array<number>(depth).fill(0);
  // The lists at this depth and deeper have been measured.
  let closed = depth;
  for (const { repetition } of pages) {
    for (const level of repetition!) {
      if (!shape[0]) shape.fill(1);
      else if (level === 0) return shape;
      else if (level <= closed) {
        closed = level;
        shape[level - 1] += 1;
      }
    }
  }
  return shape;
}

/** Whether `page`, whose first entry is the column's `offset`th, holds only cells of `shape`. */
export function hasShape({ repetition, hollow }: Page, shape: Shape, offset: number): boolean {
  if (hollow || !repetition) return !hollow;
  const strides = shape.map((_, axis) => sizeOf(shape.slice(axis)));
  const inner = strides.at(-1)!;
  let column = offset % inner;
  for (let i = 0; i < repetition.length; i++) {
    const level = column ? shape.length : strides.findIndex((step) => (offset + i) % step === 0);
    if (repetition[i] !== level) return false;
    column += 1;
    if (column === inner) column = 0;
  }
  return true;
}
