/** OmegaConf's interpolation grammar. */
import type { Node } from "../node.ts";
import { located } from "../fault.ts";
import type { Key } from "../value.ts";
import { append, ElementScanner, typeWord } from "./element.ts";

/** Text with interpolations in it. */
export type Parts = readonly (string | Expression)[];

export type Expression =
  | { readonly kind: "constant"; readonly value: Key | null }
  | { readonly kind: "text"; readonly parts: Parts }
  | { readonly kind: "list"; readonly items: Expression[] }
  | { readonly kind: "mapping"; readonly entries: Map<Key, Expression> }
  | { readonly kind: "reference"; readonly key: Parts }
  | { readonly kind: "call"; readonly name: Parts; readonly args: readonly Expression[] };

/** A lone interpolation keeps its type; anything else is text. */
function join(parts: Parts): Expression {
  return parts.length === 1 && typeof parts[0] !== "string" ? parts[0] : { kind: "text", parts };
}

class Parser extends ElementScanner<Expression> {
  template(): Expression {
    return join(this.#text());
  }

  soleElement(): Expression {
    const element = this.#element();
    this.expectEnd();
    return element;
  }

  /** Text up to the end, or up to and including the quotation mark `close`. */
  #text(close?: string): Parts {
    const parts: (string | Expression)[] = [];
    while (this.at < this.text.length) {
      const slashes = this.match(/\\*/y)!.length;
      const closes = close !== undefined && this.sees(close);
      const opens = this.sees("${");
      // Backslashes are escapes only before an interpolation or the closing mark.
      append(parts, "\\".repeat(closes || opens ? slashes >> 1 : slashes));
      if (slashes % 2 === 0 && opens) parts.push(this.#interpolation());
      else if (slashes % 2 === 0 && closes) {
        this.at++;
        return parts;
      } else append(parts, this.match(/[^][^\\$'"]*/y) ?? "");
    }
    return close ? this.fail(`the closing ${close}`) : parts;
  }

  #interpolation(): Expression {
    return this.nested((): Expression => {
      this.at += 2;
      this.skipSpace();
      const key: (string | Expression)[] = [];
      append(key, this.match(/\.*/y)!);
      for (let first = true;; first = false) {
        const opener = this.match(first ? /\[?/y : /[.[]/y);
        if (opener === undefined) break;
        append(key, opener);
        const name = this.sees("${") ? this.#interpolation() : this.match(/[^\\{}()[\]:. \t'"]+/y);
        append(key, name ?? this.fail("a key"));
        if (opener === "[") append(key, this.match(/\]/y) ?? this.fail('"]"'));
      }
      if (this.take(":")) return { kind: "call", name: key, args: this.#elements("}") };
      this.expect("}");
      return { kind: "reference", key };
    });
  }

  #elements(close: string): Expression[] {
    return this.sequence(close, () => this.#element(true));
  }

  #element(mayBeEmpty = false): Expression {
    if (this.take("[")) return { kind: "list", items: this.#elements("]") };
    if (this.take("{")) return { kind: "mapping", entries: this.mapping(() => this.#element()) };
    for (const mark of `'"`) if (this.take(mark)) return { kind: "text", parts: this.#text(mark) };
    const parts = this.word();
    if (parts.length === 0 && !mayBeEmpty) this.fail("a value");
    const [first] = parts;
    return parts.length === 1 && typeof first === "string"
      ? { kind: "constant", value: typeWord(first) }
      : join(parts);
  }

  protected override wordPart(isFirst: boolean): Expression | string | undefined {
    if (this.sees("${")) return this.#interpolation();
    // hya's manual writes `file_{1..5}.txt` without quotes.
    return this.match(isFirst ? /~/y : /~|\{[^{}$]*\}/y);
  }
}

const HINT = "quote an argument that holds punctuation, and write \\${ for a literal ${";

/** Parses a string value that holds `${`. */
export function parseTemplate(text: string): Expression {
  return new Parser(text, HINT).template();
}

/** Parses a text as one resolver argument. */
export function parseElement(text: string): Expression {
  return new Parser(text, HINT).soleElement();
}

/** Refuses a tree that holds a malformed interpolation, even one that is never read. */
export function checkTemplates(tree: Node): void {
  for (const node of tree.walk()) {
    try {
      if (node.template) parseTemplate(node.template);
    } catch (error) {
      throw located(error, node.place, node.path());
    }
  }
}
