/** Functions that work on each value by itself. */
import * as math from "../../graph/math.ts";
import { full, type Sym } from "../../graph/mod.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { powerOf } from "../../tensor/power.ts";
import { type Call, define, type FormulaFunction } from "../call.ts";
import { branch } from "../context.ts";
import { raised } from "../operators.ts";
import { chosen, onFloats, onNumbers, type Operation, type Value, withJumps } from "../value.ts";
import { rowExtreme } from "./statistics.ts";
import { periodic } from "./waves.ts";

/** A function whose arguments are all evaluated, and handed to `operation` through `on`. */
function plain(
  signature: string,
  doc: string,
  example: string,
  operation: Operation,
  on: typeof onFloats = onFloats,
): FormulaFunction {
  const declared: FormulaFunction = define(signature, doc, example, (call) => {
    const values = declared.parameters.map((name) => call.value(name));
    return on(values, call.at.float, operation);
  });
  return declared;
}

function wave(name: string, doc: string, apply: Operation, lead?: number): FormulaFunction {
  const example = `${name}(2 * pi * t / 25)`;
  return define(
    `${name}(x)`,
    doc,
    example,
    (call) => periodic(call.value("x"), call.at, apply, lead),
  );
}

function extreme(name: "min" | "max", doc: string, pick: Operation): FormulaFunction {
  return define(`${name}(*values)`, doc, `${name}(normal(0, 1), 0)`, (call) => {
    const { args } = call.expression;
    const isOfRow = args.length === 1 && args[0].value.kind !== "list";
    if (isOfRow) return rowExtreme(name, call, args[0].value);
    const ofAll: Operation = (...all) => all.reduce((a, b) => pick(a, b));
    return onNumbers(call.list("*values"), call.at.float, ofAll);
  });
}

function asin(x: Sym): Sym {
  const cosine = x.neg().add(1).mul(x.add(1)).sqrt();
  return math.atan(x.div(cosine));
}

function acos(x: Sym): Sym {
  const tangentOfHalf = x.neg().add(1).div(x.add(1)).sqrt();
  return math.atan(tangentOfHalf).mul(2);
}

function atan2(y: Sym, x: Sym): Sym {
  const angle = math.atan(y.eq(0).where(y, y.div(x.abs())));
  const halfTurn = y.lt(0).cast(y.dtype).mul(-2).add(1).mul(Math.PI);
  return x.lt(0).where(halfTurn.sub(angle), angle);
}

function log(call: Call): Value {
  const values = ["x", "base"].filter((name) => call.args.has(name)).map((x) => call.value(x));
  return onFloats(values, call.at.float, (x, base) => base ? x.log().div(base.log()) : x.log());
}

function round(call: Call): Value {
  const scale = powerOf(10, call.integer("digits", 0));
  const rounded = (x: Sym): Sym => isFloat(x.dtype) ? x.mul(scale).round().div(scale) : x;
  return withJumps([call.value("x")], call.at.float, rounded);
}

function toInteger(call: Call): Value {
  const { sym, wide, ...traits } = withJumps([call.value("x")], call.at.float, math.trunc);
  const whole = wide ?? sym;
  if (isFloat(whole.dtype)) {
    call.require(whole.abs().lt(2 ** 63), "x", "must be finite, below 2**63");
  }
  return { ...traits, sym: whole.cast("int64") };
}

function where(call: Call): Value {
  const test = call.value("condition");
  const yes = call.value("a", branch(call.at, test.sym));
  const no = call.value("b", branch(call.at, test.sym.not()));
  return chosen(test, yes, no, call.at.float);
}

function missing({ sym, steady, exact }: Value): Value {
  const marked = sym.mask ?? full(sym.shape, false);
  return { sym: isFloat(sym.dtype) ? sym.isNaN().filled(true) : marked, steady, exact };
}

function fillMissing(call: Call): Value {
  const x = call.value("x");
  const isMissing = missing(x);
  const fill = call.value("fill", branch(call.at, isMissing.sym));
  const present = { ...x, sym: x.sym.unmasked(), wide: x.wide?.unmasked() };
  return chosen(isMissing, fill, present, call.at.float);
}

export const MATH: readonly FormulaFunction[] = [
  wave("sin", "The sine of an angle in radians", (x) => x.sin(), 0),
  wave("cos", "The cosine of an angle in radians", (x) => x.cos(), Math.PI / 2),
  wave("tan", "The tangent of an angle in radians", math.tan),
  plain("asin(x)", "The inverse sine", "asin(uniform(-1, 1))", asin),
  plain("acos(x)", "The inverse cosine", "acos(uniform(-1, 1))", acos),
  plain("atan(x)", "The inverse tangent", "atan(t - 5)", math.atan),
  plain("atan2(y, x)", "The angle of the point (x, y)", "atan2(sin(t), cos(t))", atan2),
  plain("sinh(x)", "The hyperbolic sine", "sinh(normal(0, 1))", math.sinh),
  plain("cosh(x)", "The hyperbolic cosine", "cosh(normal(0, 1))", math.cosh),
  plain("tanh(x)", "The hyperbolic tangent", "tanh(t / 5 - 1)", math.tanh),
  plain("asinh(x)", "The inverse hyperbolic sine", "asinh(cauchy(0, 1))", math.asinh),
  plain("acosh(x)", "The inverse hyperbolic cosine", "acosh(1 + t)", math.acosh),
  plain("atanh(x)", "The inverse hyperbolic tangent", "atanh(uniform(-0.9, 0.9))", math.atanh),
  plain("sigmoid(x)", "1 / (1 + exp(-x))", "sigmoid(t - seq_len / 2)", math.sigmoid),
  plain("exp(x)", "e to the power of x", "exp(-t / 10)", (x) => x.exp()),
  plain("expm1(x)", "exp(x) - 1, accurate near 0", "expm1(t / 1000)", math.expm1),
  define("log(x, base=None)", "The logarithm, natural by default", "log(1 + t)", log),
  plain("log2(x)", "The logarithm to base 2", "log2(1 + t)", (x) => x.log().div(Math.LN2)),
  plain("log10(x)", "The logarithm to base 10", "log10(1 + t)", (x) => x.log().div(Math.LN10)),
  plain("log1p(x)", "log(1 + x), accurate near 0", "log1p(poisson(3))", math.log1p),
  plain("sqrt(x)", "The square root", "sqrt(t)", (x) => x.sqrt()),
  define("pow(x, y)", "x ** y", "pow(0.9, t)", (call) => {
    return raised(call.value("x"), call.value("y"), call.at.float);
  }),
  plain("abs(x)", "The magnitude", "abs(t - 5)", (x) => x.abs(), onNumbers),
  plain("sign(x)", "-1, 0 or 1", "sign(sin(t))", math.sign, withJumps),
  plain("floor(x)", "Rounded down", "floor(t / 4)", (x) => x.floor(), withJumps),
  plain("ceil(x)", "Rounded up", "ceil(t / 4)", (x) => x.ceil(), withJumps),
  plain("trunc(x)", "Rounded toward 0", "trunc(normal(0, 3))", math.trunc, withJumps),
  define("round(x, digits=0)", "Rounded, halves to even", "round(uniform(1, 9), 2)", round),
  define("int(x)", "The whole part, as an integer", "int(uniform(1, 9))", toInteger),
  plain("float(x)", "x as a float", "float(poisson(3))", (x) => x),
  extreme("min", "The least of several values, or of the row of one", (a, b) => a.minimum(b)),
  extreme("max", "The greatest of several values, or of the row of one", (a, b) => a.maximum(b)),
  plain(
    "clip(x, low, high)",
    "x moved into [low, high]",
    "clip(normal(0, 1), -1, 1)",
    (x, low, high) => x.clamp(low, high),
    onNumbers,
  ),
  define("where(condition, a, b)", "a if condition else b", "where(t < 5, 0, 1)", where),
  define("is_missing(x)", "1 where x is missing or NaN", "is_missing(lag(t, 2))", (call) => {
    return missing(call.value("x"));
  }),
  define(
    "fill_missing(x, fill)",
    "fill where x is missing or NaN",
    "fill_missing(diff(t), 0)",
    fillMissing,
  ),
];
