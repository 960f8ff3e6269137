/** YAML's syntax, with every scalar left as text. The only importer of the `yaml` package. */
import {
  Composer,
  type Document,
  isAlias,
  isMap,
  isScalar,
  Lexer,
  LineCounter,
  type ParsedNode,
  Parser,
} from "yaml";
import { InputError, type Place } from "../../errors.ts";
import { located } from "../fault.ts";
import { checkNesting } from "../limits.ts";
import { rememberSource } from "./columns.ts";

export type Syntax =
  & { readonly place: Place; readonly anchor?: string; readonly tag?: string }
  & (
    | { readonly kind: "scalar"; readonly text: string; readonly plain: boolean }
    | { readonly kind: "alias"; readonly name: string }
    | { readonly kind: "list"; readonly items: readonly Syntax[] }
    | { readonly kind: "mapping"; readonly pairs: readonly (readonly [Syntax, Syntax])[] }
  );

interface Parsed {
  readonly text: string;
  readonly documents: Document.Parsed[];
  readonly placeAt: (offset: number) => Place;
}

/** Beside the open collections, the parser's stack holds the document and the current scalar. */
const STACK_EXTRAS = 2;

/**
 * A lexer that, like PyYAML's, lets brackets and quotes continue at any indentation. The package
 * has no option for that, so the least indentation is dropped while its two methods for them run.
 */
function lenientLexer(): Lexer {
  type Method = () => Generator<string, unknown>;
  const lexer = new Lexer();
  const inside = lexer as unknown as Record<"parseFlowCollection" | "parseQuotedScalar", Method> & {
    indentNext: number;
  };
  for (const name of ["parseFlowCollection", "parseQuotedScalar"] as const) {
    const strict = inside[name].bind(lexer);
    inside[name] = function* () {
      const { indentNext } = inside;
      inside.indentNext = 0;
      const next = yield* strict();
      inside.indentNext = indentNext;
      return next;
    };
  }
  return lexer;
}

function parse(text: string, file: string, lexer: Lexer): Parsed {
  const lines = new LineCounter();
  const parser = new Parser(lines.addNewLine);
  const placeAt = (offset: number): Place => {
    const { line, col } = lines.linePos(offset);
    return { file, line, column: col };
  };
  function* tokens(): ReturnType<Parser["end"]> {
    lines.addNewLine(0);
    for (const lexeme of lexer.lex(text)) {
      for (const token of parser.next(lexeme)) {
        yield token;
        if (token.type === "error") return;
      }
      checkNesting(parser.stack.length - STACK_EXTRAS);
    }
    yield* parser.end();
  }
  const composer = new Composer({ schema: "failsafe", uniqueKeys: false, resolveKnownTags: false });
  try {
    const [first, second] = composer.compose(tokens(), true, text.length);
    return { documents: second ? [first, second] : [first], placeAt, text };
  } catch (error) {
    throw located(error, placeAt(parser.offset));
  }
}

/** Web pages and word processors put in spaces that look like YAML's, and that it takes for text. */
const ODD_SPACE = /(?:^ *-?|:)[^\S \t\r\n]/;
const ODD_SPACE_HINT = "a no-break or wide space stands where YAML needs a plain one; retype it";

/** Such a key is valid YAML, but would silently land in the wrong mapping, or lose its value. */
function checkKey(key: Syntax): Syntax {
  if (key.kind !== "scalar" || !key.plain || !ODD_SPACE.test(key.text)) return key;
  throw new InputError("the key has a character that only looks like a space", {
    place: key.place,
    hint: ODD_SPACE_HINT,
  });
}

function convert(node: ParsedNode | null, around: Place, parsed: Parsed): Syntax {
  if (!node) return { kind: "scalar", text: "", plain: true, place: around };
  const place = parsed.placeAt(node.range[0]);
  if (isAlias(node)) return { kind: "alias", name: node.source, place };
  const { anchor, tag } = node;
  if (isScalar(node)) {
    rememberSource(place, parsed.text.slice(node.range[0], node.range[1]));
    return { kind: "scalar", text: node.source, plain: node.type === "PLAIN", place, anchor, tag };
  }
  const child = (item: ParsedNode | null): Syntax => convert(item, place, parsed);
  if (!isMap(node)) return { kind: "list", items: node.items.map(child), place, anchor, tag };
  const pairs = node.items.map(({ key, value }) => [checkKey(child(key)), child(value)] as const);
  return { kind: "mapping", pairs, place, anchor, tag };
}

function hintFor(line: string): string | undefined {
  if (/^ *\t/.test(line)) return "YAML is indented with spaces, not tabs";
  if (ODD_SPACE.test(line)) return ODD_SPACE_HINT;
  if (/^\s*```/.test(line)) return "remove the ``` lines, which are Markdown's";
  if (/^[^$]*[[{]/.test(line) && line.includes("${")) {
    return "quote an interpolation inside [...] or {...}";
  }
  const [, key, value] = /^\s*(\w+)(?:\s*=\s*|:)([^\s:]+)\s*$/.exec(line) ?? [];
  return key && `write "${key}: ${value}", with a colon and a space`;
}

export function parseSyntax(text: string, file: string): Syntax {
  // The strict reading goes first, as it finds an unclosed bracket at once and not at the end.
  let parsed = parse(text, file, new Lexer());
  const [fault] = parsed.documents[0].errors;
  if (fault) {
    const place = parsed.placeAt(fault.pos[0]);
    if (/BAD_INDENT|MISSING_CHAR/.test(fault.code)) parsed = parse(text, file, lenientLexer());
    if (parsed.documents[0].errors.length) {
      const hint = hintFor(text.split("\n")[place.line! - 1] ?? "");
      throw new InputError(`invalid YAML: ${fault.message}`, { place, hint });
    }
  }
  const { documents: [document, another], placeAt } = parsed;
  if (another) {
    throw new InputError("a config is one YAML document", { place: placeAt(another.range[0]) });
  }
  return convert(document.contents, placeAt(0), parsed);
}
