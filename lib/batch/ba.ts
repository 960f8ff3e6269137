/** redcat's `ba` module: the constructors of a `BatchedArray`, and its methods as functions. */
import { demand } from "../errors.ts";
import type { DType } from "../tensor/dtype.ts";
import type { Shape } from "../tensor/tensor.ts";
import { type ArrayLike, type BatchOptions, tensorOf } from "./array/base.ts";
import { filled } from "./array/fill.ts";
import { BatchedArray, type Joined } from "./array/mod.ts";
import type { Along, RunningOptions } from "./array/reductions.ts";
import type { AxisOptions, KindOptions } from "./numpy/axes.ts";
import { astype } from "./numpy/types.ts";
import { checkedOptions } from "./options.ts";
import { copyOf } from "./values.ts";

export { checkDataAndAxis, checkSameBatchAxis, getBatchAxes } from "./array/base.ts";

interface CreateOptions extends BatchOptions {
  readonly dtype?: DType;
}

/** A batch of a copy of `data`. In nested lists a number is a float64 and a bigint an int64. */
export function array(data: ArrayLike, options?: CreateOptions): BatchedArray {
  const { dtype, batchAxis } = checkedOptions(options, "dtype", "batchAxis");
  return new BatchedArray(copyOf(astype(tensorOf(data, dtype), dtype)), { batchAxis });
}

/** `value` is broadcast to `shape`, and decides the dtype if none is given. */
export function full(
  shape: number | Shape,
  value: ArrayLike,
  options?: CreateOptions,
): BatchedArray {
  const { dtype, batchAxis } = checkedOptions(options, "dtype", "batchAxis");
  return new BatchedArray(filled(shape, value, dtype), { batchAxis });
}

export function zeros(shape: number | Shape, options?: CreateOptions): BatchedArray {
  return full(shape, 0, options);
}

export function ones(shape: number | Shape, options?: CreateOptions): BatchedArray {
  return full(shape, 1, options);
}

/** JavaScript has no uninitialised memory, so this is `zeros`. */
export function empty(shape: number | Shape, options?: CreateOptions): BatchedArray {
  return zeros(shape, options);
}

export function concatenate<O extends AxisOptions>(
  [first, ...rest]: readonly BatchedArray[],
  options?: O,
): Joined<O, BatchedArray> {
  demand(first, [], "there is nothing to join");
  return first.concatenate(rest, options);
}

export function concatenateAlongBatch(arrays: readonly BatchedArray[]): BatchedArray {
  return concatenate(arrays, { axis: arrays[0]?.batchAxis });
}

/** A sorted copy. The method of this name sorts in place. */
export function sortAlongBatch(batch: BatchedArray, options?: KindOptions): BatchedArray {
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
) => Along<O, BatchedArray>;
type Argsort = <O extends AxisOptions & KindOptions>(
  batch: BatchedArray,
  options?: O,
) => Joined<O, BatchedArray>;

/** The method `name`, as a function that takes the batch first. */
function method<F>(name: keyof Methods): F {
  return ((batch: BatchedArray, ...args: unknown[]): unknown =>
    Reflect.apply(batch[name] as () => unknown, batch, args)) as F;
}

export const sum: Methods["sum"] = method("sum");
export const sumAlongBatch: Methods["sumAlongBatch"] = method("sumAlongBatch");
export const prod: Methods["prod"] = method("prod");
export const prodAlongBatch: Methods["prodAlongBatch"] = method("prodAlongBatch");
export const mean: Methods["mean"] = method("mean");
export const meanAlongBatch: Methods["meanAlongBatch"] = method("meanAlongBatch");
export const median: Methods["median"] = method("median");
export const medianAlongBatch: Methods["medianAlongBatch"] = method("medianAlongBatch");
export const max: Methods["max"] = method("max");
export const maxAlongBatch: Methods["maxAlongBatch"] = method("maxAlongBatch");
export const min: Methods["min"] = method("min");
export const minAlongBatch: Methods["minAlongBatch"] = method("minAlongBatch");
export const argmax: Methods["argmax"] = method("argmax");
export const argmaxAlongBatch: Methods["argmaxAlongBatch"] = method("argmaxAlongBatch");
export const argmin: Methods["argmin"] = method("argmin");
export const argminAlongBatch: Methods["argminAlongBatch"] = method("argminAlongBatch");
export const nansum: Methods["nansum"] = method("nansum");
export const nansumAlongBatch: Methods["nansumAlongBatch"] = method("nansumAlongBatch");
export const nanprod: Methods["nanprod"] = method("nanprod");
export const nanprodAlongBatch: Methods["nanprodAlongBatch"] = method("nanprodAlongBatch");
export const nanmean: Methods["nanmean"] = method("nanmean");
export const nanmeanAlongBatch: Methods["nanmeanAlongBatch"] = method("nanmeanAlongBatch");
export const nanmedian: Methods["nanmedian"] = method("nanmedian");
export const nanmedianAlongBatch: Methods["nanmedianAlongBatch"] = method("nanmedianAlongBatch");
export const nanmax: Methods["nanmax"] = method("nanmax");
export const nanmaxAlongBatch: Methods["nanmaxAlongBatch"] = method("nanmaxAlongBatch");
export const nanmin: Methods["nanmin"] = method("nanmin");
export const nanminAlongBatch: Methods["nanminAlongBatch"] = method("nanminAlongBatch");
export const nanargmax: Methods["nanargmax"] = method("nanargmax");
export const nanargmaxAlongBatch: Methods["nanargmaxAlongBatch"] = method("nanargmaxAlongBatch");
export const nanargmin: Methods["nanargmin"] = method("nanargmin");
export const nanargminAlongBatch: Methods["nanargminAlongBatch"] = method("nanargminAlongBatch");

export const cumsum: Running = method("cumsum");
export const cumsumAlongBatch: Methods["cumsumAlongBatch"] = method("cumsumAlongBatch");
export const cumprod: Running = method("cumprod");
export const cumprodAlongBatch: Methods["cumprodAlongBatch"] = method("cumprodAlongBatch");
export const nancumsum: Running = method("nancumsum");
export const nancumsumAlongBatch: Methods["nancumsumAlongBatch"] = method("nancumsumAlongBatch");
export const nancumprod: Running = method("nancumprod");
export const nancumprodAlongBatch: Methods["nancumprodAlongBatch"] = method("nancumprodAlongBatch");

export const argsort: Argsort = method("argsort");
export const argsortAlongBatch: Methods["argsortAlongBatch"] = method("argsortAlongBatch");
export const diff: Methods["diff"] = method("diff");
export const diffAlongBatch: Methods["diffAlongBatch"] = method("diffAlongBatch");
export const emptyLike: Methods["emptyLike"] = method("emptyLike");
export const fullLike: Methods["fullLike"] = method("fullLike");
export const onesLike: Methods["onesLike"] = method("onesLike");
export const zerosLike: Methods["zerosLike"] = method("zerosLike");
