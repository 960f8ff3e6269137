import { didYouMean, formatKey, InputError } from "../errors.ts";
import { located } from "./fault.ts";
import { type Expression, parseTemplate, type Parts } from "./grammar/interpolation.ts";
import { Budget, checkNesting, checkTextLength, LIMITS, overLimit } from "./limits.ts";
import { mapContent, Node, splitKey } from "./node.ts";
import { kindOf, str } from "./python/text.ts";
import { ConfigArray, type Key, type Value } from "./value.ts";

/** One use of a resolver, written in the node `at`. */
export interface Call {
  readonly args: readonly Result[];
  readonly at: Node;
  readonly evaluator: Evaluator;
}

/** What every job of one command shares. */
export interface Environment {
  /** Runs the resolver that `${name:arguments}` names. */
  readonly resolvers: { call(name: string, call: Call): Result };
  readonly now: Date;
  readonly warn: (message: string) => void;
}

/** An expression gives a node where it refers to one, so that what lies below is read only on demand. */
export type Result = Node | Value;

/** A resolver's call takes about as long as making this many values. */
const VALUES_A_CALL = 20;

/** Resolves the interpolations of one tree, each at most once. */
export class Evaluator {
  readonly #targets = new Map<Node, Node>();
  readonly #computed = new Map<Node, () => Value>();
  /** The interpolations being followed, outermost first. */
  readonly #following = new Set<Node>();
  /** The containers being resolved. */
  readonly #entered = new Set<Node>();
  #budget = new Budget("interpolation expansion");

  constructor(readonly root: Node, readonly environment: Environment) {}

  /** Makes `compute` the source of a node's value. */
  define(node: Node, compute: () => Value): void {
    this.#computed.set(node, compute);
  }

  /** The value of a node with everything in it resolved, within a fresh expansion limit. */
  resolve(node: Node): Value {
    this.#budget = new Budget("interpolation expansion");
    return this.value(node);
  }

  value(result: Result): Value {
    if (!(result instanceof Node)) return result;
    const node = this.follow(result);
    try {
      this.#budget.spend(node.content);
      if (node.isMissing) throw missingValue(node);
      if (node.content instanceof ConfigArray) this.#charge(node.content.items);
      return node.isContainer ? this.#containerValue(node) : node.content as Value;
    } catch (error) {
      throw located(error, result.place, result.path());
    }
  }

  #containerValue(node: Node): Value {
    if (this.#entered.has(node)) throw selfContaining();
    checkNesting(this.#entered.size);
    this.#entered.add(node);
    try {
      return mapContent(node.content, (item) => this.value(item));
    } finally {
      this.#entered.delete(node);
    }
  }

  isFollowing(node: Node): boolean {
    return this.#following.has(node);
  }

  /** The node that an interpolation stands for. Any other node stands for itself. */
  follow(node: Node): Node {
    const { template } = node;
    const compute = this.#computed.get(node);
    if (template === undefined && !compute) return node;
    const known = this.#targets.get(node);
    if (known) return known;
    this.#checkChain(node);
    this.#following.add(node);
    try {
      const result = compute ? compute() : this.evaluate(parseTemplate(template!), node);
      const target = this.#nodeOf(result, node);
      this.#targets.set(node, target);
      return target;
    } catch (error) {
      // Each level of a chain may nest calls, so the two limits together can outgrow the stack.
      const fault = error instanceof RangeError
        ? new InputError("interpolations nest too deeply")
        : error;
      throw located(fault, node.place, node.path());
    } finally {
      this.#following.delete(node);
    }
  }

  #checkChain(node: Node): void {
    if (this.#following.has(node)) {
      const chain = [...this.#following, node];
      const keys = chain.slice(chain.indexOf(node)).map((link) => formatKey(link.path()));
      throw new InputError(`interpolation cycle: ${keys.join(" -> ")}`);
    }
    if (this.#following.size >= LIMITS.interpolationChain) {
      throw overLimit("the chain of interpolations", LIMITS.interpolationChain, "links");
    }
  }

  #charge(value: Value): Value {
    this.#budget.spend(value);
    if (value instanceof Map || Array.isArray(value)) value.forEach((item) => this.#charge(item));
    return value;
  }

  /**
   * The node that `key` names, seen from the node `from`; each leading dot goes one level up.
   * Where there is none, `absent` is told the last node reached and the segment that it lacks.
   */
  select(
    key: string,
    from: Node,
    absent?: (last: Node, segment: string) => void,
  ): Node | undefined {
    const dots = /^\.*/.exec(key)![0].length;
    let node: Node | undefined = dots ? from : this.root;
    for (let i = 0; i < dots; i++) node = node?.parent;
    if (!node) throw new InputError(`"${key}" goes above the top of the config`);
    for (const segment of splitKey(key.slice(dots))) {
      const child: Node | undefined = node.child(segment);
      if (!child) {
        absent?.(node, segment);
        return undefined;
      }
      node = this.follow(child);
    }
    return node;
  }

  /** The node that `key` names, which must be there and filled in. */
  require(key: string, from: Node): Node {
    const node = this.select(key, from, (last, segment) => {
      if (last.isMissing) throw missingValue(last);
      throw new InputError(`interpolation key "${key}" not found`, {
        hint: didYouMean(segment, last.keys()),
      });
    })!;
    if (node.isMissing) throw missingValue(node);
    return node;
  }

  /** A result with the interpolations inside it left as they are. */
  raw(result: Result): Value {
    return result instanceof Node ? result.raw(this.#budget) : result;
  }

  /** A result inside a string. As in OmegaConf, a container is shown as it was written. */
  text(result: Result): string {
    const spelling = result instanceof Node ? result.spelling : undefined;
    const text = spelling || str(this.raw(result));
    this.#charge(text);
    return text;
  }

  /** Evaluates an expression that is written in the node `at`. */
  evaluate(expression: Expression, at: Node): Result {
    switch (expression.kind) {
      case "constant":
        return expression.value;
      case "text":
        return this.#join(expression.parts, at, (result) => this.text(result));
      case "list":
        return this.#container(expression.items, at);
      case "mapping":
        return this.#container(expression.entries, at);
      case "reference":
        return this.#referred(this.#join(expression.key, at, keyText), at);
      case "call": {
        this.#budget.spendValues(VALUES_A_CALL);
        const name = this.#join(expression.name, at, keyText);
        const args = expression.args.map((argument) => this.evaluate(argument, at));
        return this.environment.resolvers.call(name, { args, at, evaluator: this });
      }
    }
  }

  #nodeOf(result: Result, at: Node): Node {
    return result instanceof Node ? result : Node.of(this.#charge(result), at, at.place, true);
  }

  #container(items: Expression[] | Map<Key, Expression>, at: Node): Node {
    const node = this.#nodeOf(null, at);
    node.content = mapContent(items, (item) => this.#nodeOf(this.evaluate(item, at), at));
    return node;
  }

  #referred(key: string, at: Node): Node {
    const target = this.require(key, at);
    for (let around = at.parent; around; around = around.parent) {
      if (around === target) throw selfContaining();
    }
    return target;
  }

  #join(parts: Parts, at: Node, spell: (result: Result) => string): string {
    let text = "";
    for (const part of parts) {
      text += typeof part === "string" ? part : spell(this.evaluate(part, at));
      checkTextLength(text.length);
    }
    return text;
  }
}

function keyText(result: Result): string {
  const content = result instanceof Node ? result.content : result;
  if (typeof content === "string") return content;
  throw new InputError(`an interpolation inside a key must give a string, not ${kindOf(content)}`);
}

function selfContaining(): InputError {
  return new InputError("interpolation cycle: the value refers to a container that holds it");
}

function missingValue(node: Node): InputError {
  const key = node.path();
  return new InputError("missing mandatory value (???)", {
    place: node.place,
    key,
    hint: `set it with ${key.join(".")}=VALUE`,
  });
}
