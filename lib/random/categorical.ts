import { concat, constant, full, type Sym } from "../graph/mod.ts";
import { fromValues, type Shape } from "../tensor/tensor.ts";
import { uniform64 } from "./basic.ts";
import type { Stream } from "./stream.ts";

/** Gives the category in which the float64 uniform `u` falls, by the weights in row `row` (int64). */
export type Chooser = (u: Sym, row?: Sym) => Sym;

/**
 * Prepares a binary search of `weights` (`[tables, categories]`; none negative, and no row all 0).
 * A category of weight 0 is never chosen.
 */
export function chooser(weights: Sym): Chooser {
  const [tables, count] = weights.shape;
  const depth = Math.ceil(Math.log2(count));
  const size = 2 ** depth;
  const sums = weights.cast("float64").cumsum(1);
  const ends = sums.div(sums.slice(1, -1));
  const padded = concat([ends, full([tables, size - count], 1, "float64")], 1);
  // Each level holds the midpoints of the spans that the levels before it leave, table by table.
  const levels = Array.from({ length: depth }, (_, level) => {
    const span = size >> level;
    return padded.slice(1, span / 2 - 1, size, span).reshape([-1]);
  });
  return (u, row) => {
    let place = row ?? full([], 0n);
    for (const midpoints of levels) {
      const inUpperHalf = u.ge(midpoints.take(place, 0));
      place = place.add(place).add(inUpperHalf.cast("int64"));
    }
    const category = row ? place.sub(row.mul(size)) : place;
    return category.broadcastTo(u.shape).within(0, count - 1);
  };
}

/** int64 indices into `weights`, each drawn in proportion to its weight. */
export function categorical(stream: Stream, shape: Shape, weights: readonly number[]): Sym {
  const table = constant(fromValues(weights, "float64", [1, weights.length]));
  return chooser(table)(uniform64(stream, shape));
}
