/** Poisson counts, by inverting the distribution function, so with no draw ever rejected. */
import { polynomial } from "../graph/math.ts";
import { bounds, knownValue, lift, type Sym } from "../graph/mod.ts";
import type { Shape } from "../tensor/tensor.ts";
import { normal, uniform64 } from "./basic.ts";
import { categorical } from "./categorical.ts";
import { ifAny, isPlainDraw } from "./counts/effort.ts";
import { LARGE, smallCount, weightsOf } from "./counts/small_poisson.ts";
import { affine, drawnType, lifted, type Parameter, settled } from "./parameters.ts";
import type { Stream } from "./stream.ts";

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

function expanded(w: Sym, rate: Sym): Sym {
  const inverse = rate.reciprocal();
  const root = inverse.sqrt();
  const whole = rate.floor();
  const [constant, linear, ...higher] = EXPANSION.map((row) => polynomial(inverse, row));
  // ONNX Runtime makes an op's last operand first, so this way only one term at a time takes up the cache.
  const plus = (term: Sym, sum: Sym): Sym => lift(settled(term, w.dtype), w.dtype).add(sum);
  // From w² on, each power of w comes with one more of the root.
  const scaled = affine(w, root);
  const rest = higher.reduceRight((sum, term) => plus(term, affine(scaled, sum)));
  const slope = plus(linear.mul(root).add(rate.sqrt()), rest.mul(w));
  // The whole part of the rate is added last, so that float32 need only hold the deviation.
  const deviation = plus(constant.add(rate.sub(whole)), slope.mul(w));
  return affine(deviation.floor(), 1, whole).maximum(0);
}

/** The count that a float64 uniform `u` gives at a small `rate`, and a normal `w` at a large one. */
export function poissonOf(u: Sym, w: Sym, rate: Sym): Sym {
  // A negative rate is for the caller to refuse.
  const mean = rate.maximum(0);
  const [least, most] = bounds(mean);
  if (least >= LARGE) return expanded(w, mean);
  const isSmall = mean.lt(LARGE);
  const few = smallCount(u, isSmall.where(mean, 0), most).cast(w.dtype);
  if (most < LARGE) return few;
  const all = (mean: Sym): Sym => isSmall.where(few, expanded(w, mean.maximum(LARGE)));
  if (isPlainDraw(w) && isPlainDraw(mean)) return all(mean);
  return ifAny(isSmall.not(), [mean], all, few).within(0, Infinity);
}

/** Poisson counts as floats, as torch gives them. A rate of 0 gives 0. */
export function poisson(stream: Stream, shape: Shape, rate: Parameter): Sym {
  const dtype = drawnType(stream, rate);
  const [given] = lifted(stream, rate);
  const known = knownValue(given);
  if (known !== undefined && known < LARGE) {
    return categorical(stream.split("small"), shape, weightsOf(Math.max(0, known))).cast(dtype);
  }
  const u = uniform64(stream.split("small"), shape);
  const w = normal(stream.split("large"), shape).cast(dtype);
  // Values under a mask may be anything.
  const count = poissonOf(u, w, given.filled(0));
  return given.mask ? count.maskedWhere(given.mask) : count;
}
