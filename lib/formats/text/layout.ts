/** A table as the records of `kernel/cells.as.ts`. */
import { type Data, isFloat } from "../../tensor/dtype.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { Chunk, Scratch } from "../format.ts";
import { type Column, spansOf, type Table } from "../table/mod.ts";
import type { Dialect } from "./dialect.ts";
import { Records } from "./records.ts";
import { type Spell, spellingOf } from "./spelling.ts";

/** In the order of the kernel's `Kind`. */
const KINDS = [
  "float32",
  "float64",
  "float16",
  "signed",
  "unsigned",
  "bool",
  "time",
  "timeWithFractions",
  "day",
  "spelt",
];

/** A chunk's records, the address of the table's, and how to spell the elements of some cells. */
export interface Layout {
  readonly records: Records;
  readonly table: number;
  readonly spelt: ReadonlyMap<number, { data: Data; spell: Spell }>;
}

/** The kernel remembers texts by the id of their column, from one table to the next. */
let lastId = 0;

function kindOf({ dtype, time, text }: Column): string {
  if (time?.dateOnly) return "day";
  if (time?.zone !== undefined && time.zone !== "UTC") return "spelt";
  if (time) return time.fractions ? "timeWithFractions" : "time";
  if (text) return "spelt";
  if (isFloat(dtype) || dtype === "bool") return dtype;
  return dtype.startsWith("u") ? "unsigned" : "signed";
}

function addLists(records: Records, column: Column, chunk: Chunk): number {
  const { lists, ragged } = column;
  return lists.reduceRight((inner, length, depth) => {
    const spans = depth === ragged?.axis ? spansOf(column, chunk) : undefined;
    const stride = sizeOf(lists.slice(depth + 1));
    const starts = records.window(spans?.starts);
    return records.add(length, stride, inner, starts, records.window(spans?.ends));
  }, 0);
}

export function layoutOf(
  table: Table,
  dialect: Dialect,
): (chunk: Chunk, scratch: Scratch) => Layout {
  const around = table.columns.map(dialect.around);
  const lineEnd = (around.at(-1)?.[1] ?? "") + dialect.lineEnd;
  const lastFirst = table.columns.map((column, i) => {
    const { time, offset, seriesStride, stepStride } = column;
    const quote = time ? dialect.timeQuote(column) : "";
    const before = (around[i - 1]?.[1] ?? "") + around[i][0];
    const timeEnd = time?.zone === "UTC" && !time.dateOnly ? `Z${quote}` : quote;
    lastId += 1;
    return {
      column,
      spell: spellingOf(column, dialect),
      kind: KINDS.indexOf(kindOf(column)),
      styleTexts: [dialect.nan, dialect.infinity, quote, timeEnd],
      numbers: [lastId, offset, seriesStride, stepStride],
      texts: [before, dialect.masked(column, table)],
    };
  }).reverse();

  return (chunk, scratch) => {
    const records = new Records();
    const spelt = new Map<number, { data: Data; spell: Spell }>();
    let cell = 0;
    for (const { column, spell, kind, styleTexts, numbers, texts } of lastFirst) {
      const { data, mask } = column.values(chunk, scratch);
      const style = records.shared(kind, ...styleTexts.map((text) => records.text(text)));
      cell = records.add(
        ...numbers,
        records.window(data, style),
        records.window(mask),
        addLists(records, column, chunk),
        ...texts.map((text) => records.text(text)),
        cell,
      );
      if (spell) spelt.set(cell, { data, spell });
    }
    const absent = records.window(table.absent?.(chunk));
    const address = records.add(table.steps, absent, cell, records.text(lineEnd));
    return { records, spelt, table: address };
  };
}
