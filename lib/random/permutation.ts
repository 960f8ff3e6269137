import { concat, iota, type Sym, topK } from "../graph/mod.ts";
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

/** The keys of each round, as float64 `[rows]`, from `words` of `[rows, ROUNDS]`. */
function keysOf(words: Sym): Sym[] {
  const keys = words.cast("float64").transpose([1, 0]);
  return Array.from({ length: ROUNDS }, (_, round) => keys.select(0, round));
}

/** Where the rounds send a `row` and a `column`, which are float64 `[rows]`. */
function byHashing(grid: Grid, words: Sym, row: Sym, column: Sym): Sym {
  let moved = row;
  let line = column;
  for (const [round, key] of keysOf(words).entries()) {
    const turned = modulo(moved.add(turnOf(line, key)), lengthOf(grid, line, round));
    moved = line;
    line = turned;
  }
  return moved.mul(grid.width).add(line).cast("int64");
}

/**
 * What `byHashing` gives, where each line is hashed once for all the rows of a `group`. `words` has a
 * row for each group. All tables are flat, so a row and a column carry the offset of their group.
 */
function byTables(grid: Grid, words: Sym, group: Sym, row: Sym, column: Sym): Sym {
  const { count, width } = grid;
  const [groups] = words.shape;
  const lines = iota(width, 1).cast("float64");
  const firsts = iota(groups, 0, 2).mul(width);
  const offset = group.mul(width);
  let moved = row.cast("int64").add(offset);
  let line = column.cast("int64").add(offset);
  for (const [round, key] of keysOf(words).entries()) {
    // The lines of a round have two lengths, and each length has a table that wraps sums round it.
    const longest = round % 2 ? width : Math.ceil(count / width);
    const shortest = round % 2 ? (count - 1) % width + 1 : Math.floor(count / width);
    const sums = iota(2 * width, 1);
    const wrapped = concat([longest, shortest].map((n) => sums.fmod(n).add(firsts)), 1);
    const length = lengthOf(grid, lines, round);
    const table = length.lt(longest).cast("int64").mul(2 * width).add(firsts.mul(3));
    const turns = modulo(turnOf(lines, key.toRank(2)), length).cast("int64").add(table);
    const turned = wrapped.reshape([-1]).take(turns.reshape([-1]).take(line, 0).add(moved), 0);
    moved = line;
    line = turned;
  }
  return moved.mul(width).add(line).sub(offset.mul(width + 1));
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
  const shifted = place.add(integers(stream, [], 0, count));
  const start = shifted.sub(shifted.ge(count).cast("int64").mul(count));
  const row = start.cast("float64").div(grid.width).cast("int64");
  const column = start.sub(row.mul(grid.width));
  const groups = Math.ceil((stream.rows - 1) / batchSize) + 1;
  if (groups * grid.width > stream.rows / 2) {
    return byHashing(grid, words, row.cast("float64"), column.cast("float64")).within(0, count - 1);
  }
  // A batch starts wherever the places start again.
  const rows = iota(stream.rows);
  const group = rows.fmod(batchSize).add(place.slice(0, 0, 1)).ge(batchSize).cast("int64")
    .add(rows.quotient(batchSize));
  const samples = iota(groups).mul(batchSize).minimum(stream.rows - 1);
  return byTables(grid, words.take(samples, 0), group, row, column).within(0, count - 1);
}
