/** A column's cells as the binary formats want them: side by side, with bits for flags. */
import { type Data, type DType, itemSize, view } from "../../tensor/dtype.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { takeArray } from "../bytes.ts";
import type { Chunk, Scratch } from "../format.ts";
import type { Column, Table, Values } from "./table.ts";

/** Elements as unsigned words of at most 32 bits, which copy exactly and without BigInts. */
export function wordsOf(data: Data): Uint8Array | Uint16Array | Uint32Array {
  const width = Math.min(4, data.BYTES_PER_ELEMENT), dtype = `uint${8 * width}` as DType;
  return view(dtype, data.buffer, data.byteOffset, data.byteLength / width) as Uint32Array;
}

function gather(source: Data, target: Data, column: Column, rows: number, steps: number): Data {
  const from = wordsOf(source), to = wordsOf(target), { offset, seriesStride, stepStride } = column;
  const wide = source.BYTES_PER_ELEMENT === 8;
  for (let row = 0, out = 0; row < rows; row++) {
    let at = offset + row * seriesStride;
    for (let step = 0; step < steps; step++, at += stepStride) {
      if (wide) {
        to[out++] = from[2 * at];
        to[out++] = from[2 * at + 1];
      } else to[out++] = from[at];
    }
  }
  return target;
}

/** The values of a column in the order of the table's rows. Most need no copy. */
export function cellsOf(column: Column, steps: number, chunk: Chunk, scratch: Scratch): Values {
  const { data, mask } = column.values(chunk, scratch), { rows } = chunk;
  const inOrder = column.seriesStride === steps * sizeOf(column.lists) &&
    (steps === 1 || column.stepStride === 1);
  if (inOrder) return { data, mask };
  const length = rows * steps;
  return {
    data: gather(data, takeArray(scratch, column.dtype, length), column, rows, steps),
    mask: mask && gather(mask, scratch.take(length), column, rows, steps) as Uint8Array,
  };
}

/** A bit for each flag, lowest first: set where the flag is, or with `invert` where it isn't. */
export function packBits(flags: Uint8Array, scratch: Scratch, invert = false): Uint8Array {
  const bits = scratch.take(Math.ceil(flags.length / 8)).fill(0), flip = Number(invert);
  for (let i = 0; i < flags.length; i++) bits[i >> 3] |= (flags[i] & 1 ^ flip) << (i & 7);
  return bits;
}

export function countMasked(mask: Uint8Array | undefined): number {
  let count = 0;
  if (mask) { for (let i = 0; i < mask.length; i++) count += mask[i]; }
  return count;
}

/** The sum over one series of what `cost` says that each value of a column takes. */
export function seriesCost({ columns, steps }: Table, cost: (column: Column) => number): number {
  return steps * columns.reduce((sum, column) => sum + sizeOf(column.lists) * cost(column), 0);
}

/** The bytes of one value in a binary table. */
export function packedSize({ dtype }: Column): number {
  return dtype === "bool" ? 1 / 8 : itemSize(dtype);
}
