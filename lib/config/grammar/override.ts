/** Hydra's override grammar. */
import { InputError, type Place } from "../../errors.ts";
import { blaming, quote } from "../fault.ts";
import { type Argument, asElement, Choice, type Element, Quoted } from "./argument.ts";
import { ElementScanner, typeWord } from "./element.ts";
import { callFunction } from "./functions.ts";

export interface Override {
  readonly text: string;
  readonly place: Place;
  /** Nothing changes, `+` adds, `++` does either, and `~` deletes. */
  readonly prefix: "" | "+" | "++" | "~";
  /** A dotted key or a config group. */
  readonly key: string;
  readonly package?: string;
  /** Absent from `~key`. */
  readonly value?: Argument;
}

const KEY =
  /[\w$\u0080-\uffff][\w$\u0080-\uffff-]*(?:[./][\w$\u0080-\uffff][\w$\u0080-\uffff-]*)*/y;
const HINT = `an override is key=value, +key=value, ++key=value or ~key; ` +
  `quote a value that holds punctuation, as in "key='a=b'"`;

class Parser extends ElementScanner<never> {
  override(place: Place): Override {
    const prefix = this.match(/~|\+{0,2}/y) as Override["prefix"];
    const key = this.match(KEY) ?? this.fail("a key");
    const target = this.match(/@/y) && (this.match(KEY) ?? "");
    const head = { text: this.text, place, prefix, key, package: target };
    if (prefix === "~" && this.at === this.text.length) return head;
    if (!this.match(/=[ \t]*/y)) this.fail('"="');
    if (this.at === this.text.length) return { ...head, value: "" };
    const choices = [this.#argument()];
    while (this.take(",")) choices.push(this.#argument());
    this.expectEnd();
    return { ...head, value: choices.length > 1 ? new Choice(choices.map(asElement)) : choices[0] };
  }

  #argument(): Argument {
    const element = (): Element => asElement(this.#argument());
    if (this.take("[")) return this.sequence("]", element);
    if (this.take("{")) return this.mapping(element);
    for (const mark of `'"`) if (this.take(mark)) return this.#quoted(mark);
    const [word] = this.word();
    if (word === undefined) this.fail("a value");
    return /^[a-z_][\w-]*$/i.test(word) && this.take("(") ? this.#call(word) : typeWord(word);
  }

  #quoted(mark: string): Quoted {
    let text = "";
    while (this.at < this.text.length) {
      const slashes = this.match(/\\*/y)!.length;
      const closes = this.sees(mark);
      // Backslashes are escapes only before the quotation mark.
      text += "\\".repeat(closes ? slashes >> 1 : slashes);
      if (closes && slashes % 2 === 0 && this.take(mark)) return new Quoted(text, mark);
      text += this.text[this.at] ?? "";
      this.at++;
    }
    this.fail(`the closing ${mark}`);
  }

  #call(name: string): Argument {
    const args: Argument[] = [];
    const named = new Map<string, Argument>();
    this.sequence(")", () => {
      const label = this.match(/[ \t]*[a-z_][\w-]*[ \t]*=/iy);
      if (label) named.set(label.slice(0, -1).trim(), this.#argument());
      else if (named.size) this.fail("a named argument");
      else args.push(this.#argument());
    });
    return callFunction(name, args, named);
  }

  /** An interpolation stays text here. It is parsed when it is put into the config. */
  protected override wordPart(): string | undefined {
    if (!this.sees("${")) return undefined;
    const start = this.at;
    let openBraces = 0;
    while (this.at < this.text.length) {
      const character = this.text[this.at];
      this.at++;
      if (character === "{") openBraces++;
      if (character !== "}") continue;
      openBraces--;
      if (openBraces === 0) return this.text.slice(start, this.at);
    }
    this.fail('"}"');
  }
}

export function overridePlace(text: string): Place {
  return { file: `override ${quote(text)}` };
}

/** The hint for `key=formula`, which Hydra's grammar takes only in quotes. */
function formulaHint(text: string): string | undefined {
  const [, key, value] = /^([+\w.]+)=([^'"$`\\{}]*[(*<>][^'"$`\\{}]*)$/.exec(text) ?? [];
  return value && `a formula needs quotes of its own: "${key}='${value}'"`;
}

export function parseOverride(text: string, place: Place = overridePlace(text)): Override {
  return blaming(place, () => {
    try {
      return new Parser(text, HINT).override(place);
    } catch (error) {
      const advice = formulaHint(text);
      if (!advice || !(error instanceof InputError)) throw error;
      const hint = [error.details.hint, advice].filter(Boolean).join("\n  ");
      throw new InputError(error.reason, { ...error.details, hint });
    }
  });
}

/** The key with its package, as the defaults list knows it. */
export function targetOf({ key, package: target }: Override): string {
  return target === undefined ? key : `${key}@${target}`;
}

export function isHydraOverride({ key }: Override): boolean {
  return /^hydra[./]/.test(key);
}
