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
/** The most counts in a table of newcomers. */
const MAX_NEWCOMERS = 4096;

/** What becomes of each individual, by a parameter. */
export interface Fate {
  /** The counts that a table must hold. */
  readonly width: number;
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
  width: TABULATED,
  weights(n, chance): number[] {
    if (chance <= 0.5) return binomialWeights(n, chance, TABULATED);
    return binomialWeights(n, 1 - chance, TABULATED).reverse();
  },
  count: (u, n, chance) => binomialOf(u, normalQuantile(u), n, chance),
};

/** Each has a Poisson number of children, with a mean below 1. */
export const OFFSPRING: Fate = {
  width: WIDTH,
  weights: (n, mean) => poissonWeights(n * mean),
  count: (u, n, mean) => poissonOf(u, normalQuantile(u), n.mul(mean)),
};

/** One draw of each step. Its parameter is float64, and broadcasts to the sequence. */
export interface Draw {
  readonly fate: Fate;
  readonly parameter: Sym;
}

/** The weights of negative binomial counts, if all but 1e-12 of the law fits in a table. */
function newcomerWeights(mean: number, dispersion: number): number[] | undefined {
  const spread = dispersion * mean;
  const weights = [Math.exp(spread > 0 ? -Math.log1p(spread) / dispersion : -mean)];
  let left = 1 - weights[0];
  for (let k = 1; left > 1e-12; k++) {
    if (k === MAX_NEWCOMERS) return undefined;
    weights.push(weights[k - 1] * (mean + (k - 1) * spread) / (k * (1 + spread)));
    left -= weights[k];
  }
  return weights;
}

/** They are Poisson unless they have a `dispersion`. */
export function newcomersOf(stream: Stream, shape: Shape, mean: Sym, dispersion?: Sym): Sym {
  const level = knownValue(mean) ?? mean;
  const spread = dispersion ? knownValue(dispersion) ?? dispersion : 0;
  const isFixed = typeof level === "number" && typeof spread === "number";
  const weights = isFixed ? newcomerWeights(level, spread) : undefined;
  if (!weights) return negativeBinomial(stream.widenedIf(true), shape, level, spread);
  const width = 2 ** Math.ceil(Math.log2(Math.max(2, weights.length)));
  return aliasTable([weights], width)(stream.bits(shape, 31));
}

/** What comes of `n` individuals, by 31 random bits. */
export type Sampler = (bits: Sym, n: Sym, parameter: Sym) => Sym;

/** Two ways to make a draw. For an `n` of `TABULATED` or more, `quick` just gives `TABULATED - 1`. */
export function samplersOf({ fate, parameter }: Draw): { quick?: Sampler; general: Sampler } {
  const computed: Sampler = (bits, n, parameter) => {
    const u = bits.cast("float64").add(0.5).mul(2 ** -31);
    return fate.count(u, n, parameter);
  };
  const fixed = knownValue(parameter);
  if (fixed === undefined) return { general: computed };
  const laws = Array.from({ length: TABULATED }, (_, n) => fate.weights(n, fixed));
  const beyond = [...Array<number>(TABULATED - 1).fill(0), 1];
  const table = aliasTable([...laws, beyond], fate.width);
  const quick: Sampler = (bits, n) => table(bits, n.minimum(TABULATED).cast("int32")).cast(n.dtype);
  const general: Sampler = (bits, n, parameter) => {
    const isBeyond = n.ge(TABULATED);
    const few = quick(bits, n, parameter);
    const all = (n: Sym, bits: Sym): Sym =>
      isBeyond.where(computed(bits, n.mul(isBeyond), parameter), few);
    return ifAny(isBeyond, [n, bits], all, few);
  };
  return { quick, general };
}
