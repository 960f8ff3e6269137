/** Functions that read other steps of a row. */
import { broadcastShapes, concat, full, iota, type Sym } from "../../graph/mod.ts";
import { cumprod, cumsum } from "../../ops/totals.ts";
import { type Call, define, type FormulaFunction } from "../call.ts";
import { branch } from "../context.ts";
import { smooth } from "../operators.ts";
import {
  aligned,
  chosen,
  inexact,
  isConstant,
  moved,
  onNumbers,
  overSteps,
  RANK,
  type Value,
} from "../value.ts";

/** `x`, `k` steps later, after `k` steps of `first`. */
export function delayed(x: Sym, k: number, first: number): Sym {
  const steps = x.shape[1];
  if (k === 0) return x;
  if (k >= steps) return full(x.shape, first, x.dtype);
  return concat([full(x.shape.with(1, k), first, x.dtype), x.slice(1, 0, steps - k)], 1);
}

/** The argument `x`, with a value at each step. */
export function rowOf(call: Call, expression = call.args.get("x")!): Value {
  const at = call.alongRow();
  const value = at.evaluate(expression, at);
  const ranked = { ...value, sym: overSteps(value.sym, at.host.steps) };
  return { ...moved(ranked, (x) => overSteps(x, at.host.steps)), steady: false };
}

/** bool: whether a step is among the first `k`. */
export function isEarly(k: Value, steps: number): Value {
  const [time, count] = aligned([iota(steps, 1, RANK), k.sym]);
  return { sym: time.lt(count), exact: k.exact };
}

/** `x` at `k` steps before each step. What it gives for the first `k` steps means nothing. */
function earlier(x: Value, k: Value, call: Call): Value {
  if (isConstant(k)) {
    const count = call.integer("k", 0, k);
    return moved(x, (sym) => delayed(sym, count, 0));
  }
  const { steps } = call.at.host;
  call.require(k.sym.ge(0).and(k.sym.eq(k.sym.floor())), "k", "must be whole, and at least 0");
  const source = k.exact ? x : inexact(x, call.at.float);
  return moved(source, (sym) => {
    const [values, time, count] = aligned([sym, iota(steps, 1, RANK), k.sym.cast("int64")]);
    return values.takeAlong(time.sub(count.filled(0)).clamp(0, steps - 1), 1);
  });
}

/** `x`, `k` steps later: missing for the first `k` steps, unless the call has a fill. */
function lagged(x: Value, call: Call): Value {
  const k = call.value("k");
  const past = earlier(x, k, call);
  const early = isEarly(k, call.at.host.steps);
  if (call.args.has("fill")) {
    return chosen(early, call.value("fill", branch(call.at, early.sym)), past, call.at.float);
  }
  return moved(past, (sym) => {
    const [values, missing] = aligned([sym, early.sym]);
    const shape = broadcastShapes([values.shape, missing.shape]);
    return values.broadcastTo(shape).maskedWhere(missing);
  });
}

function diff(call: Call): Value {
  const x = rowOf(call);
  const change = smooth("-", x, lagged(x, call), call.at.float);
  const { sym, wide, grows } = change;
  return grows && wide ? { ...change, sym: wide.cast(sym.dtype) } : change;
}

function running(total: typeof cumsum): (call: Call) => Value {
  return (call) => ({
    ...onNumbers([rowOf(call)], call.at.float, (x) => total(x, 1)),
    grows: true,
  });
}

function perSeries(call: Call): Value {
  const value = call.value("x", { ...call.alongRow(), once: true });
  return { ...moved(value, (x) => x.slice(1, 0, 1)), steady: true };
}

export const LAG: FormulaFunction = define(
  "lag(x, k=1, fill=None)",
  "x as it was k steps earlier; for the first k steps, fill or else missing",
  "lag(t, 3, 0)",
  (call) => lagged(rowOf(call), call),
);

export const TIME: readonly FormulaFunction[] = [
  define(
    "per_series(x)",
    "One value a row: that of x at the first step",
    "per_series(uniform(1, 5))",
    perSeries,
  ),
  LAG,
  define("diff(x, k=1)", "x - lag(x, k)", "diff(t ** 2)", diff),
  define("cumsum(x)", "The running sum", "cumsum(normal(0, 1))", running(cumsum)),
  define("cumprod(x)", "The running product", "cumprod(1 + normal(0, 0.01))", running(cumprod)),
];
