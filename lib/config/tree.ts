import { didYouMean, InputError, type Place } from "../errors.ts";
import { type Environment, Evaluator } from "./evaluator.ts";
import { ignoringInputError } from "./fault.ts";
import { Budget } from "./limits.ts";
import { Node } from "./node.ts";
import { kindOf } from "./python/text.ts";
import type { Key } from "./value.ts";

/** Says whether a mapping may gain a key. */
export type MayAdd = (mapping: Node, key: Key) => boolean;

export const ALWAYS: MayAdd = () => true;

/** The config that is being composed, with OmegaConf's rules for merging and updating it. */
export class Tree {
  readonly root: Node;
  readonly #budget = new Budget("the composed config");

  constructor(place: Place | undefined, private readonly environment: Environment) {
    this.root = Node.of(new Map(), undefined, place);
  }

  /** An evaluator for the tree as it now is. */
  evaluator(): Evaluator {
    return new Evaluator(this.root, this.environment);
  }

  /** Puts a copy of `source` into a container, and remembers what it replaces. */
  put(container: Node, key: Key, source: Node): Node {
    const node = source.copy(container, this.#budget);
    const { content } = container;
    if (content instanceof Map) {
      node.replaced = content.get(key) ?? container.removed?.get(key);
      content.set(key, node);
    } else if (Array.isArray(content)) {
      node.replaced = content[Number(key)];
      content[Number(key)] = node;
    }
    return node;
  }

  remove(container: Node, segment: string, place: Place): void {
    const { content } = container;
    const key = container.keyFor(segment);
    if (Array.isArray(content)) {
      content.splice(Number(segment), 1);
      return;
    }
    const deletion = new Node(container, place);
    deletion.replaced = container.child(segment);
    container.removed ??= new Map();
    container.removed.set(key, deletion);
    if (content instanceof Map) content.delete(key);
  }

  /** Replaces an interpolation that stands for a container by a copy of it, which can be changed. */
  #detach(container: Node, key: Key, node: Node): Node {
    const target = node.template && ignoringInputError(() => this.evaluator().follow(node));
    return target && target.isContainer && !target.literal
      ? this.put(container, key, target)
      : node;
  }

  /** Merges a config in under the keys of `path`. */
  mergeAt(path: readonly string[], source: Node): void {
    const wrapped = path.reduceRight((inner, key) => {
      const outer = new Node(undefined, source.place);
      outer.content = new Map([[key, inner]]);
      return outer;
    }, source);
    this.merge(this.root, wrapped, ALWAYS);
  }

  /** Mappings merge key by key, a list replaces a list, and `???` never replaces anything. */
  merge(target: Node, source: Node, mayAdd: MayAdd): void {
    const into = target.content;
    const from = source.content;
    if (!(into instanceof Map && from instanceof Map)) throw mismatch(target, source);
    for (const [key, item] of from) {
      let present = into.get(key);
      if (!present) checkAddition(target, key, mayAdd);
      else if (item.isContainer || item.isMissing) present = this.#detach(target, key, present);
      if (!(present && item.isMissing)) this.#assign(target, key, present, item, mayAdd);
    }
  }

  #assign(
    container: Node,
    key: Key,
    present: Node | undefined,
    source: Node,
    mayAdd: MayAdd,
  ): void {
    const areLists = Array.isArray(present?.content) && Array.isArray(source.content);
    if (present?.isContainer && source.isContainer && !areLists) {
      this.merge(present, source, mayAdd);
    } else this.put(container, key, source);
  }

  /**
   * Sets the value at `path`. With `keep`, nothing on the way is lost: an interpolation gives way
   * to what it stands for, and a name to a mapping with that `_target_`.
   */
  update(path: readonly string[], source: Node, mayAdd: MayAdd, keep: boolean): void {
    if (path.length === 0) return this.merge(this.root, source, mayAdd);
    let container = this.root;
    for (const [i, segment] of path.entries()) {
      const key = container.keyFor(segment);
      let present = container.child(segment);
      if (!present) checkAddition(container, key, mayAdd);
      if (i === path.length - 1) return this.#assign(container, key, present, source, mayAdd);
      if (present && keep) present = this.#detach(container, key, present);
      const name = keep && typeof present?.content === "string" && !present.isMissing && present;
      container = present?.isContainer
        ? present
        : this.put(container, key, Node.of(new Map(), undefined, source.place));
      if (name) this.put(container, "_target_", name);
    }
  }
}

function mismatch(target: Node, source: Node): InputError {
  return new InputError(`cannot merge ${kindOf(source.content)} into ${kindOf(target.content)}`, {
    place: source.place,
    key: target.path(),
  });
}

function checkAddition(container: Node, key: Key, mayAdd: MayAdd): void {
  const { content } = container;
  if (Array.isArray(content)) {
    throw new InputError(`a list of ${content.length} has no item ${key}`, {
      key: container.path(),
    });
  }
  if (mayAdd(container, key)) return;
  throw new InputError("no such key in the config", {
    key: [...container.path(), String(key)],
    hint: didYouMean(String(key), container.keys()) ?? "to add it, put + before the override",
  });
}
