/**
 * Splits CSV into cells. Papa Parse reads what needs unquoting. It alone takes longer than pandas
 * takes for a whole file, so the cells of plain lines are only marked where they lie.
 */
import { dataView } from "../stream.ts";
import { codesOf } from "./block.ts";
import { countOf } from "./decode.ts";

const SPACE = 32;
const QUOTE = 34;

export interface Separators {
  /** A space stands for any number of them. */
  readonly delimiter: string;
  readonly newline: "\n" | "\r";
}

function grown<T extends Int32Array | Float64Array>(array: T, larger: T): T {
  larger.set(array);
  return larger;
}

/** Where the first `mark` or `newline` from `at` on lies. It looks at four bytes at a time. */
function nextBreak(view: DataView, at: number, mark: number, newline: number): number {
  const marks = Math.imul(mark, 0x01010101);
  const newlines = Math.imul(newline, 0x01010101);
  for (const last = view.byteLength - 4; at <= last; at += 4) {
    const word = view.getInt32(at, true);
    const a = word ^ marks;
    const b = word ^ newlines;
    // The lowest bit that this sets is in the first byte of `a` or `b` that is zero.
    const zeros = ((a - 0x01010101) & ~a | (b - 0x01010101) & ~b) & 0x80808080;
    if (zeros) return at + (31 - Math.clz32(zeros & -zeros) >> 3);
  }
  while (view.getUint8(at) !== mark && view.getUint8(at) !== newline) at++;
  return at;
}

/** The whole records at the start of a text. Its memory is reused by the next `split`. */
export class Records {
  /** The text that was split, and then the cells that had to be unquoted. */
  text = "";
  codes: Uint8Array = new Uint8Array(0);
  count = 0;
  /** Where each cell starts and ends. */
  bounds = new Int32Array(0);
  /** Where each record's bounds start, and then where the last one's end. */
  firsts = new Int32Array(1);
  lines = new Float64Array(0);
  /** The line after the last record. */
  line = 1;
  /** The line of a quote that ends in the middle of a cell. No record from there on is given. */
  strayQuote?: number;

  constructor(private readonly separators: Separators) {}

  cells(record: number): string[] {
    const cells: string[] = [];
    for (let at = this.firsts[record]; at < this.firsts[record + 1]; at += 2) {
      cells.push(this.text.slice(this.bounds[at], this.bounds[at + 1]));
    }
    return cells;
  }

  /** Returns the text that is left, which is no whole record. */
  async split(text: string): Promise<string> {
    const limit = text.lastIndexOf(this.separators.newline) + 1;
    this.text = text;
    this.codes = codesOf(text, this.codes);
    this.count = 0;
    this.firsts[0] = 0;
    let at = this.#splitPlain(this.codes, limit);
    if (at < limit) at += await this.#splitQuoted(text.slice(at, limit));
    return text.slice(at);
  }

  #reserve(size: number): Int32Array {
    if (size > this.bounds.length) this.bounds = grown(this.bounds, new Int32Array(2 * size));
    return this.bounds;
  }

  /** Adds the record whose bounds end at `size`, and that takes `lines` lines. */
  #endRecord(size: number, lines: number): void {
    if (this.count === this.lines.length) {
      this.lines = grown(this.lines, new Float64Array(2 * this.count + 1));
      this.firsts = grown(this.firsts, new Int32Array(2 * this.count + 2));
    }
    this.lines[this.count] = this.line;
    this.count += 1;
    this.firsts[this.count] = size;
    this.line += lines;
  }

  /** Goes up to `limit`, or to a line with a quote or a line end inside a cell. */
  #splitPlain(codes: Uint8Array, limit: number): number {
    const mark = this.separators.delimiter.charCodeAt(0);
    const newline = this.separators.newline.charCodeAt(0);
    const view = dataView(codes);
    let lineStart = 0;
    let size = 0;
    for (let start = 0; start < limit && mark < 128;) {
      while (codes[start] === SPACE) start++;
      const isQuoted = codes[start] === QUOTE;
      if (isQuoted) start += 1;
      let next = nextBreak(view, start, isQuoted ? QUOTE : mark, newline);
      let stop = next;
      if (isQuoted) {
        if (codes[stop] !== QUOTE) break;
        next += 1;
        while (codes[next] <= SPACE && codes[next] !== mark && codes[next] !== newline) next++;
        if (codes[next] !== mark && codes[next] !== newline) break;
      } else while (stop > start && codes[stop - 1] <= SPACE) stop--;
      const isTrailing = mark === SPACE && stop === start && !isQuoted &&
        size > this.firsts[this.count];
      if (!isTrailing) {
        const bounds = this.#reserve(size + 2);
        bounds[size] = start;
        bounds[size + 1] = stop;
        size += 2;
      }
      start = next + 1;
      if (codes[next] !== newline) continue;
      this.#endRecord(size, 1);
      lineStart = start;
    }
    return lineStart;
  }

  /** Returns how much of `text` was whole records. */
  async #splitQuoted(text: string): Promise<number> {
    const { default: Papa } = await import("papaparse");
    const parts = [this.text];
    let length = this.text.length;
    let size = this.firsts[this.count];
    let at = 0;
    const step = ({ data, errors, meta }: Parsed, parser: { abort(): void }): void => {
      if (errors[0]?.code === "InvalidQuotes") this.strayQuote = this.line;
      if (errors.length || at === text.length) return parser.abort();
      const record = text.slice(at, meta.cursor);
      const bounds = this.#reserve(size + 2 * data.length);
      for (const given of data) {
        const trimmed = given.trim();
        const isQuoted = trimmed !== given && record.includes(`"${given.replaceAll('"', '""')}"`);
        const cell = isQuoted ? given : trimmed;
        parts.push(cell);
        bounds[size] = length;
        length += cell.length;
        bounds[size + 1] = length;
        size += 2;
      }
      this.#endRecord(size, countOf(this.separators.newline, record));
      at = meta.cursor;
    };
    Papa.parse(text, { ...this.separators, step });
    this.text = parts.join("");
    this.codes = codesOf(this.text, this.codes);
    return at;
  }
}

/** What Papa Parse gives for one record. */
interface Parsed {
  readonly data: readonly string[];
  readonly errors: readonly { readonly code: string }[];
  readonly meta: { readonly cursor: number };
}
