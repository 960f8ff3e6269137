/** From a formula's tree to a graph. */
import { allOf, type Expression } from "../config/grammar/expression.ts";
import { Call } from "./call.ts";
import { branch, type Context, enforce, type Host } from "./context.ts";
import { functionOf, isDraw } from "./functions/mod.ts";
import { valueOfName } from "./names.ts";
import { arithmetic, compared, negated } from "./operators.ts";
import { blaming, fault, type Formula } from "./parse.ts";
import { chosen, constantValue, onNumbers, type Value } from "./value.ts";

function unary({ operator, operand }: Expression<"unary">, at: Context): Value {
  const value = at.evaluate(operand, at);
  if (operator === "-") return negated(value, at.float);
  if (operator === "+") return onNumbers([value], at.float, (x) => x);
  return { sym: value.sym.not(), steady: value.steady, exact: value.exact };
}

/** `a < b < c` is `a < b and b < c`, with `b` drawn once. */
function comparison({ first, links }: Expression<"comparison">, at: Context): Value {
  let left = at.evaluate(first, at);
  let all: Value | undefined;
  for (const { operator, operand } of links) {
    const right = at.evaluate(operand, all ? branch(at, all.sym) : at);
    const holds = compared(operator, left, right, at.float);
    all = all ? chosen(all, holds, all, at.float) : holds;
    left = right;
  }
  return all!;
}

/** As in Python, the result is the operand that settles it. */
function logic({ first, links }: Expression<"logic">, at: Context): Value {
  return links.reduce((left, { operator, operand }) => {
    const isOr = operator === "or";
    const right = at.evaluate(operand, branch(at, isOr ? left.sym.not() : left.sym));
    return isOr ? chosen(left, left, right, at.float) : chosen(left, right, left, at.float);
  }, at.evaluate(first, at));
}

function conditional({ condition, yes, no }: Expression<"conditional">, at: Context): Value {
  const test = at.evaluate(condition, at);
  const whenTrue = at.evaluate(yes, branch(at, test.sym));
  const whenFalse = at.evaluate(no, branch(at, test.sym.not()));
  return chosen(test, whenTrue, whenFalse, at.float);
}

function valueOf(expression: Expression, at: Context): Value {
  switch (expression.kind) {
    case "number":
      return constantValue(expression.value);
    case "name":
      return valueOfName(expression, at.host, at.formula);
    case "list":
      throw fault(expression, "a list is no value", "write choice([...]) to draw one of its items");
    case "call": {
      const called = functionOf(expression);
      return called.apply(new Call(called, expression, at));
    }
    case "unary":
      return unary(expression, at);
    case "arithmetic":
      return expression.links.reduce((left, link) => {
        const right = at.evaluate(link.operand, at);
        return blaming(link, () => arithmetic(link, left, right, at));
      }, at.evaluate(expression.first, at));
    case "comparison":
      return comparison(expression, at);
    case "logic":
      return logic(expression, at);
    case "conditional":
      return conditional(expression, at);
  }
}

/** The value of `expression`. Its parts go through `at.evaluate`, which a recurrence replaces. */
export function evaluate(expression: Expression, at: Context): Value {
  return blaming(expression, () => valueOf(expression, at));
}

/** The context of the whole of `formula`. A draw is keyed by how many are written before it. */
export function contextOf(formula: Formula, host: Host): Context {
  const draws = allOf(formula.root).filter(isDraw);
  return {
    host,
    formula,
    float: host.float,
    evaluate,
    streamOf: (call) => host.random.split(draws.indexOf(call)),
    report: (check) => enforce(host, check),
  };
}

export function evaluateFormula(formula: Formula, host: Host): Value {
  return evaluate(formula.root, contextOf(formula, host));
}
