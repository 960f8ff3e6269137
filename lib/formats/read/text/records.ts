/**
 * Splits CSV into cells. Papa Parse reads what needs unquoting. It alone takes longer than pandas
 * takes for a whole file, so the cells of plain lines are only marked where they lie.
 */
import { countOf } from "./decode.ts";

const SPACE = 32;
const QUOTE = 34;

export interface Separators {
  /** A space stands for any number of them. */
  readonly delimiter: string;
  readonly newline: "\n" | "\r";
}

/** The whole records at the start of a text. Its memory is reused by the next `split`. */
export class Records {
  /** The text that was split, and then the cells that had to be unquoted. */
  text = "";
  /** Where each cell starts and ends. */
  bounds = new Int32Array(0);
  /** Where each record's bounds start, and then where the last one's end. */
  firsts: number[] = [];
  lines: number[] = [];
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
    this.firsts = [0];
    this.lines = [];
    let at = this.#splitPlain(text, limit);
    if (at < limit) at += await this.#splitQuoted(text.slice(at, limit));
    return text.slice(at);
  }

  #reserve(size: number): Int32Array {
    if (size <= this.bounds.length) return this.bounds;
    const larger = new Int32Array(2 * size);
    larger.set(this.bounds);
    this.bounds = larger;
    return larger;
  }

  /** Goes up to `limit`, or to a line with a quote or a line end inside a cell. */
  #splitPlain(text: string, limit: number): number {
    const { delimiter, newline } = this.separators;
    const mark = delimiter.charCodeAt(0);
    let size = 0;
    let nextMark = -1;
    for (let at = 0; at < limit;) {
      const lineEnd = text.indexOf(newline, at);
      const bounds = this.#reserve(size + 2 * (lineEnd - at + 1));
      let end = lineEnd;
      while (end > at && text.charCodeAt(end - 1) <= SPACE) {
        if (text.charCodeAt(end - 1) === mark && mark !== SPACE) break;
        end--;
      }
      for (let start = at; start <= end; size += 2) {
        while (start < end && text.charCodeAt(start) === SPACE) start++;
        let next: number;
        let stop: number;
        if (text.charCodeAt(start) === QUOTE) {
          start += 1;
          stop = text.indexOf('"', start);
          next = stop + 1;
          while (mark !== SPACE && next < end && text.charCodeAt(next) === SPACE) next++;
          if (stop < 0 || next > end || (next < end && text.charCodeAt(next) !== mark)) return at;
        } else {
          if (nextMark < start) nextMark = text.indexOf(delimiter, start);
          if (nextMark < 0) nextMark = limit;
          next = Math.min(nextMark, end);
          stop = next;
          while (stop > start && text.charCodeAt(stop - 1) <= SPACE) stop--;
        }
        bounds[size] = start;
        bounds[size + 1] = stop;
        start = next + 1;
      }
      this.firsts.push(size);
      this.lines.push(this.line);
      this.line += 1;
      at = lineEnd + 1;
    }
    return limit;
  }

  /** Returns how much of `text` was whole records. */
  async #splitQuoted(text: string): Promise<number> {
    const { default: Papa } = await import("papaparse");
    const parts = [this.text];
    let length = this.text.length;
    let size = this.firsts.at(-1)!;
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
      this.firsts.push(size);
      this.lines.push(this.line);
      this.line += countOf(this.separators.newline, record);
      at = meta.cursor;
    };
    Papa.parse(text, { ...this.separators, step });
    this.text = parts.join("");
    return at;
  }
}

/** What Papa Parse gives for one record. */
interface Parsed {
  readonly data: readonly string[];
  readonly errors: readonly { readonly code: string }[];
  readonly meta: { readonly cursor: number };
}
