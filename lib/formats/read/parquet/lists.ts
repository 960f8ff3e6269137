/** Reads a list column's cells, and their shape, from its repetition levels. */
import { type Shape, sizeOf, sliceRows, type Tensor } from "../../../tensor/tensor.ts";
import { emptyCells, stridesOf } from "../lists.ts";
import { ABSENT, type Column } from "../table.ts";
import { mover } from "../words.ts";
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

/** Moves `place`, an entry's position along each axis, on to an entry of repetition `level`. */
function advance(place: number[], level: number): void {
  if (level > 0) place[level - 1] += 1;
  for (let axis = level; axis < place.length; axis++) place[axis] = 0;
}

/** The length of the longest list at each depth. */
export function longestShape(pages: Iterable<Page>, depth: number): Shape {
  const shape = Array<number>(depth).fill(1);
  const place = Array<number>(depth).fill(0);
  for (const { repetition } of pages) {
    for (const level of repetition!) {
      advance(place, level);
      if (level > 0) shape[level - 1] = Math.max(shape[level - 1], place[level - 1] + 1);
    }
  }
  return shape;
}

/** The cells of a ragged column, `count` at a time. */
export function* raggedCells(
  pages: Iterable<Page>,
  column: Column,
  count: number,
): Generator<Tensor> {
  const [size, ...strides] = stridesOf([1, ...column.shape]);
  const place = strides.map(() => 0);
  let cells = emptyCells(column, count);
  let row = -1;
  for (const { data, mask, repetition } of pages) {
    let move = mover(data, cells.data);
    for (let i = 0; i < data.length; i++) {
      advance(place, repetition![i]);
      if (repetition![i] === 0) row += 1;
      if (row === count) {
        yield cells;
        cells = emptyCells(column, count);
        move = mover(data, cells.data);
        row = 0;
      }
      if (mask?.[i] === ABSENT) continue;
      let to = row * size;
      for (let axis = 0; axis < place.length; axis++) to += place[axis] * strides[axis];
      move(i, to);
      cells.mask[to] = mask?.[i] ?? 0;
    }
  }
  if (row >= 0) yield sliceRows(cells, 0, row + 1);
}
