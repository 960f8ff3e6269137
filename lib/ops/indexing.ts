/** Picking and reordering by index. */
import { demand } from "../errors.ts";
import type { Sym } from "../graph/mod.ts";
import { formatShape, type Tensor } from "../tensor/tensor.ts";
import { sort } from "./sort.ts";

/** A place on an axis of `length`, counted from the front, given one that may count from the end. */
export function placeOf(index: number, length: number, key: string): number {
  demand(Number.isInteger(index), key, `expected an integer, got ${index}`);
  const inside = index >= -length && index < length;
  demand(inside, key, `${index} is out of range for an axis of length ${length}`);
  return index < 0 ? index + length : index;
}

/** `placeOf` for each of `index`, which may have up to `rank` axes, as int64. */
export function placesOf(index: Tensor, length: number, key: string, rank = 1): Tensor {
  const { dtype, shape, data, mask } = index;
  const wanted = rank === 1 ? "a list of integers" : "a list of integers, or one for each row";
  const fits = shape.length >= 1 && shape.length <= rank;
  demand(fits, key, `expected ${wanted}, got the shape ${formatShape(shape)}`);
  demand(dtype !== "bool" && !mask?.includes(1), key, `expected ${wanted}`);
  const places = new BigInt64Array(data.length);
  for (let i = 0; i < data.length; i++) places[i] = BigInt(placeOf(Number(data[i]), length, key));
  return { dtype: "int64", shape, data: places };
}

/** As `placesOf`, for a list that must be as long as the axis. */
export function permutationOf(permutation: Tensor, length: number): Tensor {
  const places = placesOf(permutation, length, "permutation");
  const [given] = places.shape;
  demand(given === length, "permutation", `has ${given} entries, for an axis of length ${length}`);
  return places;
}

/** Picks `places` along `axis`: one list for all, or along axis 1 a list for each row. */
export function indexSelect(x: Sym, axis: number, places: Sym): Sym {
  if (places.rank === 1) return x.take(places, axis);
  const [lists] = places.shape;
  const [rows] = x.shape;
  demand(lists === rows, "index", `has ${lists} lists, for a batch of ${rows} rows`);
  return x.takeAlong(places.toRank(x.rank), axis);
}

/** The bits in each of the two random words that `randomOrder` takes for a place. */
export const ORDER_BITS = 31;

/** int64 `[rows, n]`: a uniform permutation for each row of `words`, which is `[rows, 2, n]`. */
export function randomOrder(words: Sym): Sym {
  const [high, low] = [0, 1].map((i) => words.select(1, i).cast("int64"));
  return sort(high.mul(2 ** ORDER_BITS).add(low), 1).indices;
}
