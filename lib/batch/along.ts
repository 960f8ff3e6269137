/** batchtensor's functions, each for a given axis. They take a tensor, or any nest of tensors. */
import { demand } from "../errors.ts";
import type { Span, Sym } from "../graph/mod.ts";
import { chunkSpans, requireInteger, splitSpans } from "../ops/slicing.ts";
import { type Indexed, sort } from "../ops/sort.ts";
import {
  type Axis,
  lengthAlong,
  listed,
  reduce,
  type Reduction,
  repeat,
  SEQ,
} from "../ops/torch.ts";
import type { Tensor } from "../tensor/tensor.ts";
import { compute, sessions } from "./eager.ts";
import * as moves from "./moves.ts";
import { checkedOptions } from "../options.ts";
import { cutTree, type Mapped, mapTree, zipTrees } from "./tree.ts";
import type { Index } from "./values.ts";

/** The option of a reduction, spelt as in torch. */
export interface ReduceOptions {
  /** Keep the reduced axis, with length 1. */
  readonly keepdim?: boolean;
}

/** The options of a sort, as in torch. */
export interface SortOptions {
  /** Put the greatest value first. */
  readonly descending?: boolean;
  /** Equal values keep their order either way. */
  readonly stable?: boolean;
}

/** A function that gives a `Leaf` for each tensor of `data`, in the same structure. */
export type Each<Args extends unknown[], Leaf = Tensor> = <T extends object>(
  data: T,
  ...args: Args
) => Mapped<T, Leaf>;
/** A function that cuts each tensor of `data`, and gives that structure for each part. */
export type Cut<Sizes> = <T extends object>(data: T, sizes: Sizes) => Mapped<T>[];
/** A function that joins the tensors at each place of structures that have the same keys. */
export type Join = <T extends object>(parts: readonly T[]) => Mapped<T>;

/** A function that reduces one axis of each tensor. */
export type Reducer<Leaf = Tensor> = Each<[options?: ReduceOptions], Leaf>;
/** A function that orders each tensor along one axis. */
export type Sorter<Leaf = Tensor> = Each<[options?: SortOptions], Leaf>;
/** A function that keeps a range of one axis of each tensor. */
export type Slicer = Each<[options?: moves.SliceOptions]>;
/** A function that puts one axis of all the tensors in the same random order. */
export type Shuffler = Each<[options?: moves.ShuffleOptions]>;
/** `values`, and the `indices` at which they stood along the axis. */
export type WithIndices = Indexed<Tensor>;

function lengthOf(x: Tensor, axis: Axis): number {
  return lengthAlong(x.shape, axis, "the tensor");
}

function each<Args extends unknown[], Leaf>(
  axis: Axis,
  change: (x: Tensor, ...args: Args) => Leaf,
): Each<Args, Leaf> {
  return (data, ...args) =>
    mapTree(data, (x) => {
      // This refuses a tensor that lacks the axis.
      lengthOf(x, axis);
      return change(x, ...args);
    });
}

function reduced(
  name: Reduction,
  axis: Axis,
  x: Tensor,
  options?: ReduceOptions,
): Tensor[] {
  const { keepdim = false } = checkedOptions(options, "keepdim");
  return sessions.run([name, axis, keepdim], [x], (x) => reduce(name, x, axis, keepdim));
}

function paired([values, indices]: Tensor[]): WithIndices {
  return { values, indices };
}

export function reducer(name: Reduction, axis: Axis): Reducer {
  return each(axis, (x, options?: ReduceOptions) => reduced(name, axis, x, options)[0]);
}

export function picker(name: Reduction, axis: Axis): Reducer<WithIndices> {
  return each(axis, (x, options?: ReduceOptions) => paired(reduced(name, axis, x, options)));
}

export function accumulator(name: string, op: (x: Sym, axis: number) => Sym, axis: Axis): Each<[]> {
  return each(axis, (x) => compute([name, axis], [x], (x) => op(x, axis)));
}

function isDescending(options?: SortOptions): boolean {
  return checkedOptions(options, "descending", "stable").descending ?? false;
}

export function sorter(axis: Axis): Sorter<WithIndices> {
  return each(axis, (x, options?: SortOptions) => {
    const descending = isDescending(options);
    const results = sessions.run(
      ["sort", axis, descending],
      [x],
      (x) => listed(sort(x, axis, descending)),
    );
    return paired(results);
  });
}

export function argsorter(axis: Axis): Sorter {
  return each(axis, (x, options?: SortOptions) => {
    const descending = isDescending(options);
    return compute(["argsort", axis, descending], [x], (x) => sort(x, axis, descending).indices);
  });
}

export function slicer(axis: Axis): Slicer {
  return each(axis, (x, options?: moves.SliceOptions) => {
    const range = checkedOptions(options, ...moves.RANGE);
    requireInteger(range.step ?? 1, "step", 1);
    return moves.slice(x, axis, range);
  });
}

export function selector(axis: Axis): Each<[index: number]> {
  return each(axis, (x, index: number) => moves.select(x, axis, index));
}

export function indexer(axis: Axis): Each<[index: Index]> {
  return each(axis, (x, index: Index) => moves.take(x, axis, index, axis + 1));
}

export function permuter(axis: Axis): Each<[permutation: Index]> {
  return each(axis, (x, permutation: Index) => moves.permute(x, axis, permutation));
}

export function shuffler(axis: Axis): Shuffler {
  return (data, options) => {
    let order: Tensor | undefined;
    return mapTree(data, (x) => {
      const length = lengthOf(x, axis);
      order ??= moves.randomPermutation(length, options);
      const [first] = order.shape;
      demand(length === first, [], `cannot give one order to lengths ${first} and ${length}`);
      return moves.permute(x, axis, order);
    });
  };
}

export function repeater(): Each<[repeats: number]> {
  return each(SEQ, (x, repeats: number) => {
    requireInteger(repeats, "repeats", 0);
    return compute(["repeat", repeats], [x], (x) => repeat(x, repeats));
  });
}

function cutter<Sizes>(axis: Axis, spansOf: (length: number, sizes: Sizes) => Span[]): Cut<Sizes> {
  return (data, sizes) =>
    cutTree(data, (x) => {
      const spans = spansOf(lengthOf(x, axis), sizes);
      return spans.map((span) => moves.cut(x, axis, span));
    });
}

export function chunker(axis: Axis): Cut<number> {
  return cutter(axis, chunkSpans);
}

export function splitter(axis: Axis): Cut<number | readonly number[]> {
  return cutter(axis, (length, sizes) => splitSpans(length, sizes, "sizes"));
}

export function joiner(axis: Axis): Join {
  return (parts) => {
    demand(parts.length > 0, [], "there is nothing to join");
    return zipTrees(parts, (tensors) => moves.join(tensors, axis));
  };
}
