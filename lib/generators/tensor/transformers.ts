/** The tensor transformers that take parameters or draw. */
import * as z from "zod";
import type { Sym } from "../../graph/mod.ts";
import { power } from "../../ops/arithmetic.ts";
import { demand } from "../../errors.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { powerOf } from "../../tensor/power.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import { exponentialAt, poissonAt } from "../math/draws.ts";
import {
  beside,
  checkClamp,
  clamp,
  divide,
  modulo,
  roundingMode,
  withScalar,
} from "../math/operations.ts";
import { flag, integer, real, scalar, TensorTransformer } from "../params.ts";
import { widened } from "../precision.ts";

const arithmetic = startorch("tensor.transformer", "arithmetic");
const math = startorch("tensor.transformer", "math");

function logit(x: Sym, eps: number | null): Sym {
  const p = eps === null || eps < 0 ? x.float() : x.float().clamp(eps, 1 - eps);
  return p.div(p.neg().add(1)).log();
}

function round(x: Sym, decimals: number): Sym {
  const scale = powerOf(10, Math.abs(decimals));
  if (isFloat(x.dtype)) {
    return decimals < 0 ? x.div(scale).round().mul(scale) : x.mul(scale).round().div(scale);
  }
  return decimals < 0 ? round(x.cast("float64"), decimals).cast(x.dtype) : x;
}

export const transformers: readonly GeneratorTarget[] = [
  arithmetic("Add", {
    doc: "x + value",
    params: () => ({ value: scalar }),
    build: ({ value }, at, x) => withScalar("add", x, value, at),
  }),
  arithmetic("Mul", {
    doc: "x * value",
    params: () => ({ value: scalar }),
    build: ({ value }, at, x) => withScalar("mul", x, value, at),
  }),
  arithmetic("Div", {
    doc: "x / divisor",
    params: () => ({ divisor: scalar, rounding_mode: roundingMode() }),
    build: ({ divisor, rounding_mode }, at, x) =>
      divide(x, beside(x, divisor, at), rounding_mode, at),
  }),
  arithmetic("Fmod", {
    doc: "The remainder of x / divisor, with the sign of x",
    params: () => ({ divisor: scalar }),
    build: ({ divisor }, at, x) => modulo(x, beside(x, divisor, at), at),
  }),
  math("Clamp", {
    doc: "x held between `min` and `max`, of which one may be null",
    params: () => ({ min: scalar.nullable(), max: scalar.nullable() }),
    example: { min: 0.25, max: 0.75 },
    check: (params) => checkClamp(params, "min", "max"),
    build: ({ min, max }, at, x) => clamp(x, min, max, at),
  }),
  math("Logit", {
    doc: "log(x / (1 - x))",
    params: () => ({ eps: real.nullable().default(null).describe("Holds x in [eps, 1 - eps]") }),
    build: ({ eps }, at, x) => logit(widened(x, at), eps),
  }),
  math("Pow", {
    doc: "x to the power `exponent`",
    params: () => ({ exponent: scalar }),
    build({ exponent }, at, x): Sym {
      const y = beside(x, exponent, at);
      demand(isFloat(y.dtype) || exponent >= 0, "exponent", "must be a float to be negative here");
      return power(x, y);
    },
  }),
  math("Round", {
    doc: "x rounded to `decimals` places, with halves going to the even neighbour",
    params: () => ({ decimals: integer.default(0) }),
    build: ({ decimals }, _at, x) => round(x, decimals),
  }),
  startorch("tensor.transformer", "exponential")("Exponential", {
    doc: "An exponential draw for each value, which is its rate",
    build: (_params, at, x) => exponentialAt(x, at, []),
  }),
  startorch("tensor.transformer", "poisson")("Poisson", {
    doc: "A Poisson draw for each value, which is its rate",
    build: (_params, at, x) => poissonAt(x, at, []),
  }),
  startorch("tensor.transformer", "identity")("Identity", {
    doc: "x as it is",
    params: () => ({ copy: flag.default(true).describe("Has no effect") }),
    build: (_params, _at, x) => x,
  }),
  startorch("tensor.transformer", "sequential")("Sequential", {
    doc: "Each of `transformers` in turn",
    params: () => ({ transformers: z.array(TensorTransformer) }),
    build: ({ transformers }, at, x) => transformers.reduce((y, next) => at.of(next, y), x),
  }),
];
