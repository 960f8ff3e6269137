import type { Tensor } from "../../tensor/tensor.ts";
import {
  accumulate,
  type Accumulation,
  type AxisOptions,
  type DTypeOptions,
  type KeepDimsOptions,
  type OutOptions,
  reduce,
  type Reduction,
} from "../numpy/axes.ts";
import { checkedOptions } from "../../options.ts";
import { ArrayArithmetic } from "./arithmetic.ts";

/** The options of the reductions that pick by order, such as `max` and `median`. */
export type RankOptions = KeepDimsOptions & OutOptions;
/** The options of sums, products and means. */
export type TotalOptions = RankOptions & DTypeOptions;
/** The options of running sums and products. */
export type RunningOptions = DTypeOptions & OutOptions;

/** A batch if `Options` name an axis; else the flattened result, as a tensor. */
export type AlongResult<Options, Batch> = Options extends { readonly axis: number } ? Batch
  : Tensor;

/**
 * The reductions and running totals of a `BatchedArray`. Without `axis` they take all the values.
 * A NaN spreads, but for the `nan` forms, which pass over it.
 */
export abstract class ArrayReductions extends ArrayArithmetic {
  /** Integers give int64, or uint64 if they are unsigned. */
  sum(options?: TotalOptions & AxisOptions): Tensor {
    return reduce("sum", this.data, options);
  }
  /** The sum over the items of the batch. */
  sumAlongBatch(options?: TotalOptions): Tensor {
    return this.#alongBatch("sum", options);
  }
  /** The product along `axis`, or of all the values. */
  prod(options?: TotalOptions & AxisOptions): Tensor {
    return reduce("prod", this.data, options);
  }
  /** The product over the items of the batch. */
  prodAlongBatch(options?: TotalOptions): Tensor {
    return this.#alongBatch("prod", options);
  }
  /** Integers give float64. */
  mean(options?: TotalOptions & AxisOptions): Tensor {
    return reduce("mean", this.data, options);
  }
  /** The mean over the items of the batch. */
  meanAlongBatch(options?: TotalOptions): Tensor {
    return this.#alongBatch("mean", options);
  }
  /** Of an even number of values, the mean of the middle two. */
  median(options?: RankOptions & AxisOptions): Tensor {
    return reduce("median", this.data, options);
  }
  /** The median over the items of the batch. */
  medianAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("median", options);
  }
  /** The greatest value along `axis`, or of all the values. */
  max(options?: RankOptions & AxisOptions): Tensor {
    return reduce("max", this.data, options);
  }
  /** The greatest value over the items of the batch. */
  maxAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("max", options);
  }
  /** The least value along `axis`, or of all the values. */
  min(options?: RankOptions & AxisOptions): Tensor {
    return reduce("min", this.data, options);
  }
  /** The least value over the items of the batch. */
  minAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("min", options);
  }
  /** The place of the first greatest value. */
  argmax(options?: RankOptions & AxisOptions): Tensor {
    return reduce("argmax", this.data, options);
  }
  /** The place of the first greatest value over the items of the batch. */
  argmaxAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("argmax", options);
  }
  /** The place of the first least value. */
  argmin(options?: RankOptions & AxisOptions): Tensor {
    return reduce("argmin", this.data, options);
  }
  /** The place of the first least value over the items of the batch. */
  argminAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("argmin", options);
  }

  /** The sum along `axis`, or of all the values, with NaN as 0. */
  nansum(options?: TotalOptions & AxisOptions): Tensor {
    return reduce("nansum", this.data, options);
  }
  /** The sum over the items of the batch, with NaN as 0. */
  nansumAlongBatch(options?: TotalOptions): Tensor {
    return this.#alongBatch("nansum", options);
  }
  /** The product along `axis`, or of all the values, with NaN as 1. */
  nanprod(options?: TotalOptions & AxisOptions): Tensor {
    return reduce("nanprod", this.data, options);
  }
  /** The product over the items of the batch, with NaN as 1. */
  nanprodAlongBatch(options?: TotalOptions): Tensor {
    return this.#alongBatch("nanprod", options);
  }
  /** The mean along `axis`, or of all the values, leaving out NaN. */
  nanmean(options?: TotalOptions & AxisOptions): Tensor {
    return reduce("nanmean", this.data, options);
  }
  /** The mean over the items of the batch, leaving out NaN. */
  nanmeanAlongBatch(options?: TotalOptions): Tensor {
    return this.#alongBatch("nanmean", options);
  }
  /** The median along `axis`, or of all the values, leaving out NaN. */
  nanmedian(options?: RankOptions & AxisOptions): Tensor {
    return reduce("nanmedian", this.data, options);
  }
  /** The median over the items of the batch, leaving out NaN. */
  nanmedianAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("nanmedian", options);
  }
  /** The greatest value along `axis`, or of all the values, leaving out NaN. */
  nanmax(options?: RankOptions & AxisOptions): Tensor {
    return reduce("nanmax", this.data, options);
  }
  /** The greatest value over the items of the batch, leaving out NaN. */
  nanmaxAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("nanmax", options);
  }
  /** The least value along `axis`, or of all the values, leaving out NaN. */
  nanmin(options?: RankOptions & AxisOptions): Tensor {
    return reduce("nanmin", this.data, options);
  }
  /** The least value over the items of the batch, leaving out NaN. */
  nanminAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("nanmin", options);
  }
  /** Refuses a slice of NaN alone, as `nanargmin` does. */
  nanargmax(options?: RankOptions & AxisOptions): Tensor {
    return reduce("nanargmax", this.data, options);
  }
  /** The place of the first greatest value over the items of the batch, leaving out NaN. */
  nanargmaxAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("nanargmax", options);
  }
  /**
   * The place of the first least value along `axis`, or of the flattened values, leaving out NaN.
   */
  nanargmin(options?: RankOptions & AxisOptions): Tensor {
    return reduce("nanargmin", this.data, options);
  }
  /** The place of the first least value over the items of the batch, leaving out NaN. */
  nanargminAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("nanargmin", options);
  }

  /** The running sum along `axis`, or of the flattened values. */
  cumsum<O extends RunningOptions & AxisOptions>(options?: O): AlongResult<O, this> {
    return this.#running("cumsum", options);
  }
  /** The running sum along the batch axis, as a batch of the same shape. */
  cumsumAlongBatch(options?: DTypeOptions): this {
    return this.cumsum(this.onBatch(options, "dtype"));
  }
  /** The running product along `axis`, or of the flattened values. */
  cumprod<O extends RunningOptions & AxisOptions>(options?: O): AlongResult<O, this> {
    return this.#running("cumprod", options);
  }
  /** The running product along the batch axis, as a batch of the same shape. */
  cumprodAlongBatch(options?: DTypeOptions): this {
    return this.cumprod(this.onBatch(options, "dtype"));
  }
  /** The running sum along `axis`, or of the flattened values, with NaN as 0. */
  nancumsum<O extends RunningOptions & AxisOptions>(options?: O): AlongResult<O, this> {
    return this.#running("nancumsum", options);
  }
  /** The running sum along the batch axis, as a batch of the same shape, with NaN as 0. */
  nancumsumAlongBatch(options?: DTypeOptions): this {
    return this.nancumsum(this.onBatch(options, "dtype"));
  }
  /** The running product along `axis`, or of the flattened values, with NaN as 1. */
  nancumprod<O extends RunningOptions & AxisOptions>(options?: O): AlongResult<O, this> {
    return this.#running("nancumprod", options);
  }
  /** The running product along the batch axis, as a batch of the same shape, with NaN as 1. */
  nancumprodAlongBatch(options?: DTypeOptions): this {
    return this.nancumprod(this.onBatch(options, "dtype"));
  }

  /** `result` as a batch, unless `axis` says that it was flattened. */
  protected along<O>(result: Tensor, axis: number | null | undefined): AlongResult<O, this> {
    return (typeof axis === "number" ? this.wrap(result) : result) as AlongResult<O, this>;
  }

  /** `options`, which may have the keys `known`, with the batch axis as their `axis`. */
  protected onBatch<T extends object>(
    options: T | undefined,
    ...known: readonly (keyof T & string)[]
  ): Partial<T> & { axis: number } {
    return { ...checkedOptions(options, ...known), axis: this.batchAxis };
  }

  #alongBatch(name: Reduction, options?: TotalOptions): Tensor {
    return reduce(name, this.data, this.onBatch(options, "keepdims", "dtype", "out"));
  }
  #running<O extends RunningOptions & AxisOptions>(
    name: Accumulation,
    options?: O,
  ): AlongResult<O, this> {
    return this.along<O>(accumulate(name, this.data, options), options?.axis);
  }
}
