/** The columns of a chunk as the pages of a row group. */
import { bytesOf, type Data, itemSize } from "../../tensor/dtype.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { concat, lengthOf, pack, takeArray } from "../bytes.ts";
import type { Chunk, Scratch } from "../format.ts";
import { rowsWithin } from "../spec.ts";
import {
  cellsOf,
  type Column,
  countMasked,
  packBits,
  type Table,
  type Values,
  wordsOf,
} from "../table/mod.ts";
import type { Codec } from "./codec.ts";
import { bitWidth, hybrid, run } from "./hybrid.ts";
import { type ColumnNote, pageHeader, PLAIN, RLE_DICTIONARY } from "./thrift.ts";

const PAGE_BYTES = 1 << 20;

/** A page with its header, and what they would take uncompressed. */
interface Page {
  readonly parts: readonly Uint8Array[];
  readonly size: number;
}

/** A column's part of a row group. */
interface ColumnChunk {
  readonly parts: readonly Uint8Array[];
  readonly note: ColumnNote;
}

type ColumnEncoder = (values: Values, series: number, scratch: Scratch) => ColumnChunk;

function pageOf(
  body: readonly Uint8Array[],
  codec: Codec,
  scratch: Scratch,
  entries: number,
  encoding?: number,
): Page {
  const packed = codec.compress(body, scratch);
  const size = lengthOf(body);
  const header = pageHeader(size, lengthOf(packed), entries, encoding);
  return { parts: [header, ...packed], size: header.length + size };
}

/** A page that outlives the scratch in which it was made. */
function keep({ parts, size }: Page): Page {
  return { parts: [concat(parts)], size };
}

function joinPages(
  pages: readonly Page[],
  facts: Omit<ColumnNote, "size" | "packedSize">,
): ColumnChunk {
  const parts = pages.flatMap((page) => page.parts);
  const size = pages.reduce((sum, page) => sum + page.size, 0);
  return { parts, note: { ...facts, size, packedSize: lengthOf(parts) } };
}

/** Remembers what depends on a number of rows alone. A run has only a few such numbers. */
function byRows<T>(make: (rows: number, scratch: Scratch) => T): typeof make {
  const made = new Map<number, T>();
  return (rows, scratch) => {
    if (!made.has(rows)) made.set(rows, make(rows, scratch));
    return made.get(rows)!;
  };
}

function rangeOf(ascending: Data): [bigint, bigint] {
  return [ascending[0] as bigint, ascending.at(-1) as bigint];
}

/**
 * An index column whose values repeat, as a dictionary. The page that points into it is the same
 * for every full chunk, so the column costs nothing for each of its rows.
 */
function dictionaryEncoder(column: Column, steps: number, codec: Codec): ColumnEncoder {
  const bySeries = column.seriesStride > 0;
  const indices = byRows((rows, scratch) => {
    const distinct = bySeries ? rows : steps;
    const width = Math.max(1, bitWidth(distinct - 1));
    const entries = rows * steps;
    const indexAt = (i: number): number => bySeries ? Math.floor(i / steps) : i % steps;
    const body = [pack([1, width]), hybrid(entries, width, indexAt, scratch)];
    return keep(pageOf(body, codec, scratch, entries, RLE_DICTIONARY));
  });
  let fixed: Page | undefined;
  let alone: Page | undefined;
  return ({ data }, series, scratch) => {
    const facts = { entries: series * steps, nulls: 0, range: rangeOf(data) };
    const make = (encoding?: number): Page =>
      pageOf([bytesOf(data)], codec, scratch, data.length, encoding);
    // The steps of a single series don't repeat, and need no dictionary.
    if (!bySeries && series === 1) {
      alone ??= keep(make(PLAIN));
      return joinPages([alone], { ...facts, dictionarySize: 0 });
    }
    if (!bySeries) fixed ??= keep(make());
    const dictionary = fixed ?? make();
    const dictionarySize = lengthOf(dictionary.parts);
    return joinPages([dictionary, indices(series, scratch)], { ...facts, dictionarySize });
  };
}

/** The values that are not masked, in their physical type. */
function plainValues(column: Column, { data, mask }: Values, scratch: Scratch): Uint8Array {
  if (mask) {
    const kept = takeArray(scratch, column.dtype, data.length);
    const from = wordsOf(data);
    const to = wordsOf(kept);
    const words = from.length / data.length;
    let length = 0;
    for (let i = 0; i < mask.length; i++) {
      if (mask[i]) continue;
      for (let word = 0; word < words; word++) to[length * words + word] = from[i * words + word];
      length++;
    }
    data = kept.subarray(0, length);
  }
  if (column.dtype === "bool") return packBits(data as Uint8Array, scratch);
  if (itemSize(column.dtype) >= 4 || column.dtype === "float16") return bytesOf(data);
  const widened = takeArray(scratch, "int32", data.length) as Int32Array;
  widened.set(data as Int16Array);
  return bytesOf(widened);
}

function withLength(levels: Uint8Array): Uint8Array[] {
  return [pack([4, levels.length]), levels];
}

/** Any column as plain values, after the levels that give its lists and nulls. */
function plainEncoder(column: Column, steps: number, codec: Codec): ColumnEncoder {
  const { lists, masked } = column;
  const cellSize = sizeOf(lists);
  // An empty list takes one entry, which is defined only down to that list.
  const filled = cellSize ? lists : lists.slice(0, lists.indexOf(0));
  const cellEntries = sizeOf(filled);
  const deepest = lists.length + Number(masked);
  const defined = cellSize ? deepest : filled.length;
  const spans = filled.map((_, depth) => sizeOf(filled.slice(depth)));
  const pageRows = rowsWithin(PAGE_BYTES, cellSize * itemSize(column.dtype));

  /** The depth of the list that entry `i` continues; 0 where it starts a row. */
  function repetitionAt(i: number): number {
    let depth = 0;
    while (depth < spans.length && i % spans[depth] !== 0) depth++;
    return depth;
  }
  const repetitions = byRows((rows, scratch) => {
    const levels = hybrid(rows * cellEntries, bitWidth(lists.length), repetitionAt, scratch);
    return concat(withLength(levels));
  });

  function page(rows: number, data: Data, mask: Uint8Array | undefined, scratch: Scratch): Page {
    const entries = rows * cellEntries;
    const width = bitWidth(deepest);
    const definitions = mask
      ? hybrid(entries, width, (i) => deepest - mask[i], scratch)
      : run(defined, entries, width);
    const body = [
      ...lists.length ? [repetitions(rows, scratch)] : [],
      ...deepest ? withLength(definitions) : [],
      plainValues(column, { data, mask }, scratch),
    ];
    return pageOf(body, codec, scratch, entries, PLAIN);
  }

  return ({ data, mask }, series, scratch) => {
    const rows = series * steps;
    const pages: Page[] = [];
    const nulls = masked ? countMasked(mask) : 0;
    for (let row = 0; row < rows; row += pageRows) {
      const count = Math.min(pageRows, rows - row);
      const start = row * cellSize;
      const end = (row + count) * cellSize;
      const pageMask = nulls ? mask?.subarray(start, end) : undefined;
      pages.push(page(count, data.subarray(start, end), pageMask, scratch));
    }
    return joinPages(pages, {
      entries: rows * cellEntries,
      dictionarySize: 0,
      nulls: cellSize ? nulls : undefined,
      range: column.kind === "field" ? undefined : rangeOf(data),
    });
  };
}

export function rowGroupEncoder(
  { columns, steps }: Table,
  codec: Codec,
): (chunk: Chunk, scratch: Scratch) => ColumnChunk[] {
  const repeats = ({ kind, seriesStride }: Column): boolean =>
    kind !== "field" && (steps > 1 || seriesStride === 0);
  const plain = columns.filter((column) => !repeats(column));
  const encoders = columns.map((column) => {
    const encoderOf = repeats(column) ? dictionaryEncoder : plainEncoder;
    return encoderOf(column, steps, codec);
  });
  return (chunk, scratch) => {
    const cells = cellsOf(plain, steps, chunk, scratch).values();
    return columns.map((column, i) => {
      const values = repeats(column) ? column.values(chunk, scratch) : cells.next().value!;
      return encoders[i](values, chunk.rows, scratch);
    });
  };
}
