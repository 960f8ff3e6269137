/** Python's arithmetic and comparisons, on tensors. */
import type { Link } from "../config/grammar/expression.ts";
import { bounds, lift, type Sym } from "../graph/mod.ts";
import { floorDivide, magnitude, power, remainder } from "../ops/arithmetic.ts";
import { isFloat } from "../tensor/dtype.ts";
import { powerOf } from "../tensor/power.ts";
import { type Context, ensure } from "./context.ts";
import {
  aligned,
  type Float,
  floatOf,
  type Line,
  onFloats,
  onNumbers,
  type Operation,
  type Value,
  wideOf,
  withJumps,
} from "./value.ts";

const SMOOTH: Readonly<Record<string, Operation>> = {
  "+": (a, b) => a.add(b),
  "-": (a, b) => a.sub(b),
  "*": (a, b) => a.mul(b),
  "/": (a, b) => a.div(b),
};

const COMPARISONS: Readonly<Record<string, Operation>> = {
  "==": (a, b) => a.eq(b),
  "!=": (a, b) => a.ne(b),
  "<": (a, b) => a.lt(b),
  "<=": (a, b) => a.le(b),
  ">": (a, b) => a.gt(b),
  ">=": (a, b) => a.ge(b),
};

/** Whether integers of up to `reach` would wrap around. Where nothing is known, they are trusted. */
function overflows(reach: number, operands: readonly Value[]): boolean {
  return reach >= 2 ** 63 && operands.every(({ sym }) => magnitude(sym) < Infinity);
}

function lineOf(value: Value): Line | undefined {
  return value.steady ? { slope: lift(0, "float64"), offset: wideOf(value) } : value.line;
}

/** The line that `a operator b` is, if it is one. */
function combinedLine(operator: string, a: Value, b: Value): Line | undefined {
  const [left, right] = [a, b].map(lineOf);
  if (!left || !right || (a.steady && b.steady)) return undefined;
  const apply: Operation = (x, y) => SMOOTH[operator](...aligned([x, y]));
  const offset = apply(left.offset, right.offset);
  if (operator === "+" || operator === "-") {
    return { slope: apply(left.slope, right.slope), offset };
  }
  if (b.steady) return { slope: apply(left.slope, right.offset), offset };
  const isScaled = a.steady && operator === "*";
  return isScaled ? { slope: apply(left.offset, right.slope), offset } : undefined;
}

/** `wave * factor`, where the factor can go into the wave's amplitude. */
function scaledWave(wave: Value, factor: Value, float: Float): Value | undefined {
  const fits = factor.steady && floatOf([wave, factor], float) === wave.sym.dtype;
  return fits ? wave.scaled?.(factor.sym) : undefined;
}

/** `a + b`, `a - b`, `a * b` or `a / b`. */
export function smooth(operator: string, a: Value, b: Value, float: Float): Value {
  const wave = operator === "*" && (scaledWave(a, b, float) ?? scaledWave(b, a, float));
  if (wave) return wave;
  const plain = onNumbers([a, b], float, SMOOTH[operator]);
  const wraps = !isFloat(plain.sym.dtype) && overflows(magnitude(plain.sym), [a, b]);
  const result = operator === "/" || wraps ? onFloats([a, b], float, SMOOTH[operator]) : plain;
  return { ...result, line: combinedLine(operator, a, b) };
}

/** Integers give an integer, unless the exponent may be negative or the result too large. */
export function raised(base: Value, exponent: Value, float: Float): Value {
  const [least, most] = bounds(exponent.sym);
  const operands = [base, exponent];
  const isWhole = least >= 0 && most < Infinity &&
    !overflows(powerOf(magnitude(base.sym), most), operands);
  return (isWhole ? onNumbers : onFloats)(operands, float, power);
}

export function arithmetic({ operator, offset }: Link, a: Value, b: Value, at: Context): Value {
  const isSum = operator === "+" || operator === "-";
  const hasFloats = isFloat(a.sym.dtype) || isFloat(b.sym.dtype);
  if (isSum && hasFloats && floatOf([a, b], at.float) === "float32") {
    at.host.warnOfLostTerm([a.sym.cast("float32"), b.sym.cast("float32")]);
  }
  if (operator in SMOOTH) return smooth(operator, a, b, at.float);
  if (operator === "**") return raised(a, b, at.float);
  const result = withJumps([a, b], at.float, operator === "%" ? remainder : floorDivide);
  if (!isFloat(result.sym.dtype)) {
    const reason = `${operator} cannot divide an integer by 0`;
    ensure(at, { ok: b.sym.ne(0), reason, offset });
  }
  return result;
}

export function compared(operator: string, a: Value, b: Value, float: Float): Value {
  return { ...onNumbers([a, b], float, COMPARISONS[operator]), grows: false };
}

export function negated(value: Value, float: Float): Value {
  const { line } = value;
  const result = onNumbers([value], float, (x: Sym) => x.neg());
  return { ...result, line: line && { slope: line.slope.neg(), offset: line.offset.neg() } };
}
