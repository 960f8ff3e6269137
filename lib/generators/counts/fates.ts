/** The draws of a branching process: how many come, and what becomes of those that are there. */
import { knownValue, type Sym } from "../../graph/mod.ts";
import { aliasTable } from "../../random/counts/alias.ts";
import { binomialOf, binomialWeights } from "../../random/counts/binomial.ts";
import { ifAny } from "../../random/counts/effort.ts";
import { normalQuantile } from "../../random/counts/normal_quantile.ts";
import { negativeBinomial, type Stream } from "../../random/mod.ts";
import { poissonOf } from "../../random/poisson.ts";
import type { Shape } from "../../tensor/tensor.ts";

/** The tables are for fewer individuals than this. */
export const TABULATED = 128;
/** Poisson counts of a mean up to `TABULATED` stay below this, but for a chance of 1e-22. */
const WIDTH = 256;

/** What becomes of each individual, by a parameter. */
export interface Fate {
  /** The weights of the counts that come of `n` individuals. */
  weights(n: number, parameter: number): number[];
  count(u: Sym, n: Sym, parameter: Sym): Sym;
}

function poissonWeights(mean: number): number[] {
  const weights = [1];
  for (let k = 1; k < WIDTH; k++) weights.push(weights[k - 1] * mean / k);
  return weights;
}

/** Each is kept with a chance. */
export const THINNING: Fate = {
  weights(n, chance): number[] {
    if (chance <= 0.5) return binomialWeights(n, chance, WIDTH);
    return binomialWeights(n, 1 - chance, WIDTH).reverse();
  },
  count: (u, n, chance) => binomialOf(u, normalQuantile(u), n, chance),
};

/** Each has a Poisson number of children, with a mean below 1. */
export const OFFSPRING: Fate = {
  weights: (n, mean) => poissonWeights(n * mean),
  count: (u, n, mean) => poissonOf(u, normalQuantile(u), n.mul(mean)),
};

/** One draw of each step. Its parameter is float64, and broadcasts to the sequence. */
export interface Draw {
  readonly fate: Fate;
  readonly parameter: Sym;
}

/** 31 random bits as a float64 between 0 and 1. */
export function uniformOf(bits: Sym): Sym {
  return bits.cast("float64").add(0.5).mul(2 ** -31);
}

/** Counts that are drawn for all the steps at once, and finished as float64 where they are used. */
export interface Newcomers {
  readonly drawn: Sym;
  finish(drawn: Sym): Sym;
}

/** They are Poisson unless they have a `dispersion`. */
export function newcomersOf(stream: Stream, shape: Shape, mean: Sym, dispersion?: Sym): Newcomers {
  const fixedMean = knownValue(mean);
  const spread = dispersion ? knownValue(dispersion) ?? dispersion : 0;
  if (spread !== 0 || fixedMean === undefined || fixedMean > TABULATED) {
    const drawn = negativeBinomial(stream.widenedIf(true), shape, fixedMean ?? mean, spread);
    return { drawn, finish: (counts) => counts };
  }
  const table = aliasTable([poissonWeights(fixedMean)], WIDTH);
  return { drawn: stream.bits(shape, 31), finish: (bits) => table(uniformOf(bits), 0) };
}

/** `draw` for a uniform, a count and its parameter: `quick` is right only within the table. */
export function samplersOf(
  { fate, parameter }: Draw,
): { quick?: Fate["count"]; general: Fate["count"] } {
  const fixed = knownValue(parameter);
  if (fixed === undefined) return { general: fate.count };
  const laws = Array.from({ length: TABULATED }, (_, n) => fate.weights(n, fixed));
  const table = aliasTable(laws, WIDTH);
  const quick = (u: Sym, n: Sym): Sym => table(u, n.minimum(TABULATED - 1));
  const general = (u: Sym, n: Sym, parameter: Sym): Sym => {
    const isBeyond = n.ge(TABULATED);
    const few = quick(u, n);
    const all = (n: Sym, u: Sym): Sym =>
      isBeyond.where(fate.count(u, n.mul(isBeyond), parameter), few);
    return ifAny(isBeyond, [n, u], all, few);
  };
  return { quick, general };
}
