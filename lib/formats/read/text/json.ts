/**
 * Splits JSON into cells. `JSON.parse` won't do: it rounds large integers, can't tell 1 from 1.0,
 * and refuses the NaN and Infinity that Python writes.
 */

/** A value's text, or a list. A null is empty, and a string or object is as written. */
export type Cell = string | readonly Cell[];

const WORD = /[-+.\w]+/y;
/** A list of nothing but digits and their marks, which most lists are. */
const NUMBERS = /\[-?\d[-+.,\de ]*\d\]/y;
const MAX_DEPTH = 64;

export class Scanner {
  at = 0;

  constructor(private readonly text: string) {}

  #fail(wanted: string): never {
    throw new SyntaxError(`expected ${wanted}`);
  }

  /** The next character that isn't a space. */
  peek(): string {
    while (this.text.charCodeAt(this.at) <= 32) this.at++;
    return this.text[this.at];
  }

  take(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.at++;
    return true;
  }

  #string(): string {
    if (this.peek() !== '"') this.#fail("a string");
    const start = this.at;
    this.at += 1;
    while (this.text[this.at] !== '"') {
      const next = this.text[this.at];
      if (next === undefined) this.#fail("the end of a string");
      this.at += next === "\\" ? 2 : 1;
    }
    this.at += 1;
    return this.text.slice(start, this.at);
  }

  /** Whether another item follows, or `close` does. */
  #more(close: string): boolean {
    return this.take(",") || !(this.take(close) || this.#fail(`, or ${close}`));
  }

  #skipNumbers(): boolean {
    if (this.text[this.at] !== "[") return false;
    NUMBERS.lastIndex = this.at;
    if (!NUMBERS.test(this.text)) return false;
    this.at = NUMBERS.lastIndex;
    return true;
  }

  /** Gives `entry` each key, and where its value lies. */
  object(entry: (key: string, start: number, end: number) => void, depth = 0): void {
    if (!this.take("{")) this.#fail("an object");
    if (this.take("}")) return;
    do {
      const key = this.#string();
      if (!this.take(":")) this.#fail(":");
      this.peek();
      const start = this.at;
      const isNull = !this.#skipNumbers() && this.cell(depth + 1) === "";
      entry(unquoted(key), start, isNull ? start : this.at);
    } while (this.#more("}"));
  }

  cell(depth = 0): Cell {
    if (depth > MAX_DEPTH) this.#fail("less nesting");
    const first = this.peek();
    if (first === '"') return this.#string();
    const start = this.at;
    if (this.#skipNumbers()) return this.text.slice(start + 1, this.at - 1).split(",");
    if (first === "{") {
      this.object(() => {}, depth);
      return this.text.slice(start, this.at);
    }
    if (this.take("[")) {
      const items: Cell[] = [];
      if (!this.take("]")) { do items.push(this.cell(depth + 1)); while (this.#more("]")); }
      return items;
    }
    WORD.lastIndex = this.at;
    if (!WORD.test(this.text)) this.#fail("a value");
    const word = this.text.slice(this.at, WORD.lastIndex);
    this.at = WORD.lastIndex;
    return word === "null" ? "" : word;
  }
}

export function unquoted(string: string): string {
  return string.includes("\\") ? JSON.parse(string) : string.slice(1, -1);
}

/** The list that `text` spells, if it spells one. */
export function listIn(text: string): readonly Cell[] | undefined {
  if (text[0] !== "[") return undefined;
  const scanner = new Scanner(text);
  try {
    const list = scanner.cell() as readonly Cell[];
    return scanner.peek() === undefined ? list : undefined;
  } catch {
    return undefined;
  }
}
