import { bytesOf, copiedInBlocks, type Data, type DType, itemSize, view } from "./dtype.ts";
import * as kernel from "./moments.wasm";
import type { Tensor } from "./tensor.ts";

/**
 * What is known of some values so far. It is plain data, so a worker can post it.
 * The extremes and moments are those of the finite values that are not masked.
 */
export interface Statistics {
  /** Every element, masked and non-finite ones included. */
  readonly count: number;
  readonly missing: number;
  readonly nan: number;
  readonly infinite: number;
  /** A `bigint` for the 64-bit integer dtypes; null while no value is finite. */
  readonly min: number | bigint | null;
  readonly max: number | bigint | null;
  readonly mean: number;
  /** The sum of squared distances from the mean. */
  readonly squares: number;
}

/** Statistics as JSON holds them. */
export interface FinalStatistics
  extends Pick<Statistics, "count" | "missing" | "nan" | "infinite"> {
  /** An integer that a double can't hold is a string of digits. */
  readonly min: number | string | null;
  readonly max: number | string | null;
  readonly mean: number | null;
  /** The population's, as numpy's `std` gives by default. */
  readonly std: number | null;
}

/** The statistics of no values, from which a merge starts. */
export const NO_STATISTICS: Statistics = {
  count: 0,
  missing: 0,
  nan: 0,
  infinite: 0,
  min: null,
  max: null,
  mean: 0,
  squares: 0,
};

function finiteCount({ count, missing, nan, infinite }: Statistics): number {
  return count - missing - nan - infinite;
}

/** The statistics of both sets of values. Merge in one order to get the same last digits. */
export function mergeStatistics(a: Statistics, b: Statistics): Statistics {
  const inA = finiteCount(a);
  const inB = finiteCount(b);
  const step = b.mean - a.mean;
  const share = inB / (inA + inB);
  const inBoth = inA > 0 && inB > 0;
  const loneMean = inB ? b.mean : a.mean;
  return {
    count: a.count + b.count,
    missing: a.missing + b.missing,
    nan: a.nan + b.nan,
    infinite: a.infinite + b.infinite,
    min: a.min === null || (b.min !== null && b.min < a.min) ? b.min : a.min,
    max: a.max === null || (b.max !== null && b.max > a.max) ? b.max : a.max,
    mean: inBoth ? a.mean + step * share : loneMean,
    squares: a.squares + b.squares + (inBoth ? step * step * inA * share : 0),
  };
}

/** The narrowest dtype that has a kernel and holds every value of `dtype`. */
function kernelType(dtype: DType): "float32" | "float64" | "int64" | "uint64" {
  if (dtype === "float32" || dtype === "int64" || dtype === "uint64") return dtype;
  return itemSize(dtype) < 4 ? "float32" : "float64";
}

/** The same tensor gives the same bits on every machine. */
export function statisticsOf({ dtype, data, mask }: Tensor): Statistics {
  const type = kernelType(dtype);
  const block = kernel.blockLength();
  const { buffer } = kernel.memory;
  const values = view(type, buffer, kernel.valuesAt(), block);
  const hidden = new Uint8Array(buffer, kernel.maskAt(), block);
  const sums = new Float64Array(buffer, kernel.resultAt(), 5);
  const picks = view(type === "float32" ? "float64" : type, buffer, kernel.resultAt() + 40, 3);
  const measure = {
    float32: kernel.float32,
    float64: kernel.float64,
    int64: kernel.int64,
    uint64: kernel.uint64,
  }[type];
  const copies = copiedInBlocks(bytesOf(data), bytesOf(values));
  let statistics = NO_STATISTICS;
  for (let start = 0; start < data.length; start += block) {
    const count = Math.min(block, data.length - start);
    if (type === dtype) copies.next();
    else (values as { set(from: Data): void }).set(data.subarray(start, start + count));
    if (mask) hidden.set(mask.subarray(start, start + count));
    measure(count, Number(mask !== undefined));
    const [missing, nan, infinite, sum, squares] = sums;
    const [pivot, min, max] = picks;
    const finite = count - missing - nan - infinite;
    const drift = finite && sum / finite;
    statistics = mergeStatistics(statistics, {
      count,
      missing,
      nan,
      infinite,
      min: finite ? min : null,
      max: finite ? max : null,
      mean: Number(pivot) + drift,
      squares: Math.max(0, squares - sum * drift),
    });
  }
  return statistics;
}

function jsonExtreme(value: number | bigint | null): number | string | null {
  if (value === null) return null;
  // Adding 0 turns -0, which JSON would not give back, into 0.
  const near = Number(value) + 0;
  return typeof value === "bigint" && !Number.isSafeInteger(near) ? String(value) : near;
}

/** A moment is null where no value is finite, or where a double can't hold it. */
export function finalStatistics(statistics: Statistics): FinalStatistics {
  const { count, missing, nan, infinite, min, max, mean, squares } = statistics;
  const finite = finiteCount(statistics);
  const moment = (value: number): number | null => finite && Number.isFinite(value) ? value : null;
  return {
    count,
    missing,
    nan,
    infinite,
    min: jsonExtreme(min),
    max: jsonExtreme(max),
    mean: moment(mean),
    std: moment(Math.sqrt(squares / finite)),
  };
}
