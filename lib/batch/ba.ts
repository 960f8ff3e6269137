/** redcat's `ba` module: the constructors of a `BatchedArray`, and its methods as functions. */
import { demand } from "../errors.ts";
import type { DType } from "../tensor/dtype.ts";
import type { Shape } from "../tensor/tensor.ts";
import { type BatchAxisOptions, type BatchLike, tensorOf } from "./array/base.ts";
import { filled } from "./array/fill.ts";
import { BatchedArray, type JoinedResult } from "./array/mod.ts";
import type { AlongResult, RunningOptions } from "./array/reductions.ts";
import type { AxisOptions, SortKindOptions } from "./numpy/axes.ts";
import { astype } from "./numpy/types.ts";
import { checkedOptions } from "../options.ts";
import { copyOf } from "./values.ts";

export { checkDataAndAxis, checkSameBatchAxis, getBatchAxes } from "./array/base.ts";

/** The dtype and batch axis of a new batch. */
export interface CreateOptions extends BatchAxisOptions {
  /** What the values are cast to. By default they keep their own type. */
  readonly dtype?: DType;
}

/** A batch of a copy of `data`. In nested lists a number is a float64 and a bigint an int64. */
export function array(data: BatchLike, options?: CreateOptions): BatchedArray {
  const { dtype, batchAxis } = checkedOptions(options, "dtype", "batchAxis");
  return new BatchedArray(copyOf(astype(tensorOf(data, dtype), dtype)), { batchAxis });
}

/** `value` is broadcast to `shape`, and decides the dtype if none is given. */
export function full(
  shape: number | Shape,
  value: BatchLike,
  options?: CreateOptions,
): BatchedArray {
  const { dtype, batchAxis } = checkedOptions(options, "dtype", "batchAxis");
  return new BatchedArray(filled(shape, value, dtype), { batchAxis });
}

/** A batch filled with 0, of float64 unless `dtype` is given. */
export function zeros(shape: number | Shape, options?: CreateOptions): BatchedArray {
  return full(shape, 0, options);
}

/** A batch filled with 1, of float64 unless `dtype` is given. */
export function ones(shape: number | Shape, options?: CreateOptions): BatchedArray {
  return full(shape, 1, options);
}

/** JavaScript has no uninitialised memory, so this is `zeros`. */
export function empty(shape: number | Shape, options?: CreateOptions): BatchedArray {
  return zeros(shape, options);
}

/** Joins batches that have the same batch axis, by default along axis 0. */
export function concatenate<O extends AxisOptions>(
  [first, ...rest]: readonly BatchedArray[],
  options?: O,
): JoinedResult<O, BatchedArray> {
  demand(first, [], "there is nothing to join");
  return first.concatenate(rest, options);
}

/** One batch of all the items of `arrays`, which must have the same batch axis. */
export function concatenateAlongBatch(arrays: readonly BatchedArray[]): BatchedArray {
  return concatenate(arrays, { axis: arrays[0]?.batchAxis });
}

/** A sorted copy. The method of this name sorts in place. */
export function sortAlongBatch(batch: BatchedArray, options?: SortKindOptions): BatchedArray {
  const copy = batch.copy();
  copy.sortAlongBatch(options);
  return copy;
}

type Methods = {
  [K in keyof BatchedArray]: BatchedArray[K] extends (...args: infer Args) => infer Result
    ? (batch: BatchedArray, ...args: Args) => Result
    : never;
};
type Running = <O extends RunningOptions & AxisOptions>(
  batch: BatchedArray,
  options?: O,
) => AlongResult<O, BatchedArray>;
type Argsort = <O extends AxisOptions & SortKindOptions>(
  batch: BatchedArray,
  options?: O,
) => JoinedResult<O, BatchedArray>;

/** The method `name`, as a function that takes the batch first. */
function method<F>(name: keyof Methods): F {
  return ((batch: BatchedArray, ...args: unknown[]): unknown =>
    Reflect.apply(batch[name] as () => unknown, batch, args)) as F;
}

/** The sum along `axis`, or of all the values. */
export const sum: Methods["sum"] = method("sum");
/** The sum over the items of the batch. */
export const sumAlongBatch: Methods["sumAlongBatch"] = method("sumAlongBatch");
/** The product along `axis`, or of all the values. */
export const prod: Methods["prod"] = method("prod");
/** The product over the items of the batch. */
export const prodAlongBatch: Methods["prodAlongBatch"] = method("prodAlongBatch");
/** The mean along `axis`, or of all the values. */
export const mean: Methods["mean"] = method("mean");
/** The mean over the items of the batch. */
export const meanAlongBatch: Methods["meanAlongBatch"] = method("meanAlongBatch");
/** The median along `axis`, or of all the values. */
export const median: Methods["median"] = method("median");
/** The median over the items of the batch. */
export const medianAlongBatch: Methods["medianAlongBatch"] = method("medianAlongBatch");
/** The greatest value along `axis`, or of all the values. */
export const max: Methods["max"] = method("max");
/** The greatest value over the items of the batch. */
export const maxAlongBatch: Methods["maxAlongBatch"] = method("maxAlongBatch");
/** The least value along `axis`, or of all the values. */
export const min: Methods["min"] = method("min");
/** The least value over the items of the batch. */
export const minAlongBatch: Methods["minAlongBatch"] = method("minAlongBatch");
/** The place of the first greatest value along `axis`, or of the flattened values. */
export const argmax: Methods["argmax"] = method("argmax");
/** The place of the first greatest value over the items of the batch. */
export const argmaxAlongBatch: Methods["argmaxAlongBatch"] = method("argmaxAlongBatch");
/** The place of the first least value along `axis`, or of the flattened values. */
export const argmin: Methods["argmin"] = method("argmin");
/** The place of the first least value over the items of the batch. */
export const argminAlongBatch: Methods["argminAlongBatch"] = method("argminAlongBatch");
/** The sum along `axis`, or of all the values, with NaN as 0. */
export const nansum: Methods["nansum"] = method("nansum");
/** The sum over the items of the batch, with NaN as 0. */
export const nansumAlongBatch: Methods["nansumAlongBatch"] = method("nansumAlongBatch");
/** The product along `axis`, or of all the values, with NaN as 1. */
export const nanprod: Methods["nanprod"] = method("nanprod");
/** The product over the items of the batch, with NaN as 1. */
export const nanprodAlongBatch: Methods["nanprodAlongBatch"] = method("nanprodAlongBatch");
/** The mean along `axis`, or of all the values, leaving out NaN. */
export const nanmean: Methods["nanmean"] = method("nanmean");
/** The mean over the items of the batch, leaving out NaN. */
export const nanmeanAlongBatch: Methods["nanmeanAlongBatch"] = method("nanmeanAlongBatch");
/** The median along `axis`, or of all the values, leaving out NaN. */
export const nanmedian: Methods["nanmedian"] = method("nanmedian");
/** The median over the items of the batch, leaving out NaN. */
export const nanmedianAlongBatch: Methods["nanmedianAlongBatch"] = method("nanmedianAlongBatch");
/** The greatest value along `axis`, or of all the values, leaving out NaN. */
export const nanmax: Methods["nanmax"] = method("nanmax");
/** The greatest value over the items of the batch, leaving out NaN. */
export const nanmaxAlongBatch: Methods["nanmaxAlongBatch"] = method("nanmaxAlongBatch");
/** The least value along `axis`, or of all the values, leaving out NaN. */
export const nanmin: Methods["nanmin"] = method("nanmin");
/** The least value over the items of the batch, leaving out NaN. */
export const nanminAlongBatch: Methods["nanminAlongBatch"] = method("nanminAlongBatch");
/**
 * The place of the first greatest value along `axis`, or of the flattened values, leaving out NaN.
 */
export const nanargmax: Methods["nanargmax"] = method("nanargmax");
/** The place of the first greatest value over the items of the batch, leaving out NaN. */
export const nanargmaxAlongBatch: Methods["nanargmaxAlongBatch"] = method("nanargmaxAlongBatch");
/** The place of the first least value along `axis`, or of the flattened values, leaving out NaN. */
export const nanargmin: Methods["nanargmin"] = method("nanargmin");
/** The place of the first least value over the items of the batch, leaving out NaN. */
export const nanargminAlongBatch: Methods["nanargminAlongBatch"] = method("nanargminAlongBatch");

/** The running sum along `axis`, or of the flattened values. */
export const cumsum: Running = method("cumsum");
/** The running sum along the batch axis, as a batch of the same shape. */
export const cumsumAlongBatch: Methods["cumsumAlongBatch"] = method("cumsumAlongBatch");
/** The running product along `axis`, or of the flattened values. */
export const cumprod: Running = method("cumprod");
/** The running product along the batch axis, as a batch of the same shape. */
export const cumprodAlongBatch: Methods["cumprodAlongBatch"] = method("cumprodAlongBatch");
/** The running sum along `axis`, or of the flattened values, with NaN as 0. */
export const nancumsum: Running = method("nancumsum");
/** The running sum along the batch axis, as a batch of the same shape, with NaN as 0. */
export const nancumsumAlongBatch: Methods["nancumsumAlongBatch"] = method("nancumsumAlongBatch");
/** The running product along `axis`, or of the flattened values, with NaN as 1. */
export const nancumprod: Running = method("nancumprod");
/** The running product along the batch axis, as a batch of the same shape, with NaN as 1. */
export const nancumprodAlongBatch: Methods["nancumprodAlongBatch"] = method("nancumprodAlongBatch");

/** The places that sort the values, by default along the last axis. */
export const argsort: Argsort = method("argsort");
/** The places that sort the values along the batch axis. */
export const argsortAlongBatch: Methods["argsortAlongBatch"] = method("argsortAlongBatch");
/** The differences of neighbours, by default along the last axis. */
export const diff: Methods["diff"] = method("diff");
/** Each item of the batch minus the one before it. */
export const diffAlongBatch: Methods["diffAlongBatch"] = method("diffAlongBatch");
/** JavaScript has no uninitialised memory, so this is `zerosLike`. */
export const emptyLike: Methods["emptyLike"] = method("emptyLike");
/** A batch like the given one, filled with `value`, which is broadcast. */
export const fullLike: Methods["fullLike"] = method("fullLike");
/** Ones, with the batch's dtype, shape and batch axis unless `options` say otherwise. */
export const onesLike: Methods["onesLike"] = method("onesLike");
/** Zeros, with the batch's dtype, shape and batch axis unless `options` say otherwise. */
export const zerosLike: Methods["zerosLike"] = method("zerosLike");
