import { iota, lift, type Sym, topK } from "../graph/mod.ts";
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
  const wholeRows = Math.ceil(count / width) - 1;
  const rest = count - wholeRows * width;
  if (round % 2 === 0) return line.lt(rest).cast(line.dtype).add(wholeRows);
  return line.lt(wholeRows).where(lift(width, line.dtype), rest);
}

/** `x`, which is below twice `length`, wrapped round to below `length`. */
function wrapped(x: Sym, length: Sym | number): Sym {
  return x.lt(length).where(x, x.sub(length));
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

/**
 * What `byHashing` gives, in int32, where each line is hashed once for all the rows of a `group`.
 * `samples` has a row of each group. Tables are flat, with `width` lines for each group in turn.
 */
function byTables(grid: Grid, words: Sym, start: Sym, group: Sym, samples: Sym): Sym {
  const { width } = grid;
  const entries = iota(samples.shape[0] * width).cast("int32");
  const lines = entries.fmod(width).within(0, width - 1).cast("float64");
  const firstWords = samples.takeAlong(entries.quotient(width), 0).mul(ROUNDS);
  const offset = group.mul(width);
  let moved = start.quotient(width);
  let line = start.sub(moved.mul(width)).within(0, width - 1);
  for (let round = 0; round < ROUNDS; round++) {
    const keys = words.reshape([-1]).takeAlong(firstWords.add(round), 0).cast("float64");
    const turns = modulo(turnOf(lines, keys), lengthOf(grid, lines, round)).within(0, width - 1);
    const turn = turns.cast("int32").takeAlong(line.add(offset), 0);
    const turned = wrapped(moved.add(turn), lengthOf(grid, line, round));
    moved = line;
    line = turned.within(0, width - 1);
  }
  return moved.mul(width).add(line);
}

/** Rows that run through batches of `size` in order, from the place `first` (int64 `[1]`) on. */
export interface Batches {
  readonly size: number;
  readonly first: Sym;
}

/**
 * Where a random permutation of `count` places sends `place` (int64 `[rows]`), as int32 or int64,
 * without the rest of it being made. Rows that share the draws of `stream` share the permutation.
 * It is quicker if the places run through `batches`, and the rows of each batch do share them.
 */
export function permuted(stream: Stream, place: Sym, count: number, batches?: Batches): Sym {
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
  const shift = integers(stream, [], 0, count);
  const shifted = (x: Sym): Sym => wrapped(x.add(shift.cast(x.dtype)), count).within(0, count - 1);
  const groups = Math.ceil((stream.rows - 1) / (batches?.size ?? 1)) + 1;
  if (!batches || count > MAX_TABLED || groups * grid.width > stream.rows / 2) {
    return byHashing(grid, words, shifted(place.cast("float64"))).cast("int64").within(
      0,
      count - 1,
    );
  }
  const { size, first } = batches;
  const onward = iota(stream.rows).cast("int32").add(first.cast("int32"));
  const passed = groups > 2 ? onward.quotient(size) : onward.ge(size).cast("int32");
  const group = passed.within(0, groups - 1);
  const start = shifted(onward.sub(group.mul(size)));
  const samples = iota(groups).mul(size).minimum(stream.rows - 1).cast("int32");
  return byTables(grid, words, start, group, samples).within(0, count - 1);
}
