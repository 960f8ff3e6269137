/** Brace expansion as in Bash: `a{1..3}`, `{x,y}`, `{01..10..3}`, `{a..e}`, nested at will. */
import { InputError } from "../../errors.ts";
import { quote } from "../fault.ts";
import { Scanner } from "../grammar/scanner.ts";
import { checkTextLength, LIMITS, overLimit } from "../limits.ts";

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const RANGE = /(?:-?\d{1,15}\.\.-?\d{1,15}|[a-z]\.\.[a-z])(?:\.\.-?\d+)?\}/iy;

function checkCount(count: number): void {
  if (count > LIMITS.braceResults) {
    throw overLimit("brace expansion", LIMITS.braceResults, "results");
  }
}

function totalLength(words: string[]): number {
  return words.reduce((sum, word) => sum + word.length, 0);
}

function expandRange(range: string): string[] {
  const [first, last, by = "1"] = range.split("..");
  const isLetter = LETTERS.includes(first);
  const [from, to] = [first, last].map((end) => isLetter ? LETTERS.indexOf(end) : Number(end));
  const step = Math.abs(Number(by)) || 1;
  const length = Math.floor(Math.abs(to - from) / step) + 1;
  checkCount(length);
  const padded = [first, last].some((end) => /^-?0\d/.test(end));
  const width = padded ? Math.max(first.length, last.length) : 0;
  return Array.from({ length }, (_, i) => {
    const value = i ? from + Math.sign(to - from) * step * i : from;
    const sign = value < 0 ? "-" : "";
    return isLetter
      ? LETTERS[value]
      : sign + String(Math.abs(value)).padStart(width - sign.length, "0");
  });
}

function product(heads: string[], tails: string[]): string[] {
  checkCount(heads.length * tails.length);
  checkTextLength(totalLength(heads) * tails.length + totalLength(tails) * heads.length);
  return heads.flatMap((head) => tails.map((tail) => head + tail));
}

class Expander extends Scanner {
  all(): string[] {
    const words = this.#words(/(?:[^{}\\]|\\[^]?)*/y);
    if (this.at < this.text.length) this.#unbalanced();
    return words;
  }

  #unbalanced(): never {
    throw new InputError(`unbalanced braces in ${quote(this.text)}`);
  }

  #words(literal: RegExp): string[] {
    const text = (): string[] => [this.match(literal)!.replace(/\\([^])/g, "$1")];
    let words = text();
    let fixed = [""];
    while (this.match(/\{/y)) {
      const options = this.nested(() => this.#braces());
      fixed = product(fixed, product(options, text()));
      // Text that does not branch is gathered first, so that it is copied into the words once.
      if (fixed.length > 1) {
        words = product(words, fixed);
        fixed = [""];
      }
    }
    return product(words, fixed);
  }

  #braces(): string[] {
    const range = this.match(RANGE);
    if (range) return expandRange(range.slice(0, -1));
    const options: string[][] = [];
    let count = 0;
    do {
      const words = this.#words(/(?:[^{},\\]|\\[^]?)*/y);
      options.push(words);
      count += words.length;
      checkCount(count);
    } while (this.match(/,/y));
    if (!this.match(/\}/y)) this.#unbalanced();
    return options.length > 1 ? options.flat() : options[0].map((word) => `{${word}}`);
  }
}

export function expandBraces(pattern: string): string[] {
  return new Expander(pattern).all();
}
