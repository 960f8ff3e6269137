/** Eager operations that move values. Indices are fed, so one session serves them all. */
import { demand } from "../errors.ts";
import { concat, type Span, spanOf } from "../graph/mod.ts";
import {
  indexSelect,
  ORDER_BITS,
  permutationOf,
  placeOf,
  placesOf,
  randomOrder,
} from "../ops/indexing.ts";
import { requireInteger, windowAt } from "../ops/slicing.ts";
import { fillBits, seedKey } from "../random/bits.ts";
import { EACH_ROW } from "../random/stream.ts";
import type { DType } from "../tensor/dtype.ts";
import { fromValues, type Tensor } from "../tensor/tensor.ts";
import { compute } from "./eager.ts";
import { checkedOptions } from "../options.ts";
import { type Index, toTensor } from "./values.ts";

/** Python's `[start:stop:step]`. A negative place counts from the end. */
export interface SliceOptions {
  /** The first place. By default, the end from which `step` leads away. */
  readonly start?: number | null;
  /** The place before which to stop. By default, the slice runs to the end. */
  readonly stop?: number | null;
  /** The distance between places; 1 by default. Only a `BatchedArray` takes a negative one. */
  readonly step?: number;
}

export const RANGE = ["start", "stop", "step"] as const;

/** Makes a shuffle repeatable. */
export interface ShuffleOptions {
  /** The same seed gives the same order. Without one, each call draws anew. */
  readonly seed?: number | bigint;
}

export function cut(x: Tensor, axis: number, { start, length, step }: Span): Tensor {
  const inputs = [x, fromValues([start], "int64")];
  return compute(
    ["slice", axis, length, step],
    inputs,
    (x, from) => windowAt(x, axis, from, length, step),
  );
}

export function slice(x: Tensor, axis: number, { start, stop, step = 1 }: SliceOptions): Tensor {
  requireInteger(start ?? 0, "start");
  requireInteger(stop ?? 0, "stop");
  requireInteger(step, "step");
  demand(step !== 0, "step", "must not be 0");
  const span = spanOf(x.shape[axis], start ?? undefined, stop ?? undefined, step);
  return cut(x, axis, span);
}

/** The slice at `index`, without that axis. */
export function select(x: Tensor, axis: number, index: number): Tensor {
  const start = placeOf(index, x.shape[axis], "index");
  const kept = cut(x, axis, { start, length: 1, step: 1 });
  return { ...kept, shape: x.shape.toSpliced(axis, 1) };
}

function gather(x: Tensor, axis: number, places: Tensor): Tensor {
  return compute(["index_select", axis], [x, places], (x, at) => indexSelect(x, axis, at));
}

/** `rank` is 2 where `index` may hold a list for each row. */
export function take(x: Tensor, axis: number, index: Index, rank = 1): Tensor {
  const places = placesOf(toTensor(index), x.shape[axis], "index", rank);
  return gather(x, axis, places);
}

export function permute(x: Tensor, axis: number, permutation: Index): Tensor {
  const places = permutationOf(toTensor(permutation), x.shape[axis]);
  return gather(x, axis, places);
}

export function randomPermutation(length: number, options?: ShuffleOptions): Tensor {
  const seed = checkedOptions(options, "seed").seed ??
    crypto.getRandomValues(new BigUint64Array(1))[0];
  if (typeof seed !== "bigint") requireInteger(seed, "seed");
  const key = seedKey(BigInt(seed));
  const source = { kind: "bits", label: "", key, counter: EACH_ROW, width: ORDER_BITS } as const;
  const [data] = fillBits([{ source, rows: 1, count: 2 * length }], 0);
  const words: Tensor = { dtype: "int32", shape: [1, 2, length], data };
  return compute(["shuffle"], [words], (words) => randomOrder(words).squeeze(0));
}

/** Joins `parts` as `dtype`, or as torch's promotion has it. */
export function join(parts: readonly Tensor[], axis: number, dtype?: DType): Tensor {
  demand(parts.length > 0, [], "there is nothing to join");
  return compute(
    ["cat", axis, dtype],
    parts,
    (...fed) => concat(fed.map((x) => x.cast(dtype ?? x.dtype)), axis),
  );
}
