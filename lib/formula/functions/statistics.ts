/** Statistics of a whole row, and of a window that ends at each step. They skip missing values. */
import type { Expression } from "../../config/grammar/expression.ts";
import { full, iota, type Sym } from "../../graph/mod.ts";
import * as ranks from "../../ops/ranks.ts";
import { mean, sum } from "../../ops/totals.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { type Call, define, type FormulaFunction } from "../call.ts";
import { onFloats, onNumbers, type Value } from "../value.ts";
import { delayed, rowOf } from "./time.ts";

/** `statistic` of each row of the call's argument, without its padding. */
function ofRow(
  call: Call,
  on: typeof onFloats,
  statistic: (x: Sym) => Sym,
  expression?: Expression,
): Value {
  const { rows, steps, length } = call.at.host;
  const real = (x: Sym): Sym => {
    if (!length) return x;
    const isPadding = iota(steps, 1, x.rank).ge(length.toRank(x.rank));
    return x.broadcastTo(x.shape.with(0, rows)).maskedWhere(isPadding);
  };
  const result = on([rowOf(call, expression)], call.at.float, (x) => statistic(real(x)));
  return { ...result, steady: true };
}

export function rowExtreme(name: "min" | "max", call: Call, expression: Expression): Value {
  return ofRow(call, onNumbers, (x) => ranks[name](x, 1).values, expression);
}

function variance(x: Sym): Sym {
  const deviation = x.sub(mean(x, 1));
  return mean(deviation.mul(deviation), 1);
}

function whole(
  name: string,
  doc: string,
  statistic: (x: Sym) => Sym,
  on: typeof onFloats = onFloats,
): FormulaFunction {
  return define(`${name}(x)`, doc, `${name}(normal(0, 1))`, (call) => ofRow(call, on, statistic));
}

/** Joins the `width` values up to each step, from spans whose lengths double. */
function windowed(x: Sym, width: number, neutral: number, join: (a: Sym, b: Sym) => Sym): Sym {
  let span = x.filled(neutral);
  let total: Sym | undefined;
  let covered = 0;
  for (let length = 1; length <= width; length *= 2) {
    if (width & length) {
      total = total ? join(total, delayed(span, covered, neutral)) : span;
      covered += length;
    }
    span = join(span, delayed(span, length, neutral));
  }
  return total!;
}

function windowSum(x: Sym, width: number): Sym {
  return windowed(x, width, 0, (a, b) => a.add(b));
}

/** `count` is how many values each window has. */
type Rolling = (x: Sym, width: number, count: Sym) => Sym;

const windowMean: Rolling = (x, width, count) => windowSum(x, width).div(count);

const windowDeviation: Rolling = (x, width, count) => {
  // Measured from the row's first value, a high level does not drown the squares.
  const first = x.slice(1, 0, 1).filled(0);
  const centred = x.cast("float64").sub(first.abs().lt(Infinity).where(first, 0));
  const average = windowMean(centred, width, count);
  const square = windowMean(centred.mul(centred), width, count);
  return square.sub(average.mul(average)).maximum(0).sqrt().cast(x.dtype);
};

function windowExtreme(sign: 1 | -1): Rolling {
  return (x, width) => {
    const neutral = -sign * (isFloat(x.dtype) ? Infinity : 2 ** 62);
    return windowed(x, width, neutral, (a, b) => sign > 0 ? a.maximum(b) : a.minimum(b));
  };
}

function rolling(
  name: string,
  what: string,
  statistic: Rolling,
  on: typeof onFloats,
): FormulaFunction {
  const signature = `rolling_${name}(x, window, min_periods=1)`;
  const doc = `The ${what} of the last window steps; missing with fewer than min_periods values`;
  return define(signature, doc, `rolling_${name}(normal(0, 1), 7)`, (call) => {
    const width = Math.min(call.integer("window", 1), call.at.host.steps);
    const least = call.integer("min_periods", 1);
    return on([rowOf(call)], call.at.float, (x) => {
      const present = x.mask?.not().cast("int32") ?? full(x.shape, 1, "int32");
      const count = windowSum(present, width);
      const result = statistic(x, width, count);
      return x.mask || least > 1 ? result.maskedWhere(count.lt(least)) : result;
    });
  });
}

export const STATISTICS: readonly FormulaFunction[] = [
  whole("sum", "The sum of the row", (x) => sum(x, 1), onNumbers),
  whole("mean", "The mean of the row", (x) => mean(x, 1)),
  whole("median", "The median of the row", (x) => ranks.median(x, 1, x.dtype)),
  whole("var", "The variance of the row: its mean squared deviation", variance),
  whole("std", "The standard deviation of the row: the root of var", (x) => variance(x).sqrt()),
  rolling("sum", "sum", windowSum, onNumbers),
  rolling("mean", "mean", windowMean, onFloats),
  rolling("std", "standard deviation", windowDeviation, onFloats),
  rolling("min", "least", windowExtreme(-1), onNumbers),
  rolling("max", "greatest", windowExtreme(1), onNumbers),
];
