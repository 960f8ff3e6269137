/**
 * Extrema and medians along an axis, which is kept with length 1. A NaN wins over every number, as
 * in torch and numpy. Missing values are skipped, and a result is missing where every value was.
 */
import { InputError } from "../errors.ts";
import { full, iota, knownFinite, type Sym, topK } from "../graph/mod.ts";
import { type DType, isFloat, itemSize } from "../tensor/dtype.ts";
import { sizeOf } from "../tensor/tensor.ts";
import { carried, comparable, fromComparable } from "./carrier.ts";
import { type Indexed, sort } from "./sort.ts";
import { countPresent, countTrue, missingIfNone } from "./totals.ts";

/** Runs `pick` on a tensor that has values. */
function picked(x: Sym, axis: number, what: string, pick: () => Indexed): Indexed {
  if (x.shape[axis] === 0) throw new InputError(`an axis of length 0 has no ${what}`);
  const shape = x.shape.with(axis, 1);
  const { values, indices } = sizeOf(shape)
    ? pick()
    : { values: full(shape, 0, x.dtype), indices: full(shape, 0n) };
  return { values: missingIfNone(values, x, axis), indices: missingIfNone(indices, x, axis) };
}

/** The value of `dtype` that every other one beats. */
function loser(dtype: DType, largest: boolean): number | bigint {
  if (isFloat(dtype)) return largest ? -Infinity : Infinity;
  const limit = 2n ** BigInt(8 * itemSize(dtype) - 1);
  return largest ? -limit : limit - 1n;
}

/** The place of the first true along `axis`, or its length. `ArgMax` is slow but on the last axis. */
function firstTrue(flags: Sym, axis: number): Sym {
  const length = flags.shape[axis];
  const dtype = length <= 2 ** 24 ? "float32" : "float64";
  const remaining = iota(length, axis, flags.rank).neg().add(length).cast(dtype);
  const mostRemaining = flags.cast(dtype).mul(remaining).max(axis);
  return mostRemaining.cast("int64").neg().add(length);
}

function extremum(x: Sym, axis: number, largest: boolean): Indexed {
  return picked(x, axis, largest ? "maximum" : "minimum", () => {
    const all = comparable(x);
    const keys = all.filled(loser(all.dtype, largest));
    const finite = knownFinite(all);
    let best = largest ? keys.max(axis) : keys.min(axis);
    // The kernels pass over NaN. A sum of magnitudes is NaN only if one of them is.
    if (!finite) {
      const hasNaN = keys.abs().sum(axis).isNaN();
      best = best.sub(hasNaN.where(NaN, 0));
    }
    const hits = finite ? all.eq(best) : all.eq(best).or(all.isNaN());
    return { values: fromComparable(best, x.dtype), indices: firstTrue(hits.filled(false), axis) };
  });
}

/** The greatest value, and the first place that has it. */
export function max(x: Sym, axis: number): Indexed {
  return extremum(x, axis, true);
}

/** The least value, and the first place that has it. */
export function min(x: Sym, axis: number): Indexed {
  return extremum(x, axis, false);
}

/** The place that a stable sort would give rank `k`, found without sorting. */
function placeOfRank(x: Sym, axis: number, k: number): Sym {
  const all = comparable(x);
  const finite = knownFinite(all);
  const keys = finite ? all : all.isNaN().where(0, all);
  const { values, indices } = topK(keys, k + 1, axis, false, false);
  // Of the k + 1 least, rank k is the last of those that have the greatest value.
  const isGreatest = values.eq(values.max(axis));
  const place = indices.within(0, x.shape[axis]).mul(isGreatest).max(axis);
  if (finite) return place;
  const nan = firstTrue(all.isNaN(), axis);
  return nan.lt(x.shape[axis]).where(nan, place);
}

/** The place of the lower or upper of the middle values, where some may be missing. */
function placeOfMiddle(x: Sym, axis: number, upper: boolean): Sym {
  const count = countPresent(x, axis);
  const nans = countTrue(carried(x).isNaN().filled(false), axis);
  const rank = (upper ? count : count.sub(1).maximum(0)).quotient(2);
  const firstNaN = count.sub(nans);
  const wanted = nans.gt(0).where(firstNaN, rank);
  return sort(x, axis).indices.takeAlong(wanted, axis);
}

/** The lower or upper of the middle values; or the first NaN, if there is one. */
function middle(x: Sym, axis: number, upper: boolean): Indexed {
  return picked(x, axis, "median", () => {
    const length = x.shape[axis];
    const rank = Math.floor((upper ? length : length - 1) / 2);
    const indices = x.mask ? placeOfMiddle(x, axis, upper) : placeOfRank(x, axis, rank);
    return { values: x.unmasked().takeAlong(indices, axis), indices };
  });
}

/** torch's median: of an even number of values, the lower of the middle two. */
export function lowerMedian(x: Sym, axis: number): Indexed {
  return middle(x, axis, false);
}

/** numpy's median, as `dtype`: of an even number of values, the mean of the middle two. */
export function median(x: Sym, axis: number, dtype: DType): Sym {
  if (x.shape[axis] === 0) return missingIfNone(full(x.shape.with(axis, 1), NaN, dtype), x, axis);
  const [low, high] = [false, true].map((upper) => middle(x, axis, upper).values.cast("float64"));
  // Equal values are not added, which could overflow.
  return low.eq(high).where(low, low.add(high).mul(0.5)).cast(dtype);
}
