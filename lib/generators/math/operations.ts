/** Arithmetic as startorch's generators and transformers do it, with the parameters it takes. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { commonType, lift, type Sym } from "../../graph/mod.ts";
import { floorDivide, fmod, truncDivide } from "../../ops/arithmetic.ts";
import { sine } from "../../ops/wave.ts";
import { type DType, isFloat } from "../../tensor/dtype.ts";
import type { Scalar } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";
import { flag, scalar } from "../params.ts";
import { warnOfLostTerm, widened } from "../precision.ts";

type Rounding = "trunc" | "floor" | null;
type Bound = number | bigint | null;

/**
 * The operands at one rank. Axes are added at the end, not at the front as torch adds them, since
 * that would set one operand's rows against another's steps.
 */
export function aligned(...operands: Sym[]): Sym[] {
  const rank = Math.max(...operands.map((x) => x.rank));
  return operands.map((x) => x.toRank(rank));
}

/** Bools as 0 and 1, for the operations that have no meaning for them. */
export function numeric(x: Sym): Sym {
  return x.dtype === "bool" ? x.cast("int64") : x;
}

/** A config's number as an operand of `x`. As in torch, `2.0` makes integers floats and `2` does not. */
export function beside(x: Sym, value: number | bigint, at: Frame): Sym {
  return lift(value, commonType([typeof value === "number" ? widened(x, at).float() : x, value]));
}

/** `x` plus or times a config's number, which is the parameter `value`. */
export function withScalar(
  operation: "add" | "mul",
  x: Sym,
  value: number | bigint,
  at: Frame,
): Sym {
  const operand = beside(x, value, at);
  if (operation === "add") warnOfLostTerm(at, "value", [x, operand]);
  return x[operation](operand);
}

/** Adds or multiplies from the left. The first operand's width is kept, as in torch's `+=`. */
export function fold(operation: "add" | "mul", operands: readonly Sym[]): Sym {
  const result = aligned(...operands).reduce((a, b) => a[operation](b));
  const [{ dtype }] = operands;
  const keepsWidth = dtype !== "bool" && isFloat(dtype) === isFloat(result.dtype);
  return keepsWidth ? result.cast(dtype) : result;
}

export function subtract(minuend: Sym, subtrahend: Sym): Sym {
  const [a, b] = aligned(minuend, subtrahend);
  return numeric(a).sub(b);
}

export function linear(value: Sym, slope: Sym, intercept: Sym): Sym {
  const [x, a, b] = aligned(value, slope, intercept);
  return x.mul(a).add(b);
}

export function sineOf(value: Sym, frequency: Sym, phase: Sym, amplitude: Sym, at: Frame): Sym {
  const [x, f, p, a] = aligned(value, frequency, phase, amplitude);
  return sine(x, f, widened(p, at), a);
}

/** The operands of a division that keeps integers, which have no value for a divisor of 0. */
function divisible(dividend: Sym, divisor: Sym, at: Frame): [Sym, Sym] {
  if (!isFloat(commonType([dividend, divisor]))) {
    at.require(divisor.ne(0), "divisor", "must not be 0 where integers are divided");
  }
  return aligned(dividend, divisor) as [Sym, Sym];
}

export function roundingMode(): z.ZodType<Rounding> {
  return z.enum(["trunc", "floor"]).nullable().default(null)
    .describe("Rounds the quotient toward zero or down, and keeps integers");
}

export function divide(dividend: Sym, divisor: Sym, rounding: Rounding, at: Frame): Sym {
  if (rounding === null) return aligned(widened(dividend, at), divisor).reduce((a, b) => a.div(b));
  const roundedDivide = rounding === "floor" ? floorDivide : truncDivide;
  return roundedDivide(...divisible(dividend, divisor, at));
}

export function modulo(dividend: Sym, divisor: Sym, at: Frame): Sym {
  return fmod(...divisible(dividend, divisor, at));
}

/** `min` and `max` are the names of the bounds among `params`. */
export function checkClamp(
  params: Readonly<Record<string, unknown>>,
  min: string,
  max: string,
): void {
  demand(params[min] !== null || params[max] !== null, min, `cannot be null when ${max} is too`);
}

export function clamp(x: Sym, low: Bound, high: Bound, at: Frame): Sym {
  const raised = low === null ? x : x.maximum(beside(x, low, at));
  return high === null ? raised : raised.minimum(beside(raised, high, at));
}

/** What a `Full` is filled with. */
export function fillValue(): z.ZodType<Scalar> {
  return z.union([scalar, flag], "expected a number, true or false")
    .meta({ exact: true, example: 2 });
}

/** The dtype of a `Full` that names none, where `value` is a float. */
export function fillType(value: Scalar, at: Frame): DType | undefined {
  return typeof value === "number" ? at.float : undefined;
}
