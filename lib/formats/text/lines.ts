/** What CSV and JSON Lines share: a line a row of the table. */
import { type Calendar, toDate } from "../../time/calendar.ts";
import type { Data, DType } from "../../tensor/dtype.ts";
import { type Shape, sizeOf } from "../../tensor/tensor.ts";
import { utf8 } from "../bytes.ts";
import type { Scratch } from "../format.ts";
import type { Column, Table, Values } from "../table/mod.ts";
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

/** How many steps' timestamps are kept as text. */
const REMEMBERED_TIMES = 1 << 16;
const SECOND = 1_000_000n;
const OPEN = 91;
const CLOSE = 93;
const COMMA = 44;
const FLOATS: Partial<Record<DType, typeof putFloat64>> = {
  float16: putFloat16,
  float32: putFloat32,
  float64: putFloat64,
};

/** The microseconds since the last whole second, after a point. */
function fractionOf(time: bigint): string {
  const micros = (time % SECOND + SECOND) % SECOND;
  return `.${String(micros).padStart(6, "0")}`;
}

/** ISO 8601, with microseconds throughout if any step needs them. */
function timeFormat({ at, zoned }: Calendar): (time: bigint) => string {
  const whole = at(0) % SECOND === 0n && at(1) % SECOND === 0n;
  const zone = zoned ? "Z" : "";
  const two = Array.from({ length: 100 }, (_, i) => String(i).padStart(2, "0"));
  return (time) => {
    // This is several times faster than `toISOString`.
    const date = toDate(time);
    const year = date.getUTCFullYear();
    const century = two[Math.floor(year / 100)];
    const month = two[date.getUTCMonth() + 1];
    const day = two[date.getUTCDate()];
    const hours = two[date.getUTCHours()];
    const minutes = two[date.getUTCMinutes()];
    const seconds = two[date.getUTCSeconds()];
    const fraction = whole ? "" : fractionOf(time);
    return `${century}${
      two[year % 100]
    }-${month}-${day}T${hours}:${minutes}:${seconds}${fraction}${zone}`;
  };
}

function putterOf(
  column: Column,
  { calendar }: Table,
  dialect: Dialect,
  out: TextBuffer,
): (data: Data, at: number) => void {
  if (calendar && column.kind === "timestamp") {
    const format = timeFormat(calendar);
    const texts: string[] = [];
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
  const [length, ...inner] = lists;
  const put = listed(putItem, inner, out);
  const stride = sizeOf(inner);
  return (values, at) => {
    out.byte(OPEN);
    for (let i = 0; i < length; i++) {
      if (i) out.byte(COMMA);
      put(values, at + i * stride);
    }
    out.byte(CLOSE);
  };
}

/** Gives the text of a chunk's lines from `start` up to `end`. */
type Printer = (
  values: readonly Values[],
  start: number,
  end: number,
  scratch: Scratch,
) => Uint8Array[];

export function printerOf(table: Table, dialect: Dialect): Printer {
  const { columns, steps } = table;
  const out = new TextBuffer();
  const lineEnd = utf8(dialect.lineEnd);
  const cells = columns.map((column, i) => {
    const [before, after] = dialect.around(column, i).map(utf8);
    const putValue = putterOf(column, table, dialect, out);
    const missing = dialect.masked(column, table);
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

  return (values, start, end, scratch) =>
    out.collect(scratch, () => {
      for (let i = start; i < end; i++) putLine(values, Math.floor(i / steps), i % steps);
    });
}
