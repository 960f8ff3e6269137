/** Python's expressions as a tree, for the `eval` resolver and for formulas. It runs nothing. */
import { InputError } from "../../errors.ts";
import { parseFloatText, parseInteger } from "./element.ts";
import { Scanner } from "./scanner.ts";

/** An operator, and the operand on its right. */
export interface Link {
  readonly operator: string;
  readonly offset: number;
  readonly operand: Expression;
}

/** An argument of a call, which has a `name` where it is written `name=value`. */
export interface Argument {
  readonly name?: string;
  readonly offset: number;
  readonly value: Expression;
}

interface Shapes {
  number: { value: number | bigint };
  name: { name: string };
  list: { items: readonly Expression[] };
  call: { name: string; args: readonly Argument[] };
  unary: { operator: "-" | "+" | "not"; operand: Expression };
  /** Operators of one precedence, which apply from the left. */
  arithmetic: { first: Expression; links: readonly Link[] };
  comparison: { first: Expression; links: readonly Link[] };
  logic: { first: Expression; links: readonly Link[] };
  conditional: { condition: Expression; yes: Expression; no: Expression };
}

/** `offset` counts the characters of the text that come before it. */
export type Expression<Kind extends keyof Shapes = keyof Shapes> = {
  [K in Kind]: { readonly kind: K; readonly offset: number } & Readonly<Shapes[K]>;
}[Kind];

type Chain = "arithmetic" | "comparison" | "logic";

/** The operators that chain, from the loosest to the tightest. */
const OR = /or\b/y;
const AND = /and\b/y;
const COMPARISON = /[=!<>]=|[<>]/y;
const SUM = /[+-]/y;
const PRODUCT = /\/\/|[*/%]/y;

const NUMBER = /(?:\d(?:_?\d)*(?:\.(?:\d(?:_?\d)*)?)?|\.\d(?:_?\d)*)(?:e[+-]?\d+)?/iy;
const NAME = /(?!(?:if|else|and|or|not)\b)[\p{L}_][\p{L}\p{N}_.]*/uy;
/** Any other name, such as a column's with a space in it, is written between backticks. */
const QUOTED_NAME = /`[^`]+`/y;
const ARGUMENT_NAME = /[a-z_]\w*(?= *=(?!=))/iy;

class Parser extends Scanner {
  whole(): Expression {
    try {
      const expression = this.#conditional();
      this.expectEnd();
      return expression;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.reason, { ...error.details, offset: this.#offset() });
    }
  }

  /** Where the next token starts. */
  #offset(): number {
    this.skipSpace();
    return this.at;
  }

  #token(pattern: RegExp): string | undefined {
    this.skipSpace();
    return this.match(pattern);
  }

  #conditional(): Expression {
    const conjunction = (): Expression => this.#chain("logic", AND, () => this.#negation());
    const yes = this.#chain("logic", OR, conjunction);
    if (!this.#token(/if\b/y)) return yes;
    return this.nested(() => {
      const condition = this.#conditional();
      const no = this.#token(/else\b/y) ? this.#conditional() : this.fail('"else"');
      return { kind: "conditional", offset: yes.offset, condition, yes, no };
    });
  }

  #chain(kind: Chain, operators: RegExp, operand: () => Expression): Expression {
    const first = operand();
    const links: Link[] = [];
    for (;;) {
      const offset = this.#offset();
      const operator = this.match(operators);
      if (!operator) return links.length ? { kind, offset: first.offset, first, links } : first;
      links.push({ operator, offset, operand: operand() });
    }
  }

  #negation(): Expression {
    const offset = this.#offset();
    if (this.match(/not\b/y)) {
      const operand = this.nested(() => this.#negation());
      return { kind: "unary", offset, operator: "not", operand };
    }
    const product = (): Expression => this.#chain("arithmetic", PRODUCT, () => this.#signed());
    return this.#chain("comparison", COMPARISON, () => this.#chain("arithmetic", SUM, product));
  }

  #signed(): Expression {
    const offset = this.#offset();
    const operator = this.match(SUM) as "+" | "-" | undefined;
    if (operator) {
      return { kind: "unary", offset, operator, operand: this.nested(() => this.#signed()) };
    }
    const first = this.#atom();
    const operatorOffset = this.#offset();
    if (!this.take("**")) return first;
    const operand = this.nested(() => this.#signed());
    const links = [{ operator: "**", offset: operatorOffset, operand }];
    return { kind: "arithmetic", offset, first, links };
  }

  #argument(): Argument {
    const offset = this.#offset();
    const name = this.match(ARGUMENT_NAME);
    if (name) this.expect("=");
    return { name, offset, value: this.#conditional() };
  }

  #atom(): Expression {
    const offset = this.#offset();
    if (this.take("[")) {
      return { kind: "list", offset, items: this.sequence("]", () => this.#conditional()) };
    }
    if (this.take("(")) {
      const inner = this.nested(() => this.#conditional());
      this.expect(")");
      return inner;
    }
    const digits = this.match(NUMBER);
    if (digits) {
      const value = /[.e]/i.test(digits) ? parseFloatText(digits) : parseInteger(digits);
      return { kind: "number", offset, value };
    }
    const quoted = this.match(QUOTED_NAME);
    if (quoted) return { kind: "name", offset, name: quoted.slice(1, -1) };
    const name = this.match(NAME) ?? this.fail("a number or a name");
    if (!this.take("(")) return { kind: "name", offset, name };
    return { kind: "call", offset, name, args: this.sequence(")", () => this.#argument()) };
  }
}

/** The tree of `text`. An error has the `offset` of the fault, and carries `hint`. */
export function parseExpression(text: string, hint?: string): Expression {
  return new Parser(text.replace(/\s/g, " "), hint).whole();
}

/** The expressions directly inside `expression`, in the order in which they are written. */
export function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "number":
    case "name":
      return [];
    case "list":
      return expression.items;
    case "call":
      return expression.args.map(({ value }) => value);
    case "unary":
      return [expression.operand];
    case "conditional":
      return [expression.yes, expression.condition, expression.no];
    default:
      return [expression.first, ...expression.links.map(({ operand }) => operand)];
  }
}

/** `expression` and all that is inside it. */
export function allOf(expression: Expression): Expression[] {
  return [expression, ...partsOf(expression).flatMap(allOf)];
}
