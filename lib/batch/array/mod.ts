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
  placed,
  sorted,
  type SortKindOptions,
} from "../numpy/axes.ts";
import { scalarBeside, store } from "../numpy/types.ts";
import { checkedOptions } from "../../options.ts";
import { isScalar } from "./arithmetic.ts";
import { type BatchLike, tensorOf } from "./base.ts";
import { filled } from "./fill.ts";
import { type AlongResult, ArrayReductions } from "./reductions.ts";

/** A batch, unless `Options` say `axis: null`: then the flattened result, as a tensor. */
export type JoinedResult<Options, Batch> = Options extends { readonly axis: null } ? Tensor : Batch;

/** The axis of a method that cannot work on the flattened values. */
export interface OneAxisOptions {
  /** From the end if negative. Each method names its default. */
  readonly axis?: number;
}

/** How a new batch differs from the one that it is modelled on. */
export interface LikeOptions {
  /** Another type for the values. */
  readonly dtype?: DType;
  /** Another shape, which must still have the batch axis. */
  readonly shape?: number | Shape;
  /** Another length for the batch axis. */
  readonly batchSize?: number;
}

/** The options of `diff`, as in numpy. */
export interface DiffOptions {
  /** How many times to take differences; once by default. */
  readonly n?: number;
  /** Put before the values first. A scalar stands for a slice that is filled with it. */
  readonly prepend?: BatchLike;
  /** Put after the values first, in the same way. */
  readonly append?: BatchLike;
}

const DIFF = ["n", "prepend", "append"] as const;

/** What becomes of the items that are left over when a batch is cut into minibatches. */
export interface MinibatchOptions {
  /** Leave out a last minibatch that is not full. */
  readonly dropLast?: boolean;
}

/**
 * A tensor that knows which of its axes is the batch, with redcat's methods and numpy's results.
 * Methods that end in `_`, and `sort`, `sortAlongBatch`, `append` and `extend`, change the batch.
 * The others give copies.
 */
export class BatchedArray extends ArrayReductions {
  /** A batch like this one, filled with `value`, which is broadcast. */
  fullLike(value: BatchLike, options?: LikeOptions): this {
    const given = checkedOptions(options, "dtype", "shape", "batchSize");
    const { dtype = this.dtype, shape = this.shape, batchSize } = given;
    const lengths = [shape].flat().map((length, axis) => {
      if (axis !== this.batchAxis) return length;
      return batchSize ?? length;
    });
    return this.wrap(filled(lengths, value, dtype));
  }
  /** Zeros, with this batch's dtype, shape and batch axis unless `options` say otherwise. */
  zerosLike(options?: LikeOptions): this {
    return this.fullLike(0, options);
  }
  /** Ones, with this batch's dtype, shape and batch axis unless `options` say otherwise. */
  onesLike(options?: LikeOptions): this {
    return this.fullLike(1, options);
  }
  /** JavaScript has no uninitialised memory, so this is `zerosLike`. */
  emptyLike(options?: LikeOptions): this {
    return this.zerosLike(options);
  }

  /** The differences of neighbours, by default along the last axis. */
  diff(options?: DiffOptions & OneAxisOptions): Tensor {
    const { n = 1, axis = -1, prepend, append } = checkedOptions(options, "axis", ...DIFF);
    const along = axisIn(this.data, axis);
    const edge = (value?: BatchLike): Tensor[] => {
      if (value === undefined || n === 0) return [];
      const scalarType = typeof value === "boolean" ? "bool" : "int64";
      const given = isScalar(value) ? scalarBeside(value, scalarType) : this.operand(value);
      if (given.shape.length) return [given];
      const sliceShape = this.shape.with(along, 1);
      return [filled(sliceShape, given)];
    };
    const parts = [...edge(prepend), this.data, ...edge(append)];
    const whole = parts.length > 1 ? concatenate(parts, along) : this.data;
    return differences(whole, along, n);
  }
  /** Each item of the batch minus the one before it. */
  diffAlongBatch(options?: DiffOptions): Tensor {
    return this.diff(this.onBatch(options, ...DIFF));
  }

  /** Sorts in place, by default along the last axis. NaN comes after every number. */
  sort(options?: OneAxisOptions & SortKindOptions): void {
    const { axis = -1 } = checkedOptions(options, "axis", "kind");
    const inOrder = sorted("values", this.data, axisIn(this.data, axis));
    store(inOrder, this.data);
  }
  /** Sorts in place along the batch axis. Each column is sorted apart, so items are mixed. */
  sortAlongBatch(options?: SortKindOptions): void {
    this.sort(this.onBatch(options, "kind"));
  }
  /** The places that sort the values, by default along the last axis. */
  argsort<O extends AxisOptions & SortKindOptions>(options?: O): JoinedResult<O, this> {
    const { axis = -1 } = checkedOptions<AxisOptions & SortKindOptions>(options, "axis", "kind");
    return this.along(sorted("indices", this.data, axis), axis) as JoinedResult<O, this>;
  }
  /** The places that sort the values along the batch axis. */
  argsortAlongBatch(options?: SortKindOptions): this {
    return this.argsort(this.onBatch(options, "kind"));
  }

  /** Place `i` gets what was at `permutation[i]`. */
  permuteAlongAxis(permutation: BatchLike, axis: number): this {
    const along = axisIn(this.data, axis);
    return this.wrap(permute(this.data, along, tensorOf(permutation)));
  }
  /** Reorders this batch, so that place `i` of `axis` gets what was at `permutation[i]`. */
  permuteAlongAxis_(permutation: BatchLike, axis: number): void {
    this.replace(this.permuteAlongAxis(permutation, axis).data);
  }
  /** A copy whose item `i` is item `permutation[i]` of this batch. */
  permuteAlongBatch(permutation: BatchLike): this {
    return this.permuteAlongAxis(permutation, this.batchAxis);
  }
  /** Reorders this batch, so that item `i` is the one that was at `permutation[i]`. */
  permuteAlongBatch_(permutation: BatchLike): void {
    this.permuteAlongAxis_(permutation, this.batchAxis);
  }
  /** A copy with the slices along `axis` in a random order, which `seed` fixes. */
  shuffleAlongAxis(axis: number, options?: ShuffleOptions): this {
    const length = this.shape[axisIn(this.data, axis)];
    return this.permuteAlongAxis(randomPermutation(length, options), axis);
  }
  /** Puts this batch's slices along `axis` in a random order, which `seed` fixes. */
  shuffleAlongAxis_(axis: number, options?: ShuffleOptions): void {
    this.replace(this.shuffleAlongAxis(axis, options).data);
  }
  /** A copy with the items in a random order, which `seed` fixes. */
  shuffleAlongBatch(options?: ShuffleOptions): this {
    return this.shuffleAlongAxis(this.batchAxis, options);
  }
  /** Puts this batch's items in a random order, which `seed` fixes. */
  shuffleAlongBatch_(options?: ShuffleOptions): void {
    this.shuffleAlongAxis_(this.batchAxis, options);
  }

  /** The slice at `index`, without that axis. */
  select(index: number, axis: number): Tensor {
    return select(this.data, axisIn(this.data, axis), index);
  }
  /** One item, as a tensor without the batch axis. */
  selectAlongBatch(index: number): Tensor {
    return this.select(index, this.batchAxis);
  }
  /** The places `index` along `axis`, or without one in the flattened values. */
  indexSelect<O extends AxisOptions>(index: BatchLike, options?: O): AlongResult<O, this> {
    const { axis = null } = checkedOptions<AxisOptions>(options, "axis");
    const [source, along] = placed(this.data, axis);
    const taken = take(source, along, tensorOf(index));
    return this.along<O>(taken, axis);
  }
  /** A batch of the items at `index`, in that order. An item may be named twice. */
  indexSelectAlongBatch(index: BatchLike): this {
    return this.indexSelect(index, { axis: this.batchAxis });
  }
  /** Python's `[start:stop:step]`, by default along axis 0. */
  sliceAlongAxis(options?: SliceOptions & OneAxisOptions): this {
    const { axis = 0, ...range } = checkedOptions(options, "axis", ...RANGE);
    return this.wrap(slice(this.data, axisIn(this.data, axis), range));
  }
  /** The items that Python's `[start:stop:step]` picks. */
  sliceAlongBatch(options?: SliceOptions): this {
    return this.sliceAlongAxis(this.onBatch(options, ...RANGE));
  }

  /** Exactly `chunks` parts, whose sizes differ by 1 at most; by default along axis 0. */
  chunk(chunks: number, options?: OneAxisOptions): this[] {
    return this.#parts(options, (length) => evenSpans(length, chunks));
  }
  /** Exactly `chunks` batches, whose sizes differ by 1 at most. */
  chunkAlongBatch(chunks: number): this[] {
    return this.chunk(chunks, { axis: this.batchAxis });
  }
  /** Parts of one size but for the last, or of the listed sizes; by default along axis 0. */
  splitAlongAxis(sizes: number | readonly number[], options?: OneAxisOptions): this[] {
    return this.#parts(options, (length) => splitSpans(length, sizes, "sizes"));
  }
  /** Batches of one size but for the last, or of the listed sizes. */
  splitAlongBatch(sizes: number | readonly number[]): this[] {
    return this.splitAlongAxis(sizes, { axis: this.batchAxis });
  }
  /** How many batches `toMinibatches` gives with the same arguments. */
  getNumMinibatches(batchSize: number, options?: MinibatchOptions): number {
    const { dropLast } = checkedOptions(options, "dropLast");
    requireInteger(batchSize, "batchSize", 1);
    const count = this.batchSize / batchSize;
    return dropLast ? Math.floor(count) : Math.ceil(count);
  }
  /** Each is cut when it is asked for. With `deepcopy`, changes made to this batch meanwhile don't show. */
  toMinibatches(
    batchSize: number,
    options?: MinibatchOptions & { readonly deepcopy?: boolean },
  ): IteratorObject<this, undefined> {
    const { dropLast, deepcopy } = checkedOptions(options, "dropLast", "deepcopy");
    const source = deepcopy ? this.copy() : this;
    const count = this.getNumMinibatches(batchSize, { dropLast });
    return Array(count).keys().map((i) => {
      const start = i * batchSize;
      return source.sliceAlongBatch({ start, stop: start + batchSize });
    });
  }

  /** This batch followed by `arrays`, by default along axis 0. */
  concatenate<O extends AxisOptions>(
    arrays: Iterable<BatchLike>,
    options?: O,
  ): JoinedResult<O, this> {
    const { axis = 0 } = checkedOptions<AxisOptions>(options, "axis");
    const parts = [this, ...arrays].map((x) => this.operand(x));
    return this.along(concatenate(parts, axis), axis) as JoinedResult<O, this>;
  }
  /** Makes this batch longer by `arrays`, by default along axis 0. */
  concatenate_(arrays: Iterable<BatchLike>, options?: OneAxisOptions): void {
    const joined = this.concatenate(arrays, { axis: this.#axis(options) });
    this.replace(joined.data);
  }
  /** A new batch of these items, followed by those of `arrays`. */
  concatenateAlongBatch(arrays: Iterable<BatchLike>): this {
    return this.concatenate(arrays, { axis: this.batchAxis });
  }
  /** Adds the items of `arrays` to the end of this batch, as `extend` does. */
  concatenateAlongBatch_(arrays: Iterable<BatchLike>): void {
    this.concatenate_(arrays, { axis: this.batchAxis });
  }
  /** Adds the items of one batch to the end of this one. */
  append(other: BatchLike): void {
    this.extend([other]);
  }
  /** Adds the items of several batches to the end of this one. */
  extend(others: Iterable<BatchLike>): void {
    this.concatenateAlongBatch_(others);
  }

  #axis(options?: OneAxisOptions): number {
    return axisIn(this.data, checkedOptions(options, "axis").axis ?? 0);
  }
  #parts(options: OneAxisOptions | undefined, spansOf: (length: number) => Span[]): this[] {
    const along = this.#axis(options);
    const spans = spansOf(this.shape[along]);
    return spans.map((span) => this.wrap(cut(this.data, along, span)));
  }
}
