/** What the override grammar and the grammar of resolver arguments have in common. */
import { checkDigits } from "../limits.ts";
import type { Key } from "../value.ts";
import { Scanner } from "./scanner.ts";

const DIGITS = String.raw`\d(?:_?\d)*`;
const WHOLE = String.raw`(?:0|[1-9](?:_?\d)*)`;
const INTEGER = new RegExp(`^[+-]?${WHOLE}$`);
const FLOAT = new RegExp(
  `^[+-]?(?:(?:${WHOLE}\\.?|${WHOLE}?\\.${DIGITS})(?:e[+-]?${DIGITS})?|inf|nan)$`,
  "i",
);

/** Characters that need no quotes. Unlike Hydra, we count all of non-ASCII among them. */
const BARE = /[\w/\-+.%*@?|\u0080-\uffff]+|\$(?!\{)/y;

/** The characters that a backslash makes ordinary. */
export const SPECIAL = /[\\()[\]{}:=, \t]/;

export function parseInteger(text: string): bigint {
  const digits = text.replaceAll("_", "");
  checkDigits(digits.length - Number(/^[+-]/.test(digits)));
  return BigInt(digits);
}

export function parseFloatText(text: string): number {
  return Number(text.replaceAll("_", "").replace(/inf(inity)?/i, "Infinity"));
}

/** The value of an unquoted word. These rules are not YAML's: `yes` and `017` are strings. */
export function typeWord(word: string): Key | null {
  if (INTEGER.test(word)) return parseInteger(word);
  if (FLOAT.test(word)) return parseFloatText(word);
  if (/^(true|false)$/i.test(word)) return word.toLowerCase() === "true";
  return /^null$/i.test(word) ? null : word;
}

/** Reads words and mappings. `Part` is what an interpolation inside a word becomes. */
export abstract class ElementScanner<Part> extends Scanner {
  /** Reads what this grammar alone allows inside a word, if that comes next. */
  protected abstract wordPart(isFirst: boolean): Part | string | undefined;

  /** The parts of an unquoted word, without the space around it. Adjacent text is one part. */
  protected word(isKey = false): (Part | string)[] {
    const parts: (Part | string)[] = [];
    this.skipSpace();
    for (let space = "";; space = this.match(/[ \t]*/y)!) {
      const part = this.match(BARE) ?? this.#escape() ??
        (isKey ? undefined : this.match(/:/y) ?? this.wordPart(parts.length === 0));
      if (part === undefined) return parts;
      append(parts, space);
      append(parts, part);
    }
  }

  #escape(): string | undefined {
    if (!this.sees("\\")) return undefined;
    this.at++;
    const character = this.text[this.at] ?? "";
    if (!SPECIAL.test(character)) return "\\";
    this.at++;
    return character;
  }

  /** The entries of `{key: item, ...}`, whose opening brace has been read. */
  protected mapping<Item>(item: () => Item): Map<Key, Item> {
    return new Map(this.sequence("}", (): [Key, Item] => {
      const [word] = this.word(true);
      const key = typeof word === "string" ? typeWord(word) : null;
      if (key === null) this.fail("a key");
      this.expect(":");
      return [key, item()];
    }));
  }
}

/** Adds a part, joining text to the text before it. */
export function append<Part>(parts: (Part | string)[], part: Part | string): void {
  if (typeof part === "string" && typeof parts.at(-1) === "string") parts.push(parts.pop() + part);
  else if (part !== "") parts.push(part);
}
