import type { Tensor } from "../../tensor/tensor.ts";
import {
  accumulate,
  type Accumulation,
  type AxisOptions,
  type KeepOptions,
  type OutOptions,
  reduce,
  type Reduction,
  type TypeOptions,
} from "../numpy/axes.ts";
import { checkedOptions } from "../options.ts";
import { ArrayArithmetic } from "./arithmetic.ts";

export type RankOptions = KeepOptions & OutOptions;
export type TotalOptions = RankOptions & TypeOptions;
export type RunningOptions = TypeOptions & OutOptions;

/** A batch if `Options` name an axis; else the flattened result, as a tensor. */
export type Along<Options, Batch> = Options extends { readonly axis: number } ? Batch : Tensor;

/**
 * The reductions and running totals of a `BatchedArray`. Without `axis` they take all the values.
 * A NaN spreads, but for the `nan` forms, which pass over it.
 */
export abstract class ArrayReductions extends ArrayArithmetic {
  /** Integers give int64, or uint64 if they are unsigned. */
  sum(options?: TotalOptions & AxisOptions): Tensor {
    return reduce("sum", this.data, options);
  }
  sumAlongBatch(options?: TotalOptions): Tensor {
    return this.#alongBatch("sum", options);
  }
  prod(options?: TotalOptions & AxisOptions): Tensor {
    return reduce("prod", this.data, options);
  }
  prodAlongBatch(options?: TotalOptions): Tensor {
    return this.#alongBatch("prod", options);
  }
  /** Integers give float64. */
  mean(options?: TotalOptions & AxisOptions): Tensor {
    return reduce("mean", this.data, options);
  }
  meanAlongBatch(options?: TotalOptions): Tensor {
    return this.#alongBatch("mean", options);
  }
  /** Of an even number of values, the mean of the middle two. */
  median(options?: RankOptions & AxisOptions): Tensor {
    return reduce("median", this.data, options);
  }
  medianAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("median", options);
  }
  max(options?: RankOptions & AxisOptions): Tensor {
    return reduce("max", this.data, options);
  }
  maxAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("max", options);
  }
  min(options?: RankOptions & AxisOptions): Tensor {
    return reduce("min", this.data, options);
  }
  minAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("min", options);
  }
  /** The place of the first greatest value. */
  argmax(options?: RankOptions & AxisOptions): Tensor {
    return reduce("argmax", this.data, options);
  }
  argmaxAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("argmax", options);
  }
  /** The place of the first least value. */
  argmin(options?: RankOptions & AxisOptions): Tensor {
    return reduce("argmin", this.data, options);
  }
  argminAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("argmin", options);
  }

  nansum(options?: TotalOptions & AxisOptions): Tensor {
    return reduce("nansum", this.data, options);
  }
  nansumAlongBatch(options?: TotalOptions): Tensor {
    return this.#alongBatch("nansum", options);
  }
  nanprod(options?: TotalOptions & AxisOptions): Tensor {
    return reduce("nanprod", this.data, options);
  }
  nanprodAlongBatch(options?: TotalOptions): Tensor {
    return this.#alongBatch("nanprod", options);
  }
  nanmean(options?: TotalOptions & AxisOptions): Tensor {
    return reduce("nanmean", this.data, options);
  }
  nanmeanAlongBatch(options?: TotalOptions): Tensor {
    return this.#alongBatch("nanmean", options);
  }
  nanmedian(options?: RankOptions & AxisOptions): Tensor {
    return reduce("nanmedian", this.data, options);
  }
  nanmedianAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("nanmedian", options);
  }
  nanmax(options?: RankOptions & AxisOptions): Tensor {
    return reduce("nanmax", this.data, options);
  }
  nanmaxAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("nanmax", options);
  }
  nanmin(options?: RankOptions & AxisOptions): Tensor {
    return reduce("nanmin", this.data, options);
  }
  nanminAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("nanmin", options);
  }
  /** Refuses a slice of NaN alone, as `nanargmin` does. */
  nanargmax(options?: RankOptions & AxisOptions): Tensor {
    return reduce("nanargmax", this.data, options);
  }
  nanargmaxAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("nanargmax", options);
  }
  nanargmin(options?: RankOptions & AxisOptions): Tensor {
    return reduce("nanargmin", this.data, options);
  }
  nanargminAlongBatch(options?: RankOptions): Tensor {
    return this.#alongBatch("nanargmin", options);
  }

  cumsum<O extends RunningOptions & AxisOptions>(options?: O): Along<O, this> {
    return this.#running("cumsum", options);
  }
  cumsumAlongBatch(options?: TypeOptions): this {
    return this.cumsum(this.onBatch(options, "dtype"));
  }
  cumprod<O extends RunningOptions & AxisOptions>(options?: O): Along<O, this> {
    return this.#running("cumprod", options);
  }
  cumprodAlongBatch(options?: TypeOptions): this {
    return this.cumprod(this.onBatch(options, "dtype"));
  }
  nancumsum<O extends RunningOptions & AxisOptions>(options?: O): Along<O, this> {
    return this.#running("nancumsum", options);
  }
  nancumsumAlongBatch(options?: TypeOptions): this {
    return this.nancumsum(this.onBatch(options, "dtype"));
  }
  nancumprod<O extends RunningOptions & AxisOptions>(options?: O): Along<O, this> {
    return this.#running("nancumprod", options);
  }
  nancumprodAlongBatch(options?: TypeOptions): this {
    return this.nancumprod(this.onBatch(options, "dtype"));
  }

  /** `result` as a batch, unless `axis` says that it was flattened. */
  protected along<O>(result: Tensor, axis: number | null | undefined): Along<O, this> {
    return (typeof axis === "number" ? this.wrap(result) : result) as Along<O, this>;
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
  ): Along<O, this> {
    return this.along<O>(accumulate(name, this.data, options), options?.axis);
  }
}
