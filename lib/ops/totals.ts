/**
 * Sums and products along an axis. Missing values are skipped. A reduction keeps its axis, with
 * length 1, and is missing where every value was.
 */
import { concat, full, scan, type Sym } from "../graph/mod.ts";
import { type DType, isFloat } from "../tensor/dtype.ts";
import { sizeOf } from "../tensor/tensor.ts";
import { carried, totalType, widest } from "./carrier.ts";

/** How many values may be added up in float32 before the total moves to float64. */
const BLOCK = { least: 16, most: 256 };

/** int32: how many of the bools along `axis` are true. */
export function countTrue(flags: Sym, axis: number): Sym {
  if (sizeOf(flags.shape) === 0) return full(flags.shape.with(axis, 1), 0, "int32");
  return flags.cast("int32").sum(axis);
}

/** int32: how many values along `axis` are not missing. */
export function countPresent(x: Sym, axis: number): Sym {
  if (x.mask) return countTrue(x.mask.not(), axis);
  return full(x.shape.with(axis, 1), x.shape[axis], "int32");
}

/** `result`, a reduction of `x`, made missing where `x` has nothing along `axis`. */
export function missingIfNone(result: Sym, x: Sym, axis: number): Sym {
  return x.mask ? result.maskedWhere(countPresent(x, axis).eq(0)) : result;
}

/** Joins the halves of `axis` until one value is left. */
function folded(x: Sym, axis: number, join: (a: Sym, b: Sym) => Sym): Sym {
  const length = x.shape[axis];
  const half = length >> 1;
  if (length === 1) return x;
  const joined = join(x.slice(axis, 0, half), x.slice(axis, half, 2 * half));
  const rest = folded(joined, axis, join);
  return length % 2 ? join(rest, x.slice(axis, -1)) : rest;
}

/** The sum, in a dtype at least as wide as that of `x`. */
function wideSum(x: Sym, axis: number): Sym {
  if (sizeOf(x.shape) === 0) return widest(full(x.shape.with(axis, 1), 0, x.dtype));
  if (x.dtype === "bool") return widest(countTrue(x.filled(false), axis));
  const values = carried(x).filled(0);
  const length = x.shape[axis];
  // ONNX Runtime adds integers as doubles, which is wrong past 2^53.
  if (!isFloat(x.dtype)) return folded(widest(values), axis, (a, b) => a.add(b));
  if (length <= BLOCK.most) return values.sum(axis);
  // Widening every value would take several times as long as adding them up.
  let block = BLOCK.most;
  while (length % block) block--;
  if (block < BLOCK.least) return widest(values).sum(axis);
  const blocks = values.reshape(x.shape.toSpliced(axis, 1, length / block, block));
  const blockSums = blocks.sum(axis + 1).squeeze(axis + 1);
  return widest(blockSums).sum(axis);
}

export function sum(x: Sym, axis: number): Sym {
  return missingIfNone(wideSum(x, axis).cast(totalType(x.dtype)), x, axis);
}

export function prod(x: Sym, axis: number): Sym {
  const product = sizeOf(x.shape) === 0
    ? full(x.shape.with(axis, 1), 1)
    : folded(widest(x).filled(1), axis, (a, b) => a.mul(b));
  return missingIfNone(product.cast(totalType(x.dtype)), x, axis);
}

/** NaN for an empty axis. Unless `dtype` is given, integers give float32. */
export function mean(x: Sym, axis: number, dtype: DType = x.float().dtype): Sym {
  const total = wideSum(isFloat(x.dtype) ? x : x.cast("float64"), axis);
  return missingIfNone(total.div(countPresent(x, axis)).cast(dtype), x, axis);
}

/** A running total, which passes over missing values and leaves them missing. */
function running(x: Sym, axis: number, neutral: number, totals: (values: Sym) => Sym): Sym {
  const dtype = totalType(x.dtype);
  if (sizeOf(x.shape) === 0 || x.shape[axis] === 1) return x.cast(dtype);
  const result = totals(carried(x).filled(neutral)).cast(dtype);
  return x.mask ? result.maskedWhere(x.mask) : result;
}

export function cumsum(x: Sym, axis: number): Sym {
  // The kernel wants a long inner axis, and narrow values are the cheaper ones to transpose.
  const front = sizeOf(x.shape.slice(axis + 1)) < 4 ? 0 : axis;
  return running(x, axis, 0, (values) => {
    const totals = widest(values.moveAxis(axis, front)).cumsum(front);
    return totals.cast(totalType(x.dtype)).moveAxis(front, axis);
  });
}

/** Doubles the reach of each product until it spans the axis. */
function doublingProducts(x: Sym, axis: number): Sym {
  for (let reach = 1; reach < x.shape[axis]; reach *= 2) {
    const later = x.slice(axis, reach).mul(x.slice(axis, 0, -reach));
    x = concat([x.slice(axis, 0, reach), later], axis);
  }
  return x;
}

/** One step at a time: in any other order, a part could overflow where the whole does not. */
function orderedProducts(x: Sym, axis: number): Sym {
  const steps = x.moveAxis(axis, 0);
  const lanes = steps.reshape([x.shape[axis], -1]);
  const ones = full([lanes.shape[1]], 1, "float64");
  const { outputs } = scan([ones], [lanes], ([last], [value]) => {
    const product = last.mul(value);
    return { state: [product], outputs: [product.cast(x.dtype)] };
  });
  return outputs[0].reshape(steps.shape).moveAxis(0, axis);
}

export function cumprod(x: Sym, axis: number): Sym {
  return running(x, axis, 1, (values) => {
    if (isFloat(x.dtype)) return orderedProducts(values, axis);
    return doublingProducts(widest(values), axis);
  });
}

/** The differences of neighbours, taken `times` times. Bools give whether they differ. */
export function diff(x: Sym, axis: number, times: number): Sym {
  if (times >= x.shape[axis]) return x.slice(axis, 0, 0);
  for (let i = 0; i < times; i++) {
    const values = carried(x);
    const later = values.slice(axis, 1);
    const earlier = values.slice(axis, 0, -1);
    x = later.sub(earlier).cast(x.dtype);
  }
  return x;
}
