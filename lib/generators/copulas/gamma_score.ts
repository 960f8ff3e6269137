/** The gamma value that has the same rank as a normal score. */
import { lift, type Sym } from "../../graph/mod.ts";
import { tail } from "../../random/normal_tail.ts";
import { LARGE_SHAPE, logGammaQuantile } from "../../random/shaped/gamma.ts";
import { doubles } from "../series.ts";

/** A small shape has a table of the scores up to this far from 0, with this many cells a unit. */
const REACH = 7;
const CELLS = 256;
/** Above this, a gamma value of a small shape has no chance that float64 can tell from 0. */
const FAR = 80;

/** The integral of t^(a - 1) e^-t from 0 to e^log, by its series of positive terms. */
function lowerIntegral(a: number, log: number): number {
  const x = Math.exp(log);
  let sum = 0;
  let term = 1 / a;
  for (let k = 1; term > sum * 1e-17; k++) {
    sum += term;
    term *= x / (a + k);
  }
  return sum * Math.exp(a * log - x);
}

/** The same from e^log on, by Legendre's continued fraction, which wants e^log to be above a + 1. */
function upperIntegral(a: number, log: number): number {
  const x = Math.exp(log);
  let rest = 0;
  for (let k = 60; k > 0; k--) rest = k * (k - a) / (x + 2 * k + 1 - a - rest);
  return Math.exp(a * log - x) / (x + 1 - a - rest);
}

/** The logarithm of the value at each score of the table, by bisection from the one before. */
function logQuantiles(a: number): Float64Array {
  const total = lowerIntegral(a, Math.log(FAR));
  let low = -40 / a;
  return new Float64Array(2 * REACH * CELLS + 2).map((_, i) => {
    const w = i / CELLS - REACH;
    const beyond = total * tail(Math.abs(w));
    const isBelow = (log: number): boolean => {
      if (w > 0 && log > Math.log(a + 1)) return upperIntegral(a, log) > beyond;
      return lowerIntegral(a, log) < (w > 0 ? total - beyond : beyond);
    };
    let high = Math.log(FAR);
    while (high - low > 1e-8) {
      const middle = (low + high) / 2;
      if (isBelow(middle)) low = middle;
      else high = middle;
    }
    return low;
  });
}

/** For the shape `a` and a scale of 1. */
export function gammaOfScore(w: Sym, a: number): Sym {
  if (a >= LARGE_SHAPE) return logGammaQuantile(w, lift(a, "float64")).exp().mul(a);
  const logs = logQuantiles(a);
  const table = doubles(logs, [logs.length]).cast(w.dtype);
  const place = w.clamp(-REACH, REACH).add(REACH).mul(CELLS);
  const cell = place.ge(0).where(place.floor(), 0);
  const [before, after] = [cell, cell.add(1)].map((index) => table.take(index, 0));
  return after.sub(before).mul(place.sub(cell)).add(before).exp();
}
