/** `eval`: the arithmetic of Python's expressions, and nothing else of Python. */
import { InputError } from "../../errors.ts";
import { type Expression, parseExpression } from "../grammar/expression.ts";
import * as op from "../python/arithmetic.ts";
import * as math from "../python/math.ts";
import { exp } from "../python/real.ts";
import type { Value } from "../value.ts";

/** A parsed expression. It is computed on demand, as the branch not taken may divide by zero. */
type Deferred = () => Value;
type Operators<T> = Readonly<Record<string, (a: Value, b: Value) => T>>;

const COMPARISONS: Operators<boolean> = {
  "==": op.equal,
  "!=": (a, b) => !op.equal(a, b),
  "<=": (a, b) => op.less(a, b) || op.equal(a, b),
  ">=": (a, b) => op.less(b, a) || op.equal(a, b),
  "<": op.less,
  ">": (a, b) => op.less(b, a),
};
const ARITHMETIC: Operators<Value> = {
  "+": op.add,
  "-": op.subtract,
  "*": op.multiply,
  "//": op.floorDivide,
  "/": op.divide,
  "%": op.modulo,
  "**": op.power,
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

const HINT = "eval computes arithmetic only; it never runs code";

function isTrue(value: Value): boolean {
  return Array.isArray(value) ? value.length > 0 : !op.equal(value, 0n);
}

const UNARY = { "-": op.negate, "+": op.numeric, "not": (value: Value): Value => !isTrue(value) };

function lookUp<T>(table: ReadonlyMap<string, T>, name: string): T {
  const found = table.get(name.replace(/^math\./, ""));
  if (found === undefined) throw new InputError(`unknown name "${name}"`, { hint: HINT });
  return found;
}

function deferCall({ name, args }: Expression<"call">): Deferred {
  const [least, most, compute] = lookUp(FUNCTIONS, name);
  if (args.some((arg) => arg.name)) {
    throw new InputError(`${name}() takes no named arguments`, { hint: HINT });
  }
  const values = args.map(({ value }) => defer(value));
  return () => {
    if (args.length >= least && args.length <= most) return compute(values.map((x) => x()));
    throw new InputError(`${name}() cannot take ${args.length} argument(s)`);
  };
}

function deferChain(chain: Expression<"arithmetic" | "comparison" | "logic">): Deferred {
  const first = defer(chain.first);
  const links = chain.links.map(({ operator, operand }) => ({ operator, next: defer(operand) }));
  return () => {
    let left = first();
    for (const { operator, next } of links) {
      // The first true operand settles an `or`, and the first false one an `and`.
      if (chain.kind === "logic" && isTrue(left) === (operator === "or")) return left;
      const right = next();
      if (chain.kind === "comparison" && !COMPARISONS[operator](left, right)) return false;
      const isArithmetic = chain.kind === "arithmetic";
      left = isArithmetic ? ARITHMETIC[operator](op.numeric(left), op.numeric(right)) : right;
    }
    return chain.kind === "comparison" ? true : left;
  };
}

function defer(expression: Expression): Deferred {
  switch (expression.kind) {
    case "number":
      return () => expression.value;
    case "name": {
      const constant = lookUp(CONSTANTS, expression.name);
      return () => constant;
    }
    case "list": {
      const items = expression.items.map(defer);
      return () => items.map((item) => item());
    }
    case "call":
      return deferCall(expression);
    case "unary": {
      const operand = defer(expression.operand);
      return () => UNARY[expression.operator](operand());
    }
    case "conditional": {
      const [condition, yes, no] = [expression.condition, expression.yes, expression.no].map(defer);
      return () => isTrue(condition()) ? yes() : no();
    }
    default:
      return deferChain(expression);
  }
}

export function calculate(text: string): Value {
  const compute = defer(parseExpression(text, HINT));
  return compute();
}
