import type { KeyPath, Place } from "../errors.ts";
import { type Budget, checkNesting } from "./limits.ts";
import type { ConfigMap, Key, Value } from "./value.ts";

export type Scalar = Exclude<Value, Value[] | ConfigMap>;

/** The value that must be filled in before it is read. */
export const MISSING = "???";

/** A config value that knows where it was written and what it replaced. */
export class Node {
  content: Scalar | Node[] | Map<Key, Node> = null;
  /** The node that stood here before this one. */
  replaced?: Node;
  /** Deleted children: each entry has the deletion's place, and `replaced` is what went. */
  removed?: Map<Key, Node>;
  /** Set on a resolver's result, whose strings are plain text whatever they hold. */
  literal = false;
  /** How the value reads inside a string, where Python would show more than we keep. */
  spelling?: string;
  readonly depth: number;

  constructor(readonly parent: Node | undefined, readonly place: Place | undefined) {
    this.depth = parent ? parent.depth + 1 : 0;
    checkNesting(this.depth);
  }

  static of(value: Value, parent?: Node, place?: Place, literal = false): Node {
    const node = new Node(parent, place);
    node.literal = literal;
    return node.#fill(value, (item) => Node.of(item, node, place, literal));
  }

  #fill<T>(content: Scalar | T[] | Map<Key, T>, make: (item: T) => Node): Node {
    this.content = mapContent(content, make);
    return this;
  }

  copy(parent: Node | undefined, budget: Budget): Node {
    budget.spend(this.content);
    const node = new Node(parent, this.place);
    return node.#fill(this.content, (item) => item.copy(node, budget));
  }

  get isContainer(): boolean {
    return this.content instanceof Map || Array.isArray(this.content);
  }

  get isMissing(): boolean {
    return this.content === MISSING && !this.literal;
  }

  /** The text of this node, if it has to be resolved. */
  get template(): string | undefined {
    const { content } = this;
    return typeof content === "string" && !this.literal && content.includes("${")
      ? content
      : undefined;
  }

  /** The value as written, with its interpolations left in. */
  raw(budget?: Budget): Value {
    budget?.spend(this.content);
    return mapContent(this.content, (item) => item.raw(budget));
  }

  /** The key of this mapping that `segment` names: itself, or else the integer that it spells. */
  keyFor(segment: string | number): Key {
    const text = String(segment);
    if (!(this.content instanceof Map) || this.content.has(text)) return text;
    return /^-?\d+$/.test(text) && this.content.has(BigInt(text)) ? BigInt(text) : text;
  }

  child(segment: string | number): Node | undefined {
    const { content } = this;
    if (content instanceof Map) return content.get(this.keyFor(segment));
    return Array.isArray(content) && /^\d+$/.test(String(segment))
      ? content[Number(segment)]
      : undefined;
  }

  /** The node at `path`, without following interpolations. */
  at(path: KeyPath): Node | undefined {
    return path.reduce<Node | undefined>((node, segment) => node?.child(segment), this);
  }

  /** The children, each with the segment that leads to it. */
  children(): [string | number, Node][] {
    const { content } = this;
    if (content instanceof Map) return [...content].map(([key, node]) => [String(key), node]);
    return Array.isArray(content) ? [...content.entries()] : [];
  }

  /** The names of a mapping's keys. */
  keys(): string[] {
    return this.content instanceof Map ? [...this.content.keys()].map(String) : [];
  }

  /** This node and all below it. */
  *walk(): Generator<Node> {
    yield this;
    if (this.content instanceof Map || Array.isArray(this.content)) {
      for (const child of this.content.values()) yield* child.walk();
    }
  }

  path(): KeyPath {
    if (!this.parent) return [];
    const entry = this.parent.children().find(([, node]) => node === this);
    return entry ? [...this.parent.path(), entry[0]] : this.parent.path();
  }
}

/** Applies `change` to the items of a list or mapping. A scalar is returned as it is. */
export function mapContent<From, To>(
  content: Scalar | From[] | Map<Key, From>,
  change: (item: From) => To,
): Scalar | To[] | Map<Key, To> {
  if (Array.isArray(content)) return content.map((item) => change(item));
  if (!(content instanceof Map)) return content;
  const map = new Map<Key, To>();
  for (const [key, item] of content) map.set(key, change(item));
  return map;
}

/** Splits `a.b[0].c` into its segments. */
export function splitKey(key: string): string[] {
  return key === "" ? [] : key.replace(/^\[/, "").replaceAll("]", "").split(/[.[]/);
}
