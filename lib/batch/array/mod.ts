import type { Span } from "../../graph/mod.ts";
import { evenSpans, requireInteger, splitSpans } from "../../ops/slicing.ts";
import type { DType } from "../../tensor/dtype.ts";
import type { Shape, Tensor } from "../../tensor/tensor.ts";
import {
  cut,
  permute,
  randomPermutation,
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
import type { Index } from "../values.ts";
import { isScalar } from "./arithmetic.ts";
import type { ArrayLike } from "./base.ts";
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
  fullLike(
    value: ArrayLike,
    { dtype = this.dtype, shape = this.shape, batchSize }: LikeOptions = {},
  ): this {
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
  diff({ n = 1, axis = -1, prepend, append }: DiffOptions & OnAxis = {}): Tensor {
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
    return this.diff({ ...options, axis: this.batchAxis });
  }

  /** Sorts in place, by default along the last axis. NaN comes after every number. */
  sort({ axis = -1 }: OnAxis & KindOptions = {}): void {
    store(sorted("values", this.data, axisIn(this.data, axis)), this.data);
  }
  sortAlongBatch(options?: KindOptions): void {
    this.sort({ ...options, axis: this.batchAxis });
  }
  /** The places that sort the values, by default along the last axis. */
  argsort<O extends AxisOptions & KindOptions>(options?: O): Joined<O, this> {
    const { axis = -1 } = options ?? {};
    return this.along(sorted("indices", this.data, axis), axis) as Joined<O, this>;
  }
  argsortAlongBatch(options?: KindOptions): this {
    return this.argsort({ ...options, axis: this.batchAxis });
  }

  /** Place `i` gets what was at `permutation[i]`. */
  permuteAlongAxis(permutation: Index, axis: number): this {
    return this.wrap(permute(this.data, axisIn(this.data, axis), permutation));
  }
  permuteAlongAxis_(permutation: Index, axis: number): void {
    this.replace(this.permuteAlongAxis(permutation, axis).data);
  }
  permuteAlongBatch(permutation: Index): this {
    return this.permuteAlongAxis(permutation, this.batchAxis);
  }
  permuteAlongBatch_(permutation: Index): void {
    this.permuteAlongAxis_(permutation, this.batchAxis);
  }
  shuffleAlongAxis(axis: number, options: ShuffleOptions = {}): this {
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
  indexSelect<O extends AxisOptions>(index: Index, options?: O): Along<O, this> {
    return this.along<O>(take(...placed(this.data, options?.axis ?? null), index), options?.axis);
  }
  indexSelectAlongBatch(index: Index): this {
    return this.indexSelect(index, { axis: this.batchAxis });
  }
  /** Python's `[start:stop:step]`, by default along axis 0. */
  sliceAlongAxis({ axis = 0, ...range }: SliceOptions & OnAxis = {}): this {
    return this.wrap(slice(this.data, axisIn(this.data, axis), range));
  }
  sliceAlongBatch(options?: SliceOptions): this {
    return this.sliceAlongAxis({ ...options, axis: this.batchAxis });
  }

  /** Exactly `chunks` parts, whose sizes differ by 1 at most; by default along axis 0. */
  chunk(chunks: number, { axis = 0 }: OnAxis = {}): this[] {
    return this.#parts(axis, (length) => evenSpans(length, chunks));
  }
  chunkAlongBatch(chunks: number): this[] {
    return this.chunk(chunks, { axis: this.batchAxis });
  }
  /** Parts of one size but for the last, or of the listed sizes; by default along axis 0. */
  splitAlongAxis(sizes: number | readonly number[], { axis = 0 }: OnAxis = {}): this[] {
    return this.#parts(axis, (length) => splitSpans(length, sizes, "sizes"));
  }
  splitAlongBatch(sizes: number | readonly number[]): this[] {
    return this.splitAlongAxis(sizes, { axis: this.batchAxis });
  }
  getNumMinibatches(batchSize: number, { dropLast }: MinibatchOptions = {}): number {
    requireInteger(batchSize, "batchSize", 1);
    return (dropLast ? Math.floor : Math.ceil)(this.batchSize / batchSize);
  }
  /** Each is cut when it is asked for. With `deepcopy`, changes made to this batch meanwhile don't show. */
  toMinibatches(
    batchSize: number,
    options: MinibatchOptions & { readonly deepcopy?: boolean } = {},
  ): IteratorObject<this, undefined> {
    const source = options.deepcopy ? this.copy() : this;
    return Array(this.getNumMinibatches(batchSize, options)).keys()
      .map((i) => source.sliceAlongBatch({ start: i * batchSize, stop: (i + 1) * batchSize }));
  }

  /** This batch followed by `arrays`, by default along axis 0. */
  concatenate<O extends AxisOptions>(arrays: Iterable<ArrayLike>, options?: O): Joined<O, this> {
    const { axis = 0 } = options ?? {}, parts = [this, ...arrays].map((x) => this.operand(x));
    return this.along(concatenate(parts, axis), axis) as Joined<O, this>;
  }
  concatenate_(arrays: Iterable<ArrayLike>, { axis = 0 }: OnAxis = {}): void {
    this.replace(this.concatenate(arrays, { axis: axisIn(this.data, axis) }).data);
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

  #parts(axis: number, spansOf: (length: number) => Span[]): this[] {
    const along = axisIn(this.data, axis);
    return spansOf(this.shape[along]).map((span) => this.wrap(cut(this.data, along, span)));
  }
}
