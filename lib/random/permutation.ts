import { iota, type Sym, topK } from "../graph/mod.ts";
import { uniform64 } from "./basic.ts";
import { integers } from "./integers.ts";
import type { Stream } from "./stream.ts";

/** Up to this many places, each row can afford a key for all of them. */
const FEW = 64;
const ROUNDS = 6;
/** Squares of twice this prime are still exact in float64. */
const PRIME = 2 ** 25 - 39;

/** int64 `[rows, count]`: 0 to `count - 1`, in a uniformly random order for each row. */
export function permutation(stream: Stream, count: number): Sym {
  const keys = uniform64(stream, [count]);
  return topK(keys, count, 1, false).indices.within(0, count - 1);
}

/** The remainder of whole float64 numbers, which `Mod` takes many times longer to give. */
function modulo(x: Sym, divisor: Sym | number): Sym {
  return x.sub(x.div(divisor).floor().mul(divisor));
}

/** `x` moved round a circle of `length` by a keyed hash of `line`. */
function rotated(x: Sym, length: Sym, line: Sym, key: Sym): Sym {
  const square = (y: Sym): Sym => modulo(y.mul(y), PRIME);
  const hash = square(square(line.add(key)).add(line));
  return modulo(x.add(hash), length);
}

/**
 * Where a random permutation of `count` places sends `place` (int64 `[rows]`), without the rest of
 * it being made. Rows that share the draws of `stream` share the permutation.
 */
export function permuted(stream: Stream, place: Sym, count: number): Sym {
  if (count <= FEW) {
    const keys = stream.bits([count], 31).cast("float64").mul(count).add(iota(count, 1));
    const own = keys.takeAlong(place.unsqueeze(1), 1);
    const rank = keys.lt(own).cast("int32").sum(1);
    return rank.squeeze(1).cast("int64").within(0, count - 1);
  }
  // A Feistel network on the places laid out in a near square, whose last row may be short. Each
  // round turns every column or every row by its own amount, so none ever leaves the range.
  const width = Math.ceil(Math.sqrt(count));
  const keys = stream.split("keys").bits([ROUNDS], 25).cast("float64").transpose([1, 0]);
  const shift = integers(stream, [], 0, count);
  const start = modulo(place.add(shift).cast("float64"), count);
  let row = start.div(width).floor();
  let column = start.sub(row.mul(width));
  for (let round = 0; round < ROUNDS; round += 2) {
    const height = column.neg().add(count).div(width).ceil();
    row = rotated(row, height, column, keys.select(0, round));
    const length = row.mul(-width).add(count).minimum(width);
    column = rotated(column, length, row, keys.select(0, round + 1));
  }
  return row.mul(width).add(column).cast("int64").within(0, count - 1);
}
