import { apply, concat, iota, type Sym, topK } from "../graph/mod.ts";
import { uniform64 } from "./basic.ts";
import { integers } from "./integers.ts";
import type { Stream } from "./stream.ts";

/** Up to this many places, each row can afford a key for all of them. */
const FEW = 64;
const ROUNDS = 6;
/** The sum of two places below this fits in int32. */
const MAX_TABLED = 2 ** 30;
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

/** A keyed hash of `line`: how far a round turns it. */
function turnOf(line: Sym, key: Sym): Sym {
  const square = (y: Sym): Sym => modulo(y.mul(y), PRIME);
  return square(square(line.add(key)).add(line));
}

/** `count` places laid out in a near square, whose last row may be short. */
interface Grid {
  readonly count: number;
  readonly width: number;
}

/** The places in each `line` that `round` turns: columns in the even rounds, and else rows. */
function lengthOf({ count, width }: Grid, line: Sym, round: number): Sym {
  if (round % 2 === 0) return line.neg().add(count).div(width).ceil();
  return line.mul(-width).add(count).clamp(1, width);
}

/** Where the rounds send `start`, by the keys in `words` of `[rows, ROUNDS]`. */
function byHashing(grid: Grid, words: Sym, start: Sym): Sym {
  const keys = words.cast("float64").transpose([1, 0]);
  let moved = start.cast("float64").div(grid.width).floor();
  let line = start.sub(moved.mul(grid.width));
  for (let round = 0; round < ROUNDS; round++) {
    const turn = turnOf(line, keys.select(0, round));
    const turned = modulo(moved.add(turn), lengthOf(grid, line, round));
    moved = line;
    line = turned;
  }
  return moved.mul(grid.width).add(line);
}

/** The values of the flat `table` at int32 `places`, which `take` would widen first. */
function lookUp(table: Sym, places: Sym): Sym {
  return apply("GatherElements", [table, places], places, { axis: 0 });
}

/**
 * What `byHashing` gives, in int32, where each line is hashed once for all the rows of a `group`.
 * `words` has a row for each group. Tables are flat, so a line carries the offset of its group.
 */
function byTables(grid: Grid, words: Sym, start: Sym, group: Sym): Sym {
  const { count, width } = grid;
  const [groups] = words.shape;
  const lines = iota(width, 2).cast("float64");
  const firsts = iota(groups, 1, 3).mul(width);
  const rounds = [...Array(ROUNDS).keys()];
  // The lines of a round have two lengths, and each length has a table that wraps sums round it.
  const longest = [Math.ceil(count / width), width];
  const shortest = [Math.floor(count / width), (count - 1) % width + 1];
  const wrapped = [0, 1].map((parity) => {
    const tables = [longest, shortest].map((n) => iota(2 * width, 2).fmod(n[parity]).add(firsts));
    return concat(tables, 2).cast("int32").reshape([-1]);
  });
  const lengths = rounds.map((round) => lengthOf(grid, lines, round));
  const isShort = concat(lengths.map((length, round) => length.lt(longest[round % 2])), 0);
  const tableStarts = isShort.cast("int64").mul(2 * width).add(firsts.mul(3));
  const keys = words.cast("float64").transpose([1, 0]).toRank(3);
  const turns = modulo(turnOf(lines, keys), concat(lengths, 0)).add(tableStarts).cast("int32");

  const row = start.cast("float64").div(width).cast("int32");
  const offset = group.mul(width);
  let moved = row.add(offset);
  let line = start.sub(row.mul(width)).add(offset);
  for (const round of rounds) {
    const turn = lookUp(turns.select(0, round).reshape([-1]), line);
    const turned = lookUp(wrapped[round % 2], moved.add(turn));
    moved = line;
    line = turned;
  }
  return moved.sub(offset).mul(width).add(line).sub(offset);
}

/**
 * Where a random permutation of `count` places sends `place` (int64 `[rows]`), without the rest of
 * it being made. Rows that share the draws of `stream` share the permutation. It is quicker if the
 * places run through batches of `batchSize` in order, and the rows of each batch do share them.
 */
export function permuted(stream: Stream, place: Sym, count: number, batchSize = 1): Sym {
  if (count <= FEW) {
    const keys = stream.bits([count], 31).cast("float64").mul(count).add(iota(count, 1));
    const own = keys.takeAlong(place.unsqueeze(1), 1);
    const rank = keys.lt(own).cast("int32").sum(1);
    return rank.squeeze(1).cast("int64").within(0, count - 1);
  }
  // A Feistel network on the grid. Each round turns every column or every row by its own amount, so
  // no place ever leaves the range.
  const grid = { count, width: Math.ceil(Math.sqrt(count)) };
  const words = stream.split("keys").bits([ROUNDS], 25);
  const groups = Math.ceil((stream.rows - 1) / batchSize) + 1;
  const isTabled = count <= MAX_TABLED && groups * grid.width <= stream.rows / 2;
  const dtype = isTabled ? "int32" : "float64";
  const shifted = place.cast(dtype).add(integers(stream, [], 0, count).cast(dtype));
  const start = shifted.sub(shifted.ge(count).cast(dtype).mul(count));
  if (!isTabled) return byHashing(grid, words, start).cast("int64").within(0, count - 1);

  // Rows that are a batch apart have the same place, so the first row tells where batches start.
  const rows = iota(stream.rows).cast("int32");
  const isInNext = rows.fmod(batchSize).add(place.slice(0, 0, 1).cast("int32")).ge(batchSize);
  const group = rows.quotient(batchSize).add(isInNext);
  const samples = iota(groups).mul(batchSize).minimum(stream.rows - 1);
  return byTables(grid, words.take(samples, 0), start, group).cast("int64").within(0, count - 1);
}
