import { InputError } from "../../errors.ts";
import { quote } from "../fault.ts";
import { checkNesting } from "../limits.ts";

/** A position in a text that is being parsed by recursive descent. */
export class Scanner {
  protected at = 0;
  #depth = 0;

  constructor(protected readonly text: string, private readonly hint?: string) {}

  protected fail(expected: string): never {
    const found = this.at < this.text.length
      ? `${JSON.stringify(this.text[this.at])} at character ${this.at + 1}`
      : "the end";
    throw new InputError(`cannot parse ${quote(this.text)}: expected ${expected}, found ${found}`, {
      hint: this.hint,
    });
  }

  protected sees(token: string): boolean {
    return this.text.startsWith(token, this.at);
  }

  /** Consumes and returns the match of a sticky pattern. */
  protected match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  protected skipSpace(): void {
    while (this.text[this.at] === " " || this.text[this.at] === "\t") this.at++;
  }

  /** Consumes `token`, with the space before it, if it comes next. */
  protected take(token: string): boolean {
    const start = this.at;
    this.skipSpace();
    const found = this.sees(token);
    this.at = found ? this.at + token.length : start;
    return found;
  }

  protected expect(token: string): void {
    if (!this.take(token)) this.fail(`"${token}"`);
  }

  protected expectEnd(): void {
    this.skipSpace();
    if (this.at < this.text.length) this.fail("the end");
  }

  protected nested<T>(parse: () => T): T {
    this.#depth++;
    checkNesting(this.#depth);
    const result = parse();
    this.#depth--;
    return result;
  }

  /** Items between commas, up to and including `close`. */
  protected sequence<T>(close: string, item: () => T): T[] {
    if (this.take(close)) return [];
    return this.nested(() => {
      const items = [item()];
      while (this.take(",")) items.push(item());
      this.expect(close);
      return items;
    });
  }
}
