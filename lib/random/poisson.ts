/** Poisson counts, by inverting the distribution function, so with no draw ever rejected. */
import { polynomial } from "../graph/math.ts";
import { bounds, full, knownValue, loop, type Sym } from "../graph/mod.ts";
import type { DType } from "../tensor/dtype.ts";
import type { Shape } from "../tensor/tensor.ts";
import { normal, uniform64 } from "./basic.ts";
import { categorical } from "./categorical.ts";
import { affine, drawnType, lifted, type Parameter, settled } from "./parameters.ts";
import type { Stream } from "./stream.ts";

/** From this rate up, the expansion is within 3e-8 of the distribution function. */
const LARGE = 16;
/** Below that rate, counts from here on have a chance of less than 1e-18 in all. */
const MAX_COUNT = 64;
/** The terms that one pass of the search adds. */
const TERMS = 4;

/**
 * A count is the floor of the x at which the regularized gamma function Q(x, λ) equals Φ(w), for a
 * standard normal w. Reverting the Cornish-Fisher series of the gamma distribution gives
 * x = λ + w√λ + Σ w^j λ^(-k/2) c(j, k). Row j holds c for k = j - 2, j, j + 2 ... from k = 0 to 8.
 */
const EXPANSION: readonly (readonly number[])[] = [
  [1 / 3, -8 / 405, -16 / 25515, 5408 / 3444525, 2790208 / 15345358875],
  [-1 / 36, 671 / 38880, 274867 / 146966400, -18075959 / 4232632320],
  [1 / 6, 7 / 810, -5189 / 408240, -39281 / 13778100, 27968607743 / 3928411872000],
  [-1 / 72, -137 / 38880, 2647909 / 293932800, 5006651 / 1511654400],
  [1 / 270, 5 / 3024, -9683 / 1530900, -4372075159 / 1309470624000],
  [-23 / 17280, -165779 / 195955200, 834145 / 188116992],
  [19 / 34020, 301 / 656100, -678871967 / 218245104000],
  [-11237 / 43545600, -1219369 / 4702924800],
  [13 / 102060, 32976641 / 218245104000],
  [-2482411 / 37623398400],
  [53741 / 1515591000],
];

function expanded(stream: Stream, shape: Shape, rate: Sym, dtype: DType): Sym {
  const inverse = rate.reciprocal();
  const root = inverse.sqrt();
  const whole = rate.floor();
  const powers = [full([], 1, rate.dtype), root];
  for (let k = 2; k <= 8; k++) powers.push(powers[k - 2].mul(inverse));
  const terms = EXPANSION.map((row, j) => {
    const firstPower = j < 2 ? j : j - 2;
    return polynomial(inverse, row).mul(powers[firstPower]);
  });
  // The whole part of the rate is added last, so that float32 need only hold the deviation.
  terms[0] = terms[0].add(rate.sub(whole));
  terms[1] = terms[1].add(rate.sqrt());
  const w = normal(stream, shape).cast(dtype);
  const deviation = terms.slice(0, -2).reduceRight(
    (sum, term) => sum.mul(w).add(settled(term, dtype)),
    affine(w, terms.at(-1)!, terms.at(-2)!),
  );
  return affine(deviation.floor(), 1, whole).maximum(0);
}

/** Takes the chance of each count in turn off a uniform, until nothing is left of it. */
function searched(stream: Stream, shape: Shape, rate: Sym): Sym {
  const mean = rate.cast("float64");
  const none = mean.neg().exp();
  const left = uniform64(stream, shape).sub(none);
  const start = [left, none.compact(), full(left.shape, 0)];
  const [, , count] = loop(MAX_COUNT / TERMS, start, ([left, chance, count], pass) => {
    const done = pass.cast("float64").mul(TERMS);
    for (let i = 1; i <= TERMS; i++) {
      count = count.add(left.gt(0).cast("float32"));
      chance = chance.mul(mean.compact()).mul(done.add(i).reciprocal());
      left = left.sub(chance);
    }
    const again = left.gt(0).cast("float32").reshape([-1]).max(0);
    return { state: [left, chance, count], again };
  });
  return count.within(0, MAX_COUNT);
}

function tabulated(stream: Stream, shape: Shape, rate: number): Sym {
  const weights = [1];
  const negligible = 2 ** -53 * Math.exp(rate);
  while (weights.at(-1)! > negligible || weights.length <= rate) {
    weights.push(weights.at(-1)! * rate / weights.length);
  }
  return categorical(stream, shape, weights);
}

/** Poisson counts as floats, as torch gives them. A rate of 0 gives 0. */
export function poisson(stream: Stream, shape: Shape, rate: Parameter): Sym {
  const dtype = drawnType(stream, rate);
  const [given] = lifted(stream, rate);
  const known = knownValue(given);
  // Values under a mask may be anything, and a negative rate is for the caller to refuse.
  const mean = given.filled(0).maximum(0);
  const [least, most] = bounds(mean);
  const small = (): Sym => {
    const draws = stream.split("small");
    if (known !== undefined) return tabulated(draws, shape, least).cast(dtype);
    const smallOrZero = mean.mul(mean.lt(LARGE));
    return searched(draws, shape, smallOrZero).cast(dtype);
  };
  const large = (): Sym => expanded(stream.split("large"), shape, mean.maximum(LARGE), dtype);
  let count: Sym;
  if (most < LARGE) count = small();
  else if (least >= LARGE) count = large();
  else count = mean.lt(LARGE).where(small(), large());
  return given.mask ? count.maskedWhere(given.mask) : count;
}
