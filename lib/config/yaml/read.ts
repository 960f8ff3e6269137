import { InputError } from "../../errors.ts";
import { located, quote } from "../fault.ts";
import { Budget, LIMITS } from "../limits.ts";
import { Node } from "../node.ts";
import { kindOf } from "../python/text.ts";
import type { Key, Value } from "../value.ts";
import { typeScalar } from "./scalar.ts";
import { parseSyntax, type Syntax } from "./syntax.ts";

type Typing = (text: string) => Key | null;

const CORE = "tag:yaml.org,2002:";
const PATH_TAG = /^python\/object\/apply:pathlib\.(Posix|Windows)?Path$/;

function tagged(text: string, tag: string): Key | null {
  if (tag === "str") return text;
  const value = typeScalar(text);
  if (tag === "null") return null;
  if (tag === "int" && typeof value === "bigint") return value;
  if (tag === "bool" && typeof value === "boolean") return value;
  if (tag === "float" && typeof value === "number") return value;
  if (tag === "float" && /^[-+]?\.?\d/.test(text) && !Number.isNaN(+text)) return +text;
  throw new InputError(`cannot read ${quote(text)} with the tag ${tag}`);
}

/** Turns syntax into nodes: types the scalars, and expands aliases and merge keys. */
class Builder {
  /** An anchor maps to undefined while its own value is being built. */
  readonly #anchors = new Map<string, Node | undefined>();
  readonly #budget = new Budget("alias expansion", LIMITS.aliasedValues);

  constructor(private readonly typing: Typing) {}

  build(syntax: Syntax, parent?: Node): Node {
    try {
      if (syntax.kind === "alias") return this.#aliased(syntax.name).copy(parent, this.#budget);
      const node = new Node(parent, syntax.place);
      if (syntax.anchor) this.#anchors.set(syntax.anchor, undefined);
      node.content = this.#content(syntax, node);
      if (syntax.anchor) this.#anchors.set(syntax.anchor, node);
      return node;
    } catch (error) {
      throw located(error, syntax.place);
    }
  }

  #aliased(name: string): Node {
    const node = this.#anchors.get(name);
    if (node) return node;
    throw new InputError(
      this.#anchors.has(name)
        ? `the alias *${name} is inside its own anchor, which is a cycle`
        : `the alias *${name} has no anchor before it`,
    );
  }

  #content(syntax: Exclude<Syntax, { kind: "alias" }>, node: Node): Node["content"] {
    const tag = syntax.tag === "!" ? undefined : syntax.tag?.replace(CORE, "");
    if (syntax.kind === "scalar") {
      if (tag) return tagged(syntax.text, tag);
      return syntax.plain ? this.typing(syntax.text) : syntax.text;
    }
    if (syntax.kind === "mapping" && (!tag || tag === "map")) {
      return this.#mapping(syntax.pairs, node);
    }
    if (syntax.kind === "list") {
      const items = syntax.items.map((item) => this.build(item, node));
      if (!tag || tag === "seq") return items;
      if (PATH_TAG.test(tag)) return items.map((item) => item.content).join("/").replace("//", "/");
    }
    throw new InputError(`unsupported tag ${tag}`, { hint: "a config holds data, never code" });
  }

  #mapping(pairs: readonly (readonly [Syntax, Syntax])[], node: Node): Map<Key, Node> {
    const merged = new Map<Key, Node>();
    const own = new Map<Key, Node>();
    for (const [name, value] of pairs) {
      const { place } = name;
      if (name.kind === "scalar" && name.plain && name.text === "<<") {
        const source = this.build(value, node);
        // Of several merged mappings the first wins, so it goes in last.
        const sources = Array.isArray(source.content) ? source.content.toReversed() : [source];
        for (const { content } of sources) {
          if (!(content instanceof Map)) throw new InputError("<< merges only mappings", { place });
          for (const [key, item] of content) merged.set(key, item.copy(node, this.#budget));
        }
        continue;
      }
      const key = this.build(name, node).content;
      if (typeof key === "object") {
        throw new InputError(`a key cannot be ${kindOf(key)}`, { place });
      }
      if (typeof key === "string" && own.has(key)) {
        const hint = `it is also on line ${own.get(key)!.place?.line}`;
        throw new InputError(`duplicate key ${quote(key)}`, { place, hint });
      }
      own.set(key, this.build(value, node));
    }
    return merged.size ? new Map([...merged, ...own]) : own;
  }
}

export function readYaml(text: string, file: string, typing: Typing = typeScalar): Node {
  return new Builder(typing).build(parseSyntax(text, file));
}

/** Reads YAML as OmegaConf types it. Interpolations stay text. */
export function parseYaml(text: string, file = "YAML"): Value {
  return readYaml(text, file).raw();
}

/** Reads what `toJson` writes, keeping key order, integers of any size, and 1.0 apart from 1. */
export function parseJson(text: string, file = "JSON"): Value {
  return readYaml(text, file, (word) => {
    const value = /^(NaN|-?Infinity)$/.test(word) ? Number(word) : typeScalar(word);
    if (typeof value === "string") throw new InputError(`invalid JSON: ${quote(word)}`);
    return value;
  }).raw();
}
