/** The columns of a chunk as the pages of a row group. */
import { bytesOf, type Data, itemSize } from "../../tensor/dtype.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { concat, lengthOf, pack } from "../bytes.ts";
import type { Chunk, Scratch } from "../format.ts";
import { rowsWithin } from "../spec.ts";
import { countMasked, dictionaryOf, presentCells } from "../table/mod.ts";
import type { Cells, Column, Table } from "../table/mod.ts";
import type { Codec } from "./codec.ts";
import { bitWidth, hybrid } from "./hybrid.ts";
import { byRows, levelEncoder } from "./levels.ts";
import { type ColumnNote, pageHeader, PLAIN, RLE_DICTIONARY } from "./thrift.ts";
import { dictionaryIndices, plainTexts, plainValues } from "./values.ts";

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

type ColumnEncoder = (cells: Cells, rows: number, scratch: Scratch) => ColumnChunk;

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

function rangeOf({ ascending }: Column, data: Data): [bigint, bigint] {
  const values = data as BigInt64Array;
  let least = values[0];
  let most = values[values.length - 1];
  for (let i = 0; !ascending && i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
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
    const facts = { entries: series * steps, nulls: 0, range: rangeOf(column, data) };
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

/** Any column as its values or, if it is text, as places in a dictionary. `rows` counts lines. */
function cellEncoder(column: Column, codec: Codec): ColumnEncoder {
  const { text } = column;
  const cellSize = sizeOf(column.lists);
  const pageRows = rowsWithin(PAGE_BYTES, cellSize * itemSize(column.dtype));
  const levelsOf = levelEncoder(column);
  return (cells, rows, scratch) => {
    const nulls = column.masked ? countMasked(cells.mask) : 0;
    const mask = nulls ? cells.mask : undefined;
    const dictionary = text && dictionaryOf(text, cells, scratch);
    const data = dictionary?.indices ?? cells.data;
    const texts = dictionary?.texts;
    const pages = texts ? [pageOf([plainTexts(texts, scratch)], codec, scratch, texts.length)] : [];
    const dictionarySize = lengthOf(pages[0]?.parts ?? []);
    let entries = 0;
    for (let row = 0; row < rows; row += pageRows) {
      const levels = levelsOf({ ...cells, mask }, row, Math.min(pageRows, rows - row), scratch);
      const { start, end } = levels;
      const values = { data: data.subarray(start, end), mask: mask?.subarray(start, end) };
      const body = texts
        ? dictionaryIndices(values, texts.length, scratch)
        : [plainValues(column.dtype, values, scratch)];
      const encoding = texts ? RLE_DICTIONARY : PLAIN;
      pages.push(pageOf([...levels.parts, ...body], codec, scratch, levels.entries, encoding));
      entries += levels.entries;
    }
    return joinPages(pages, {
      entries,
      dictionarySize,
      // Readers differ on whether an empty list counts as a null.
      nulls: cellSize && !column.ragged ? nulls : undefined,
      range: column.kind === "field" || text ? undefined : rangeOf(column, data),
    });
  };
}

/** Whether a column is one of the index whose pages cost nothing for each line. */
function repeats({ kind, text, seriesStride }: Column, { steps, absent }: Table): boolean {
  return kind !== "field" && !text && !absent && (steps > 1 || seriesStride === 0);
}

export function rowGroupEncoder(
  table: Table,
  codec: Codec,
): (chunk: Chunk, lines: number, scratch: Scratch) => ColumnChunk[] {
  const { columns, steps } = table;
  const gathered = columns.filter((column) => !repeats(column, table));
  const encoders = columns.map((column) =>
    repeats(column, table) ? dictionaryEncoder(column, steps, codec) : cellEncoder(column, codec)
  );
  return (chunk, lines, scratch) => {
    const cells = presentCells(table, gathered, chunk, scratch).values();
    return columns.map((column, i) =>
      repeats(column, table)
        ? encoders[i](column.values(chunk, scratch), chunk.rows, scratch)
        : encoders[i](cells.next().value!, lines, scratch)
    );
  };
}
