/** What CSV and JSON Lines share: a line a row of the table. */
import { type Calendar, toDate } from "../../tensor/calendar.ts";
import type { Data, DType } from "../../tensor/dtype.ts";
import { type Shape, sizeOf } from "../../tensor/tensor.ts";
import { utf8, writeAll } from "../bytes.ts";
import type { Encoder, Format } from "../format.ts";
import { codecOf, rowBytes, rowsWithin } from "../spec.ts";
import { type Column, seriesCost, type Table, tableOf, type Values } from "../table/mod.ts";
import { TextBuffer } from "./buffer.ts";
import { putFloat16, putFloat32, putFloat64, putInteger } from "./numbers.ts";

/** How a text format spells a table. */
export interface Dialect {
  header(names: readonly string[]): string;
  /** What comes before and after the cell of column `i`. */
  around(column: Column, i: number): [string, string];
  readonly lineEnd: string;
  masked(column: Column, table: Table): string;
  readonly nan: string;
  readonly infinity: string;
}

/** Writes the value, or the list, that starts at an element of a column's values. */
type Put = (values: Values, at: number) => void;

const CHUNK_BYTES = 1 << 21, USUAL_CELL_BYTES = 10;
/** How many steps' timestamps are kept as text. */
const REMEMBERED_TIMES = 1 << 16;
const OPEN = 91, CLOSE = 93, COMMA = 44;
const FLOATS: Partial<Record<DType, typeof putFloat64>> = {
  float16: putFloat16,
  float32: putFloat32,
  float64: putFloat64,
};

/** ISO 8601, with microseconds throughout if any step needs them. */
function timeFormat({ at, zoned }: Calendar): (time: bigint) => string {
  const second = 1_000_000n, whole = at(0) % second === 0n && at(1) % second === 0n;
  return (time) => {
    const fraction = whole ? "" : `.${String((time % second + second) % second).padStart(6, "0")}`;
    return toDate(time).toISOString().slice(0, 19) + fraction + (zoned ? "Z" : "");
  };
}

function putterOf(
  column: Column,
  { calendar }: Table,
  dialect: Dialect,
  out: TextBuffer,
): (data: Data, at: number) => void {
  if (calendar && column.kind === "timestamp") {
    const format = timeFormat(calendar), texts: string[] = [];
    const remembered = column.seriesStride ? 0 : REMEMBERED_TIMES;
    return (data, at) => {
      const text = texts[at] ?? format(data[at] as bigint);
      if (at < remembered) texts[at] = text;
      out.ascii(text);
    };
  }
  if (column.dtype === "bool") return (data, at) => out.ascii(data[at] ? "true" : "false");
  const putFloat = FLOATS[column.dtype];
  if (!putFloat) return (data, at) => putInteger(out, data[at]);
  return (data, at) => {
    const value = data[at] as number;
    if (Number.isFinite(value)) putFloat(out, value);
    else if (Number.isNaN(value)) out.ascii(dialect.nan);
    else out.ascii(value < 0 ? `-${dialect.infinity}` : dialect.infinity);
  };
}

function listed(putItem: Put, lists: Shape, out: TextBuffer): Put {
  if (!lists.length) return putItem;
  const [length, ...inner] = lists, put = listed(putItem, inner, out), stride = sizeOf(inner);
  return (values, at) => {
    out.byte(OPEN);
    for (let i = 0; i < length; i++) {
      if (i) out.byte(COMMA);
      put(values, at + i * stride);
    }
    out.byte(CLOSE);
  };
}

function encoderOf(table: Table, dialect: Dialect): Encoder {
  const { columns, steps } = table, out = new TextBuffer(), lineEnd = utf8(dialect.lineEnd);
  const cells = columns.map((column, i) => {
    const [before, after] = dialect.around(column, i).map(utf8);
    const putValue = putterOf(column, table, dialect, out), missing = dialect.masked(column, table);
    const putItem: Put = ({ data, mask }, at) =>
      mask?.[at] ? out.ascii(missing) : putValue(data, at);
    return { column, before, after, put: listed(putItem, column.lists, out) };
  });

  function putLine(values: readonly Values[], row: number, step: number): void {
    for (let i = 0; i < cells.length; i++) {
      const { column, before, after, put } = cells[i];
      out.bytes(before);
      put(values[i], column.offset + row * column.seriesStride + step * column.stepStride);
      out.bytes(after);
    }
    out.bytes(lineEnd);
  }

  return (chunk, scratch) => {
    const values = columns.map((column) => column.values(chunk, scratch));
    const parts = out.collect(scratch, () => {
      for (let row = 0; row < chunk.rows; row++) {
        for (let step = 0; step < steps; step++) putLine(values, row, step);
      }
    });
    return { rows: chunk.rows, parts };
  };
}

export function textFormat(dialect: Dialect): Format {
  /** The bytes of one series' lines, less their values. */
  function punctuation({ columns, steps }: Table): number {
    return steps * (columns.flatMap(dialect.around).join("") + dialect.lineEnd).length;
  }

  return {
    check(spec) {
      codecOf(spec, ["none"]);
      tableOf(spec);
    },

    chunkRows(spec) {
      const table = tableOf(spec), text = seriesCost(table, () => USUAL_CELL_BYTES);
      return rowsWithin(CHUNK_BYTES, Math.max(punctuation(table) + text, rowBytes(spec)));
    },

    leastRowBytes(spec) {
      const table = tableOf(spec);
      const least = ({ masked, dtype }: Column): number => masked ? 0 : dtype in FLOATS ? 3 : 1;
      return punctuation(table) + seriesCost(table, least);
    },

    encoder: (spec) => Promise.resolve(encoderOf(tableOf(spec), dialect)),

    async writer(spec, sink) {
      await sink.write(utf8(dialect.header(tableOf(spec).columns.map(({ name }) => name))));
      return { write: ({ parts }) => writeAll(sink, parts), finish: () => Promise.resolve() };
    },
  };
}
