/** numpy's operations along an axis, or over the flattened array where `axis` is null. */
import { demand } from "../../errors.ts";
import { axisOf, type Sym } from "../../graph/mod.ts";
import { carried } from "../../ops/carrier.ts";
import { max, median, min } from "../../ops/ranks.ts";
import { requireInteger } from "../../ops/slicing.ts";
import { sort } from "../../ops/sort.ts";
import { cumprod, cumsum, diff, mean, prod, sum } from "../../ops/totals.ts";
import { type DType, isFloat } from "../../tensor/dtype.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import { compute } from "../eager.ts";
import { join } from "../moves.ts";
import { checkedOptions } from "../../options.ts";
import { checkedTensor, checkedType, flattened } from "../values.ts";
import { floatType, resultType, store } from "./types.ts";

/** The axis of an operation that can also work on the flattened values. */
export interface AxisOptions {
  /** From the end if negative. With null, the array is flattened first. */
  readonly axis?: number | null;
}

/** Lets the result of a reduction broadcast against its input. */
export interface KeepDimsOptions {
  /** Keep the reduced axes, with length 1. */
  readonly keepdims?: boolean;
}

/** Chooses the type in which an operation is done. */
export interface DTypeOptions {
  /** What the values are cast to, and the dtype of the result. */
  readonly dtype?: DType;
}

/** Lets a result go into memory that the caller has. */
export interface OutOptions {
  /** A tensor of the result's shape, which is filled and returned. */
  readonly out?: Tensor;
}

/** numpy's choice of algorithm, which is accepted and changes nothing. */
export interface SortKindOptions {
  /** Every kind gives the same stable order. */
  readonly kind?: "quicksort" | "mergesort" | "heapsort" | "stable" | null;
}

type Op = (x: Sym, axis: number) => Sym;
type Running = "cumsum" | "cumprod";
type Plain = "sum" | "prod" | "mean" | "median" | "max" | "min" | "argmax" | "argmin";

export type Accumulation = Running | `nan${Running}`;
export type Reduction = Plain | `nan${Plain}`;

/** Unsigned integers add up to uint64, which wraps as int64 does. */
function total(op: Op): Op {
  return (x, axis) => x.dtype.startsWith("uint") ? op(x, axis).cast("uint64") : op(x, axis);
}

const OPS: Readonly<Record<Plain | Running, Op>> = {
  sum: total(sum),
  prod: total(prod),
  cumsum: total(cumsum),
  cumprod: total(cumprod),
  mean: (x, axis) => mean(x, axis, floatType(x.dtype)),
  median: (x, axis) => median(x, axis, floatType(x.dtype)),
  max: (x, axis) => max(x, axis).values,
  min: (x, axis) => min(x, axis).values,
  argmax: (x, axis) => max(x, axis).indices,
  argmin: (x, axis) => min(x, axis).indices,
};

/** In a sum NaN counts as 0 and in a product as 1. Elsewhere it counts as missing. */
function withoutNaN(name: string, x: Sym): Sym {
  if (!isFloat(x.dtype)) return x;
  const values = carried(x);
  const nan = values.isNaN();
  if (name.endsWith("sum")) return nan.where(0, values).cast(x.dtype);
  if (name.endsWith("prod")) return nan.where(1, values).cast(x.dtype);
  return x.maskedWhere(nan);
}

function traced(name: Reduction | Accumulation, x: Sym, axis: number, dtype?: DType): Sym {
  const plain = name.replace(/^nan/, "") as Plain | Running;
  const values = plain === name ? x : withoutNaN(name, x);
  let result = OPS[plain](values.cast(dtype ?? x.dtype), axis);
  const maskedByNaN = result.mask && !x.mask;
  if (maskedByNaN && !plain.startsWith("arg")) {
    result = carried(result).filled().cast(result.dtype);
  }
  return result.cast(dtype ?? result.dtype);
}

/** An axis of `x`, counted from the front. */
export function axisIn(x: Tensor, axis: number): number {
  requireInteger(axis, "axis");
  return axisOf(axis, x.shape.length);
}

/** The tensor and the axis that the option `axis` means. */
export function placed(x: Tensor, axis: number | null): [Tensor, number] {
  return axis === null ? [flattened(x), 0] : [x, axisIn(x, axis)];
}

function run(
  name: Reduction | Accumulation,
  given: Tensor,
  options: AxisOptions & DTypeOptions,
): Tensor {
  const [x, axis] = placed(given, options.axis ?? null);
  const dtype = options.dtype && checkedType(options.dtype);
  return compute([`numpy.${name}`, axis, dtype], [x], (x) => traced(name, x, axis, dtype));
}

function delivered(result: Tensor, { out }: OutOptions): Tensor {
  return out ? store(result, checkedTensor(out)) : result;
}

export function reduce(
  name: Reduction,
  x: Tensor,
  given?: AxisOptions & KeepDimsOptions & DTypeOptions & OutOptions,
): Tensor {
  const options = checkedOptions(given, "axis", "keepdims", "dtype", "out");
  const { dtype, data, mask, shape: kept } = run(name, x, options);
  const { axis = null, keepdims } = options;
  // A missing result that no mask of the input explains comes from a slice of NaN alone.
  const allNaN = !x.mask && mask?.includes(1);
  demand(!allNaN, [], `${name} met a slice in which every value is NaN`);
  let shape = kept;
  if (axis === null) shape = keepdims ? x.shape.map(() => 1) : [];
  else if (!keepdims) shape = kept.toSpliced(axis, 1);
  return delivered({ dtype, shape, data, ...x.mask && { mask } }, options);
}

export function accumulate(
  name: Accumulation,
  x: Tensor,
  given?: AxisOptions & DTypeOptions & OutOptions,
): Tensor {
  const options = checkedOptions(given, "axis", "dtype", "out");
  return delivered(run(name, x, options), options);
}

/** The sorted values, or the places that sort them. */
export function sorted(part: "values" | "indices", given: Tensor, along: number | null): Tensor {
  const [x, axis] = placed(given, along);
  return compute(["numpy.sort", part, axis], [x], (x) => sort(x, axis)[part]);
}

export function differences(x: Tensor, axis: number, n: number): Tensor {
  requireInteger(n, "n", 0);
  return compute(["diff", axis, n], [x], (x) => diff(x, axis, n));
}

export function concatenate(parts: readonly Tensor[], axis: number | null, dtype?: DType): Tensor {
  const dtypes = parts.map((x) => x.dtype);
  const type = checkedType(dtype ?? dtypes.reduce(resultType, "bool"));
  if (axis === null) return join(parts.map(flattened), 0, type);
  requireInteger(axis, "axis");
  return join(parts, axis, type);
}
