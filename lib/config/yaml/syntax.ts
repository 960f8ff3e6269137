/** YAML's syntax, with every scalar left as text. The only importer of the `yaml` package. */
import {
  Composer,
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

export type Syntax =
  & { readonly place: Place; readonly anchor?: string; readonly tag?: string }
  & (
    | { readonly kind: "scalar"; readonly text: string; readonly plain: boolean }
    | { readonly kind: "alias"; readonly name: string }
    | { readonly kind: "list"; readonly items: readonly Syntax[] }
    | { readonly kind: "mapping"; readonly pairs: readonly (readonly [Syntax, Syntax])[] }
  );

/** Beside the open collections, the parser's stack holds the document and the current scalar. */
const STACK_EXTRAS = 2;

function hintFor(line: string): string | undefined {
  if (/^ *\t/.test(line)) return "YAML is indented with spaces, not tabs";
  if (/[[,] *\$\{|\{.*: *\$\{/.test(line)) return "quote an interpolation inside [...] or {...}";
  return undefined;
}

export function parseSyntax(text: string, file: string): Syntax {
  const lines = new LineCounter(), parser = new Parser(lines.addNewLine);
  const placeAt = (offset: number): Place => {
    const { line, col } = lines.linePos(offset);
    return { file, line, column: col };
  };

  function* tokens(): ReturnType<Parser["end"]> {
    lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(text)) {
      yield* parser.next(lexeme);
      checkNesting(parser.stack.length - STACK_EXTRAS);
    }
    yield* parser.end();
  }

  function convert(node: ParsedNode | null, around: Place): Syntax {
    if (!node) return { kind: "scalar", text: "", plain: true, place: around };
    const place = placeAt(node.range[0]);
    if (isAlias(node)) return { kind: "alias", name: node.source, place };
    const { anchor, tag } = node;
    if (isScalar(node)) {
      return {
        kind: "scalar",
        text: node.source,
        plain: node.type === "PLAIN",
        place,
        anchor,
        tag,
      };
    }
    if (!isMap(node)) {
      return {
        kind: "list",
        items: node.items.map((item) => convert(item, place)),
        place,
        anchor,
        tag,
      };
    }
    const pairs = node.items.map(({ key, value }) =>
      [convert(key, place), convert(value, place)] as const
    );
    return { kind: "mapping", pairs, place, anchor, tag };
  }

  try {
    const composer = new Composer({
      schema: "failsafe",
      uniqueKeys: false,
      resolveKnownTags: false,
    });
    const [document, another] = composer.compose(tokens(), true, text.length);
    const [fault] = document.errors;
    if (fault) {
      const place = placeAt(fault.pos[0]);
      const hint = hintFor(text.split("\n")[place.line! - 1] ?? "");
      throw new InputError(`invalid YAML: ${fault.message}`, { place, hint });
    }
    if (another) {
      throw new InputError("a config is one YAML document", { place: placeAt(another.range[0]) });
    }
    return convert(document.contents, placeAt(0));
  } catch (error) {
    throw located(error, placeAt(parser.offset));
  }
}
