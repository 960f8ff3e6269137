/** A column's cells as the binary formats want them: side by side, with bits for flags. */
import { type Data, type DType, itemSize, view } from "../../tensor/dtype.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { takeArray } from "../bytes.ts";
import type { Chunk, Scratch } from "../format.ts";
import type { Column, Table, Values } from "./table.ts";

type Words = Int8Array | Int16Array | Int32Array;

const BLOCK_CELLS = 1 << 15;
/** From this many cells on, a call to `fill` or `set` beats a loop. */
const NATIVE_RUN = 32;
const ONE_IN_EACH_BYTE = 0x01010101;
/** A product with this moves bits 0 and 4 of each byte k of a word to bits k and k + 4 of the top byte. */
const TO_TOP_BYTE = 0x01020408;

/** Elements as words of at most 32 bits, which copy exactly and without BigInts. */
export function wordsOf(data: Data): Words {
  const width = Math.min(4, data.BYTES_PER_ELEMENT);
  const dtype = `int${8 * width}` as DType;
  return view(dtype, data.buffer, data.byteOffset, data.byteLength / width) as Words;
}

/** Copies the cells of the table's rows from `start` up to `end`. */
type Gather = (start: number, end: number) => void;

/** Fills `to` from `out` up to `stop` with every `stride`th word of `from`, starting `at`. */
function copyWords(
  from: Words,
  at: number,
  stride: number,
  to: Words,
  out: number,
  stop: number,
): void {
  for (; out < stop; out++) {
    to[out] = from[at];
    at += stride;
  }
}

/** `copyWords` for elements of two words. */
function copyPairs(
  from: Words,
  at: number,
  stride: number,
  to: Words,
  out: number,
  stop: number,
): void {
  for (; out < stop; out++) {
    to[2 * out] = from[2 * at];
    to[2 * out + 1] = from[2 * at + 1];
    at += stride;
  }
}

function gatherer(source: Data, target: Data, column: Column, steps: number): Gather {
  const from = wordsOf(source);
  const to = wordsOf(target);
  const { offset, seriesStride, stepStride } = column;
  const copy = source.BYTES_PER_ELEMENT === 8 ? copyPairs : copyWords;
  return (start, end) => {
    if (steps === 1) return copy(from, offset + start * seriesStride, seriesStride, to, start, end);
    for (let series = Math.floor(start / steps); start < end; series++) {
      const at = offset + series * seriesStride + (start - series * steps) * stepStride;
      const stop = Math.min(end, (series + 1) * steps);
      if (stepStride > 1 || stop - start < NATIVE_RUN) copy(from, at, stepStride, to, start, stop);
      else if (stepStride === 0) target.fill(source[at] as never, start, stop);
      else target.set(source.subarray(at, at + stop - start) as never, start);
      start = stop;
    }
  };
}

/** Each column's values in the order of the table's rows. Those in that order are not copied. */
export function cellsOf(
  columns: readonly Column[],
  steps: number,
  chunk: Chunk,
  scratch: Scratch,
): Values[] {
  const length = chunk.rows * steps;
  const gathers: Gather[] = [];
  const cells = columns.map((column): Values => {
    const source = column.values(chunk, scratch);
    const adjacent = steps === 1 || column.stepStride === 1;
    if (adjacent && column.seriesStride === steps * sizeOf(column.lists)) return source;
    const data = takeArray(scratch, column.dtype, length);
    gathers.push(gatherer(source.data, data, column, steps));
    if (!source.mask) return { data };
    const mask = scratch.take(length);
    gathers.push(gatherer(source.mask, mask, column, steps));
    return { data, mask };
  });
  // A field's features share cache lines, so all columns advance together.
  const block = Math.max(16, Math.floor(BLOCK_CELLS / (gathers.length + 1)));
  for (let start = 0; start < length; start += block) {
    for (const gather of gathers) gather(start, Math.min(length, start + block));
  }
  return cells;
}

/** A bit for each flag, lowest first: set where the flag is, or with `invert` where it isn't. */
export function packBits(flags: Uint8Array, scratch: Scratch, invert = false): Uint8Array {
  const bits = scratch.take(Math.ceil(flags.length / 8));
  const words = new DataView(flags.buffer, flags.byteOffset, flags.length);
  const whole = flags.length >>> 3;
  const flip = invert ? 0xff : 0;
  for (let i = 0; i < whole; i++) {
    const low = words.getInt32(8 * i, true) & ONE_IN_EACH_BYTE;
    const high = words.getInt32(8 * i + 4, true) & ONE_IN_EACH_BYTE;
    bits[i] = (Math.imul(low | (high << 4), TO_TOP_BYTE) >>> 24) ^ flip;
  }
  bits.fill(0, whole);
  for (let i = 8 * whole; i < flags.length; i++) bits[whole] |= ((flags[i] ^ flip) & 1) << (i & 7);
  return bits;
}

export function countMasked(mask: Uint8Array | undefined): number {
  if (!mask) return 0;
  let count = 0;
  const words = new DataView(mask.buffer, mask.byteOffset, mask.length);
  const whole = mask.length - mask.length % 4;
  // The product has the sum of the four bytes in its top one.
  for (let i = 0; i < whole; i += 4) {
    count += Math.imul(words.getInt32(i, true), ONE_IN_EACH_BYTE) >>> 24;
  }
  for (let i = whole; i < mask.length; i++) count += mask[i];
  return count;
}

/** The sum over one series of what `cost` says that each value of a column takes. */
export function seriesCost({ columns, steps }: Table, cost: (column: Column) => number): number {
  return steps * columns.reduce((sum, column) => sum + sizeOf(column.lists) * cost(column), 0);
}

/** `seriesCost` of what every series is sure to have. */
export function leastSeriesCost(table: Table, cost: (column: Column) => number): number {
  return table.absent ? 0 : seriesCost(table, (column) => column.ragged ? 0 : cost(column));
}

/** The fewest bytes of one value in a binary table. */
export function packedSize({ dtype, text }: Column): number {
  if (text) return 0;
  return dtype === "bool" ? 1 / 8 : itemSize(dtype);
}

/** The values as doubles, without making a bigint of each 64-bit one. */
export function numbersOf(data: Data): Float64Array {
  const isSigned = data instanceof BigInt64Array;
  if (!isSigned && !(data instanceof BigUint64Array)) return new Float64Array(data as Float64Array);
  const halves = wordsOf(data);
  const numbers = new Float64Array(data.length);
  for (let i = 0; i < numbers.length; i++) {
    const high = isSigned ? halves[2 * i + 1] : halves[2 * i + 1] >>> 0;
    numbers[i] = (halves[2 * i] >>> 0) + high * 2 ** 32;
  }
  return numbers;
}
