import type { Span } from "../../graph/mod.ts";
import { evenSpans, requireInteger, splitSpans } from "../../ops/slicing.ts";
import type { DType } from "../../tensor/dtype.ts";
import type { Shape, Tensor } from "../../tensor/tensor.ts";
import {
  cut,
  permute,
  randomPermutation,
  RANGE,
  select,
  type ShuffleOptions,
  slice,
  type SliceOptions,
  take,
} from "../moves.ts";
import {
  axisIn,
  type AxisOptions,
  concatenate,
  differences,
  type KindOptions,
  placed,
  sorted,
} from "../numpy/axes.ts";
import { scalarBeside, store } from "../numpy/types.ts";
import { checkedOptions } from "../options.ts";
import { isScalar } from "./arithmetic.ts";
import { type ArrayLike, tensorOf } from "./base.ts";
import { filled } from "./fill.ts";
import { type Along, ArrayReductions } from "./reductions.ts";

/** A batch, unless `Options` say `axis: null`: then the flattened result, as a tensor. */
export type Joined<Options, Batch> = Options extends { readonly axis: null } ? Tensor : Batch;

interface OnAxis {
  readonly axis?: number;
}

interface LikeOptions {
  readonly dtype?: DType;
  readonly shape?: number | Shape;
  /** Another length for the batch axis. */
  readonly batchSize?: number;
}

interface DiffOptions {
  /** How many times to take differences; once by default. */
  readonly n?: number;
  /** Put before the values first. A scalar stands for a slice that is filled with it. */
  readonly prepend?: ArrayLike;
  readonly append?: ArrayLike;
}

const DIFF = ["n", "prepend", "append"] as const;

interface MinibatchOptions {
  /** Leave out a last minibatch that is not full. */
  readonly dropLast?: boolean;
}

/**
 * A tensor that knows which of its axes is the batch, with redcat's methods and numpy's results.
 * Methods that end in `_`, and `sort`, `sortAlongBatch`, `append` and `extend`, change the batch.
 * The others give copies.
 */
export class BatchedArray extends ArrayReductions {
  fullLike(value: ArrayLike, options?: LikeOptions): this {
    const given = checkedOptions(options, "dtype", "shape", "batchSize");
    const { dtype = this.dtype, shape = this.shape, batchSize } = given;
    const lengths = [shape].flat().map((length, axis) =>
      axis === this.batchAxis ? batchSize ?? length : length
    );
    return this.wrap(filled(lengths, value, dtype));
  }
  zerosLike(options?: LikeOptions): this {
    return this.fullLike(0, options);
  }
  onesLike(options?: LikeOptions): this {
    return this.fullLike(1, options);
  }
  /** JavaScript has no uninitialised memory, so this is `zerosLike`. */
  emptyLike(options?: LikeOptions): this {
    return this.zerosLike(options);
  }

  /** The differences of neighbours, by default along the last axis. */
  diff(options?: DiffOptions & OnAxis): Tensor {
    const { n = 1, axis = -1, prepend, append } = checkedOptions(options, "axis", ...DIFF);
    const along = axisIn(this.data, axis);
    const edge = (value?: ArrayLike): Tensor[] => {
      if (value === undefined || n === 0) return [];
      const given = isScalar(value)
        ? scalarBeside(value, typeof value === "boolean" ? "bool" : "int64")
        : this.operand(value);
      return [given.shape.length ? given : filled(this.shape.with(along, 1), given)];
    };
    const parts = [...edge(prepend), this.data, ...edge(append)];
    return differences(parts.length > 1 ? concatenate(parts, along) : this.data, along, n);
  }
  diffAlongBatch(options?: DiffOptions): Tensor {
    return this.diff(this.onBatch(options, ...DIFF));
  }

  /** Sorts in place, by default along the last axis. NaN comes after every number. */
  sort(options?: OnAxis & KindOptions): void {
    const { axis = -1 } = checkedOptions(options, "axis", "kind");
    store(sorted("values", this.data, axisIn(this.data, axis)), this.data);
  }
  sortAlongBatch(options?: KindOptions): void {
    this.sort(this.onBatch(options, "kind"));
  }
  /** The places that sort the values, by default along the last axis. */
  argsort<O extends AxisOptions & KindOptions>(options?: O): Joined<O, this> {
    const { axis = -1 } = checkedOptions<AxisOptions & KindOptions>(options, "axis", "kind");
    return this.along(sorted("indices", this.data, axis), axis) as Joined<O, this>;
  }
  argsortAlongBatch(options?: KindOptions): this {
    return this.argsort(this.onBatch(options, "kind"));
  }

  /** Place `i` gets what was at `permutation[i]`. */
  permuteAlongAxis(permutation: ArrayLike, axis: number): this {
    return this.wrap(permute(this.data, axisIn(this.data, axis), tensorOf(permutation)));
  }
  permuteAlongAxis_(permutation: ArrayLike, axis: number): void {
    this.replace(this.permuteAlongAxis(permutation, axis).data);
  }
  permuteAlongBatch(permutation: ArrayLike): this {
    return this.permuteAlongAxis(permutation, this.batchAxis);
  }
  permuteAlongBatch_(permutation: ArrayLike): void {
    this.permuteAlongAxis_(permutation, this.batchAxis);
  }
  shuffleAlongAxis(axis: number, options?: ShuffleOptions): this {
    const length = this.shape[axisIn(this.data, axis)];
    return this.permuteAlongAxis(randomPermutation(length, options), axis);
  }
  shuffleAlongAxis_(axis: number, options?: ShuffleOptions): void {
    this.replace(this.shuffleAlongAxis(axis, options).data);
  }
  shuffleAlongBatch(options?: ShuffleOptions): this {
    return this.shuffleAlongAxis(this.batchAxis, options);
  }
  shuffleAlongBatch_(options?: ShuffleOptions): void {
    this.shuffleAlongAxis_(this.batchAxis, options);
  }

  /** The slice at `index`, without that axis. */
  select(index: number, axis: number): Tensor {
    return select(this.data, axisIn(this.data, axis), index);
  }
  selectAlongBatch(index: number): Tensor {
    return this.select(index, this.batchAxis);
  }
  /** The places `index` along `axis`, or without one in the flattened values. */
  indexSelect<O extends AxisOptions>(index: ArrayLike, options?: O): Along<O, this> {
    const { axis = null } = checkedOptions<AxisOptions>(options, "axis");
    return this.along<O>(take(...placed(this.data, axis), tensorOf(index)), axis);
  }
  indexSelectAlongBatch(index: ArrayLike): this {
    return this.indexSelect(index, { axis: this.batchAxis });
  }
  /** Python's `[start:stop:step]`, by default along axis 0. */
  sliceAlongAxis(options?: SliceOptions & OnAxis): this {
    const { axis = 0, ...range } = checkedOptions(options, "axis", ...RANGE);
    return this.wrap(slice(this.data, axisIn(this.data, axis), range));
  }
  sliceAlongBatch(options?: SliceOptions): this {
    return this.sliceAlongAxis(this.onBatch(options, ...RANGE));
  }

  /** Exactly `chunks` parts, whose sizes differ by 1 at most; by default along axis 0. */
  chunk(chunks: number, options?: OnAxis): this[] {
    return this.#parts(options, (length) => evenSpans(length, chunks));
  }
  chunkAlongBatch(chunks: number): this[] {
    return this.chunk(chunks, { axis: this.batchAxis });
  }
  /** Parts of one size but for the last, or of the listed sizes; by default along axis 0. */
  splitAlongAxis(sizes: number | readonly number[], options?: OnAxis): this[] {
    return this.#parts(options, (length) => splitSpans(length, sizes, "sizes"));
  }
  splitAlongBatch(sizes: number | readonly number[]): this[] {
    return this.splitAlongAxis(sizes, { axis: this.batchAxis });
  }
  getNumMinibatches(batchSize: number, options?: MinibatchOptions): number {
    const { dropLast } = checkedOptions(options, "dropLast");
    requireInteger(batchSize, "batchSize", 1);
    return (dropLast ? Math.floor : Math.ceil)(this.batchSize / batchSize);
  }
  /** Each is cut when it is asked for. With `deepcopy`, changes made to this batch meanwhile don't show. */
  toMinibatches(
    batchSize: number,
    options?: MinibatchOptions & { readonly deepcopy?: boolean },
  ): IteratorObject<this, undefined> {
    const { dropLast, deepcopy } = checkedOptions(options, "dropLast", "deepcopy");
    const source = deepcopy ? this.copy() : this;
    return Array(this.getNumMinibatches(batchSize, { dropLast })).keys()
      .map((i) => source.sliceAlongBatch({ start: i * batchSize, stop: (i + 1) * batchSize }));
  }

  /** This batch followed by `arrays`, by default along axis 0. */
  concatenate<O extends AxisOptions>(arrays: Iterable<ArrayLike>, options?: O): Joined<O, this> {
    const { axis = 0 } = checkedOptions<AxisOptions>(options, "axis");
    const parts = [this, ...arrays].map((x) => this.operand(x));
    return this.along(concatenate(parts, axis), axis) as Joined<O, this>;
  }
  concatenate_(arrays: Iterable<ArrayLike>, options?: OnAxis): void {
    this.replace(this.concatenate(arrays, { axis: this.#axis(options) }).data);
  }
  concatenateAlongBatch(arrays: Iterable<ArrayLike>): this {
    return this.concatenate(arrays, { axis: this.batchAxis });
  }
  concatenateAlongBatch_(arrays: Iterable<ArrayLike>): void {
    this.concatenate_(arrays, { axis: this.batchAxis });
  }
  /** Adds the items of one batch to the end of this one. */
  append(other: ArrayLike): void {
    this.extend([other]);
  }
  extend(others: Iterable<ArrayLike>): void {
    this.concatenateAlongBatch_(others);
  }

  #axis(options?: OnAxis): number {
    return axisIn(this.data, checkedOptions(options, "axis").axis ?? 0);
  }
  #parts(options: OnAxis | undefined, spansOf: (length: number) => Span[]): this[] {
    const along = this.#axis(options);
    return spansOf(this.shape[along]).map((span) => this.wrap(cut(this.data, along, span)));
  }
}
