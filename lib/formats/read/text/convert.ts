/** Reads the cells of a column whose type is known. */
import { InputError } from "../../../errors.ts";
import { allocate, type Data } from "../../../tensor/dtype.ts";
import type { Tensor } from "../../../tensor/tensor.ts";
import { wordsOf } from "../../table/cells.ts";
import { emptyCells, stridesOf } from "../lists.ts";
import { setInteger } from "../meanings.ts";
import { type Block, cellText, type Spans, type TextColumn, unguarded } from "./block.ts";
import { isMissing, type Syntax } from "./findings.ts";
import { type Cell, listIn, unquoted } from "./json.ts";
import { holds, kindOf, NOT_FINITE, plainSpelling, quickNumber, valueOf } from "./numbers.ts";
import { parseAnyTime, quickSeconds } from "./times.ts";

/** Fills a tensor. Each method says whether what it was given fits the column. */
class Filler {
  readonly data: Data;
  readonly mask?: Uint8Array;
  readonly #halves: Data;

  constructor(private readonly column: TextColumn, private readonly syntax: Syntax, rows: number) {
    const lists = column.shape.length ? emptyCells(column, rows) : undefined;
    this.data = lists?.data ?? allocate(column.dtype, rows);
    this.mask = column.masked ? lists?.mask ?? new Uint8Array(rows) : undefined;
    this.#halves = wordsOf(this.data);
  }

  #null(at: number, count = 1): boolean {
    return this.mask?.fill(1, at, at + count) !== undefined;
  }

  token(given: string, at: number, json: boolean): boolean {
    const { labels, order, dtype, decimal } = this.column;
    const token = json && given[0] === '"' ? unquoted(given) : given;
    if (!given || this.syntax.missing?.includes(token)) return this.#null(at);
    if (labels) {
      setInteger(this.#halves, at, labels.codeOf(json ? token : unguarded(token)));
      return true;
    }
    if (!token || isMissing(token, this.syntax)) return this.#null(at);
    if (order) {
      const time = parseAnyTime(token, order);
      if (time) this.data[at] = BigInt(time.seconds) * 1_000_000n + BigInt(time.micros);
      return time !== undefined || (NOT_FINITE.test(token) && this.#null(at));
    }
    const plain = plainSpelling(token, json ? "." : decimal!, this.syntax.thousands);
    const fits = holds(dtype, kindOf(plain));
    if (fits) this.data[at] = valueOf(plain, dtype);
    return fits;
  }

  list(cell: Cell, at: number, strides: readonly number[], axis: number): boolean {
    const { dtype, shape, ragged } = this.column;
    if (axis === shape.length) {
      if (this.mask) this.mask[at] = 0;
      if (typeof cell !== "string") return false;
      const value = cell && dtype === "float64" && !this.syntax.missing ? Number(cell) : NaN;
      if (Number.isNaN(value)) return this.token(cell, at, true);
      this.data[at] = value;
      return true;
    }
    if (typeof cell === "string") {
      const isNull = !cell || isMissing(cell, this.syntax);
      return isNull && (ragged || this.#null(at, shape[axis] * strides[axis]));
    }
    const fits = ragged ? cell.length <= shape[axis] : cell.length === shape[axis];
    return fits &&
      cell.every((item, i) => this.list(item, at + i * strides[axis], strides, axis + 1));
  }

  /** Reads the usual cells from `row` on where they lie, and returns the first row that is not. */
  quickly({ text, codes }: Block, { bounds, firsts, offset }: Spans, row: number): number {
    const { labels, order, dtype, decimal } = this.column;
    const mark = dtype === "float64" ? decimal!.charCodeAt(0) : -1;
    const floats = this.data as Float64Array;
    const halves = this.#halves;
    let last = "";
    let code = 0;
    for (; row < firsts.length; row++) {
      const start = bounds[firsts[row] + offset];
      const end = bounds[firsts[row] + offset + 1];
      if (start === end) break;
      if (labels) {
        const token = text.slice(start, end);
        if (token !== last) {
          if (!this.token(token, row, this.syntax.json)) break;
          code = halves[2 * row] as number;
          last = token;
        }
        halves[2 * row] = code;
        continue;
      }
      const value = order
        ? quickSeconds(codes, start, end) * 1e6
        : quickNumber(codes, start, end, mark);
      if (Number.isNaN(value)) break;
      if (mark >= 0) floats[row] = value;
      else if (order || (dtype === "int64" && end - start < 16)) setInteger(halves, row, value);
      else break;
    }
    return row;
  }
}

export function convert(column: TextColumn, block: Block, syntax: Syntax, file: string): Tensor {
  const { name, heading, dtype, shape, meaning } = column;
  const { text, lines } = block;
  const spans = block.columns.get(heading);
  const filler = new Filler(column, syntax, lines.length);
  const strides = stridesOf([1, ...shape]);
  const inner = strides.slice(1);
  const isQuick = spans && !shape.length && !syntax.missing && !syntax.thousands;
  for (let row = 0; row < lines.length; row++) {
    if (isQuick) row = filler.quickly(block, spans, row);
    if (row === lines.length) break;
    const token = spans ? cellText(text, spans, row) : "";
    const fits = shape.length
      ? filler.list(listIn(token) ?? token, row * strides[0], inner, 0)
      : filler.token(token, row, syntax.json);
    if (fits) continue;
    const type = meaning?.kind ?? dtype;
    throw new InputError(`this value of "${name}" is unlike the ${type} values before it`, {
      place: { file, line: lines[row] },
      hint: "the types of a pipe are taken from its start; save it to a file, and read that",
    });
  }
  return { dtype, shape: [lines.length, ...shape], data: filler.data, mask: filler.mask };
}
