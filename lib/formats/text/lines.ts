/** What CSV and JSON Lines share: a line a row of the table. */
import type { Data, DType } from "../../tensor/dtype.ts";
import { type Shape, sizeOf } from "../../tensor/tensor.ts";
import { utf8 } from "../bytes.ts";
import type { Chunk, Scratch } from "../format.ts";
import { type Column, spansOf, type Table, type Time, type Values } from "../table/mod.ts";
import { TextBuffer } from "./buffer.ts";
import { putFloat16, putFloat32, putFloat64, putInteger } from "./numbers.ts";
import { timeFormat } from "./times.ts";

/** How a text format spells a table. */
export interface Dialect {
  header(names: readonly string[]): string;
  /** What comes before and after the cell of column `i`. */
  around(column: Column, i: number): [string, string];
  /** A value that is the user's text. */
  text(text: string, column: Column): string;
  /** What stands on both sides of a time. */
  timeQuote(column: Column): string;
  readonly lineEnd: string;
  masked(column: Column, table: Table): string;
  readonly nan: string;
  readonly infinity: string;
}

/** Writes the value, or the list, that starts at an element of a column's values. */
type Put = (values: Values, at: number) => void;

type PutValue = (data: Data, at: number) => void;

interface Span {
  start: number;
  end: number;
}

/** How many of a column's times or labels are kept as text. */
const REMEMBERED = 1 << 16;
const OPEN = 91;
const CLOSE = 93;
const COMMA = 44;
const FLOATS: Partial<Record<DType, typeof putFloat64>> = {
  float16: putFloat16,
  float32: putFloat32,
  float64: putFloat64,
};

/** `spell`, which keeps its latest results. */
function remembering<T>(spell: (value: number | bigint) => T): typeof spell {
  const known = new Map<number | bigint, T>();
  return (value) => {
    let result = known.get(value);
    if (result !== undefined) return result;
    if (known.size === REMEMBERED) known.clear();
    result = spell(value);
    known.set(value, result);
    return result;
  };
}

function timePutter(column: Column, time: Time, dialect: Dialect, out: TextBuffer): PutValue {
  const format = timeFormat(time);
  const quote = dialect.timeQuote(column);
  const spell = (value: number | bigint): string => quote + format(value) + quote;
  if (column.seriesStride) {
    // A time that is made for each series does not come again.
    const textOf = column.ascending && column.kind === "timestamp" ? spell : remembering(spell);
    return (data, at) => out.ascii(textOf(data[at]));
  }
  const texts: string[] = [];
  return (data, at) => {
    const text = texts[at] ?? spell(data[at]);
    if (at < REMEMBERED) texts[at] = text;
    out.ascii(text);
  };
}

function putterOf(column: Column, dialect: Dialect, out: TextBuffer): PutValue {
  const { time, text } = column;
  if (time) return timePutter(column, time, dialect, out);
  if (text) {
    const bytesOf = remembering((code) => utf8(dialect.text(text.of(code), column)));
    return (data, at) => out.bytes(bytesOf(data[at]));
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

/** The lists at depth `axis` hold only the items of `span`, which is set anew for each line. */
function listed(putItem: Put, lists: Shape, axis: number, span: Span, out: TextBuffer): Put {
  if (!lists.length) return putItem;
  const [length, ...inner] = lists;
  const put = listed(putItem, inner, axis - 1, span, out);
  const stride = sizeOf(inner);
  const items = axis === 0 ? span : { start: 0, end: length };
  return (values, at) => {
    const { start, end } = items;
    out.byte(OPEN);
    for (let i = start; i < end; i++) {
      if (i > start) out.byte(COMMA);
      put(values, at + i * stride);
    }
    out.byte(CLOSE);
  };
}

/** Gives the text of a chunk's lines from `start` up to `end`, which count absent ones too. */
type Print = (start: number, end: number) => Uint8Array[];

export function printerOf(
  table: Table,
  dialect: Dialect,
): (chunk: Chunk, scratch: Scratch) => Print {
  const { columns, steps } = table;
  const out = new TextBuffer();
  const lineEnd = utf8(dialect.lineEnd);
  const cells = columns.map((column, i) => {
    const [before, after] = dialect.around(column, i).map(utf8);
    const putValue = putterOf(column, dialect, out);
    const missing = dialect.masked(column, table);
    const putItem: Put = ({ data, mask }, at) =>
      mask?.[at] ? out.ascii(missing) : putValue(data, at);
    const span = { start: 0, end: 0 };
    const put = listed(putItem, column.lists, column.ragged?.axis ?? -1, span, out);
    return { column, before, after, span, put };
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
    const absent = table.absent?.(chunk);
    const ragged = cells.filter(({ column }) => column.ragged);
    const spans = ragged.map(({ column }) => spansOf(column, chunk)!);
    return (start, end) =>
      out.collect(scratch, () => {
        for (let line = start; line < end; line++) {
          if (absent?.[line]) continue;
          for (let i = 0; i < ragged.length; i++) {
            ragged[i].span.start = spans[i].starts[line];
            ragged[i].span.end = spans[i].ends[line];
          }
          putLine(values, Math.floor(line / steps), line % steps);
        }
      });
  };
}
