/** The Poisson count of a float64 uniform at a small rate, in three ways that give the same count. */
import { constant, full, loop, type Sym } from "../../graph/mod.ts";
import { ifAny, isPlainDraw, lookUp } from "./effort.ts";

/** The rates are below this. From it up, a series is within 3e-8 of the distribution function. */
export const LARGE = 16;
/** Counts from here on have a chance of less than 1e-18 in all. */
const MAX_COUNT = 64;
/** Up to this rate, a plain draw is quicker to count out than to look up. */
const FEW = 2;
/** The terms that one pass of the search adds. */
const TERMS = 4;

/** The tables have this many rows for each unit of the rate's root. */
const ROWS = 64;
/** The guide has this many columns for each unit of the uniform's log odds, up to `REACH` from 0. */
const COLUMNS = 4;
const REACH = 22;
const WIDTH = 2 * REACH * COLUMNS + 1;
/** Each cell of the guide also holds for what rounding may have put in it from this far outside. */
const MARGIN = 1e-3;
/** With this many terms, the distribution function is right to 1e-13 across a row. */
const ORDER = 6;
/** The terms after these add up to about a millionth at most, so float32 holds them well enough. */
const WIDE_TERMS = 3;

/** The chances of the counts that 52 bits can reach, in proportion. */
export function weightsOf(rate: number): number[] {
  const weights = [1];
  const negligible = 2 ** -53 * Math.exp(rate);
  while (weights.at(-1)! > negligible || weights.length <= rate) {
    weights.push(weights.at(-1)! * rate / weights.length);
  }
  return weights;
}

/** Takes the chance of each count in turn off the uniform `u`, and counts until nothing is left. */
function counted(u: Sym, rate: Sym, most: number): Sym {
  const mean = rate.cast("float64");
  const { length } = weightsOf(most);
  let power = mean.neg().exp();
  let factorial = 1;
  let left = u;
  let count = full(u.shape, 0);
  for (let k = 1; k < length; k++) {
    left = left.sub(power.mul(1 / factorial));
    count = count.add(left.gt(0).cast("float32"));
    power = power.mul(mean);
    factorial *= k;
  }
  return count;
}

/** `counted` as a loop that ends with the tile's last count. */
function searched(u: Sym, mean: Sym): Sym {
  const none = mean.neg().exp();
  const left = u.sub(none);
  const start = [left, none.compact(), full(left.shape, 0)];
  const [, , count] = loop(MAX_COUNT / TERMS, start, ([left, chance, count], pass) => {
    const done = pass.cast("float64").mul(TERMS);
    for (let i = 1; i <= TERMS; i++) {
      count = count.add(left.gt(0).cast("float32"));
      chance = chance.mul(mean.compact()).mul(done.add(i).reciprocal());
      left = left.sub(chance);
    }
    return { state: [left, chance, count], again: left.reshape([-1]).max(0).gt(0) };
  });
  return count;
}

/** The distribution function at each count, for the rate at `place` down the rows. */
function sharesAt(place: number): Float64Array {
  const rate = (Math.max(0, place) / ROWS) ** 2;
  const shares = new Float64Array(MAX_COUNT);
  let chance = Math.exp(-rate);
  let sum = 0;
  for (let k = 0; k < MAX_COUNT; k++) {
    sum += chance;
    shares[k] = sum;
    chance *= rate / (k + 1);
  }
  return shares;
}

/** For each cell, a k such that its counts are all k or k + 1, or -1 if there is none. */
function guideTable(rows: number): Sym {
  const shareAt = (place: number): number => 1 / (1 + Math.exp(REACH - place / COLUMNS));
  const starts = Array.from({ length: WIDTH }, (_, i) => i > 0 ? shareAt(i - MARGIN) : 0);
  const ends = starts.map((_, i) => shareAt(i + 1 + MARGIN));
  const data = new Int8Array(rows * WIDTH).fill(-1);
  for (let row = 0; row < rows; row++) {
    const slow = sharesAt(row - MARGIN);
    const fast = sharesAt(row + 1 + MARGIN);
    let k = 0;
    // The last column has no end.
    for (let column = 0; column < WIDTH - 1; column++) {
      while (slow[k] < starts[column]) k += 1;
      if (fast[k + 1] >= ends[column]) data[row * WIDTH + column] = k;
    }
  }
  return constant({ dtype: "int8", shape: [data.length], data }).cast("float32");
}

/** The distribution function at the middle of each row, after `ORDER` zeros for negative counts. */
function shareTable(rows: number): Sym {
  const data = new Float64Array((rows + 1) * (ORDER + MAX_COUNT));
  for (let row = 0; row < rows; row++) {
    data.set(sharesAt(row + 0.5), row * (ORDER + MAX_COUNT) + ORDER);
  }
  return constant({ dtype: "float64", shape: [data.length], data });
}

/**
 * A guide leaves two counts to choose from, and the distribution function F decides. It is a Taylor
 * series about the rate of a table's row: the derivative of F(k) by the rate is F(k - 1) - F(k).
 */
function lookedUp(u: Sym, rate: Sym, most: number): Sym {
  const rows = Math.floor(Math.sqrt(most) * ROWS) + 2;
  const row = rate.cast("float32").sqrt().mul(ROWS).floor().minimum(rows - 1);
  const logOdds = u.div(u.neg().add(1)).cast("float32").log();
  const column = logOdds.clamp(-REACH, REACH).add(REACH).mul(COLUMNS).floor();
  const guess = lookUp(guideTable(rows), row.mul(WIDTH).add(column));

  const mean = rate.cast("float64");
  const root = row.add(0.5).mul(1 / ROWS);
  const distance = mean.sub(root.mul(root));
  const place = row.mul(ORDER + MAX_COUNT).add(guess.maximum(0));
  const terms: Sym[] = [];
  let coefficients = shareTable(rows);
  for (let j = 0; j < ORDER; j++) {
    const table = coefficients.slice(0, ORDER - j);
    terms.push(lookUp(j < WIDE_TERMS ? table : table.cast("float32"), place));
    coefficients = coefficients.slice(0, 0, -1).sub(coefficients.slice(0, 1)).div(j + 1);
  }
  const narrowDistance = distance.cast("float32");
  const share = terms.reduceRight((sum, term) =>
    term.add(sum.mul(sum.dtype === "float32" ? narrowDistance : distance))
  );
  const count = guess.add(u.gt(share).cast("float32"));
  const isHard = guess.lt(0);
  return ifAny(isHard, [u, mean], (u, mean) => isHard.where(searched(u, mean), count), count);
}

/** float32 counts. `rate` is from 0 to below `LARGE`, and at most `most`. */
export function smallCount(u: Sym, rate: Sym, most: number): Sym {
  const isQuick = most <= FEW && isPlainDraw(u) && isPlainDraw(rate);
  const count = isQuick ? counted(u, rate, most) : lookedUp(u, rate, Math.min(most, LARGE));
  return count.within(0, MAX_COUNT);
}
