/** `eval`: the arithmetic of Python's expressions, and nothing else of Python. */
import { InputError } from "../../errors.ts";
import { parseFloatText, parseInteger } from "../grammar/element.ts";
import { Scanner } from "../grammar/scanner.ts";
import * as op from "../python/arithmetic.ts";
import * as math from "../python/math.ts";
import { exp } from "../python/real.ts";
import type { Value } from "../value.ts";

/** A parsed expression. It is computed on demand, as the branch not taken may divide by zero. */
type Formula = () => Value;
type Operators<T> = Readonly<Record<string, (a: Value, b: Value) => T>>;

const COMPARISONS: Operators<boolean> = {
  "==": op.equal,
  "!=": (a, b) => !op.equal(a, b),
  "<=": (a, b) => op.less(a, b) || op.equal(a, b),
  ">=": (a, b) => op.less(b, a) || op.equal(a, b),
  "<": op.less,
  ">": (a, b) => op.less(b, a),
};
const SUMS: Operators<Value> = { "+": op.add, "-": op.subtract };
const PRODUCTS: Operators<Value> = {
  "*": op.multiply,
  "//": op.floorDivide,
  "/": op.divide,
  "%": op.modulo,
};

const CONSTANTS = new Map<string, Value>([
  ["True", true],
  ["False", false],
  ["pi", Math.PI],
  ["tau", 2 * Math.PI],
  ["e", Math.E],
  ["inf", Infinity],
]);

type MathFunction = readonly [least: number, most: number, compute: (args: Value[]) => Value];

function ofOne(compute: (value: Value) => Value): MathFunction {
  return [1, 1, ([value]) => compute(value)];
}

function toWhole(direction: (x: number) => number): MathFunction {
  return ofOne((x) => op.integer(typeof x === "number" ? direction(x) : x));
}

function absolute(x: Value): Value {
  if (typeof x === "number") return Math.abs(x);
  return op.less(x, 0n) ? op.negate(x) : op.numeric(x);
}

const FUNCTIONS = new Map<string, MathFunction>([
  ["abs", ofOne(absolute)],
  ["int", ofOne(op.integer)],
  ["float", ofOne(op.float)],
  ["ceil", toWhole(Math.ceil)],
  ["floor", toWhole(Math.floor)],
  ["round", [1, 2, ([x, places]) => math.round(x, places)]],
  ["min", [1, Infinity, math.min]],
  ["max", [1, Infinity, math.max]],
  ["sum", ofOne((items) => op.itemsOf(items).reduce(op.add, 0n))],
  ["len", ofOne((items) => BigInt(op.itemsOf(items).length))],
  ["pow", [2, 2, ([x, y]) => op.power(x, y)]],
  ["sqrt", ofOne(math.realFunction(Math.sqrt))],
  ["exp", ofOne(math.realFunction(exp))],
  ["log", [1, 2, ([x, base]) => math.log(x, base)]],
  ["log2", ofOne(math.realFunction(Math.log2))],
  ["log10", ofOne(math.log10)],
  ["sin", ofOne(math.realFunction(Math.sin))],
  ["cos", ofOne(math.realFunction(Math.cos))],
  ["tan", ofOne(math.realFunction(Math.tan))],
]);

const NUMBER = /(?:\d(?:_?\d)*(?:\.(?:\d(?:_?\d)*)?)?|\.\d(?:_?\d)*)(?:e[+-]?\d+)?/iy;

function isTrue(value: Value): boolean {
  return Array.isArray(value) ? value.length > 0 : !op.equal(value, 0n);
}

class Parser extends Scanner {
  formula(): Formula {
    const formula = this.#conditional();
    this.expectEnd();
    return formula;
  }

  #keyword(word: string): boolean {
    return this.match(new RegExp(`[ \\t]*${word}\\b`, "y")) !== undefined;
  }

  #conditional(): Formula {
    const whenTrue = this.#logical("or", () => this.#logical("and", () => this.#negation()));
    if (!this.#keyword("if")) return whenTrue;
    return this.nested(() => {
      const condition = this.#conditional();
      const whenFalse = this.#keyword("else") ? this.#conditional() : this.fail('"else"');
      return () => isTrue(condition()) ? whenTrue() : whenFalse();
    });
  }

  #logical(word: "and" | "or", operand: () => Formula): Formula {
    const first = operand();
    const rest: Formula[] = [];
    while (this.#keyword(word)) rest.push(operand());
    // The first true operand settles an `or`, and the first false one an `and`.
    const settles = (value: Value): boolean => isTrue(value) === (word === "or");
    return () => rest.reduce((value, next) => settles(value) ? value : next(), first());
  }

  #negation(): Formula {
    if (!this.#keyword("not")) return this.#comparison();
    const operand = this.nested(() => this.#negation());
    return () => !isTrue(operand());
  }

  /** The operators and operands that follow a first operand. */
  #chain<T>(operators: Operators<T>, operand: () => Formula): [Operators<T>[string], Formula][] {
    const links: [Operators<T>[string], Formula][] = [];
    for (;;) {
      const symbol = Object.keys(operators).find((candidate) => this.take(candidate));
      if (!symbol) return links;
      links.push([operators[symbol], operand()]);
    }
  }

  #comparison(): Formula {
    const sum = (): Formula => this.#fold(SUMS, () => this.#fold(PRODUCTS, () => this.#signed()));
    const first = sum();
    const links = this.#chain(COMPARISONS, sum);
    if (links.length === 0) return first;
    return () => {
      let left = first();
      for (const [holds, operand] of links) {
        const right = operand();
        if (!holds(left, right)) return false;
        left = right;
      }
      return true;
    };
  }

  #fold(operators: Operators<Value>, operand: () => Formula): Formula {
    const first = operand();
    const links = this.#chain(operators, operand);
    return () =>
      links.reduce((left, [apply, right]) => apply(op.numeric(left), op.numeric(right())), first());
  }

  #sign(): ((value: Value) => Value) | undefined {
    if (this.take("-")) return op.negate;
    return this.take("+") ? op.numeric : undefined;
  }

  #signed(): Formula {
    const sign = this.#sign();
    if (sign) {
      const operand = this.nested(() => this.#signed());
      return () => sign(operand());
    }
    const base = this.#atom();
    if (!this.take("**")) return base;
    const exponent = this.nested(() => this.#signed());
    return () => op.power(base(), exponent());
  }

  #list(close: string): () => Value[] {
    const items = this.sequence(close, () => this.#conditional());
    return () => items.map((item) => item());
  }

  #atom(): Formula {
    if (this.take("[")) return this.#list("]");
    if (this.take("(")) {
      const inner = this.nested(() => this.#conditional());
      this.expect(")");
      return inner;
    }
    this.skipSpace();
    const number = this.match(NUMBER);
    if (number) return () => /[.e]/i.test(number) ? parseFloatText(number) : parseInteger(number);
    const written = this.match(/[a-z_][\w.]*/iy) ?? this.fail("a number");
    const name = written.replace(/^math\./, "");
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return () => constant;
    const known = FUNCTIONS.get(name);
    if (!known) throw new InputError(`unknown name "${written}"`, { hint: HINT });
    this.expect("(");
    const [least, most, compute] = known;
    const list = this.#list(")");
    return () => {
      const args = list();
      if (args.length >= least && args.length <= most) return compute(args);
      throw new InputError(`${name}() cannot take ${args.length} argument(s)`);
    };
  }
}

const HINT = "eval computes arithmetic only; it never runs code";

export function calculate(expression: string): Value {
  const parser = new Parser(expression.replace(/\s/g, " "), HINT);
  const compute = parser.formula();
  return compute();
}
