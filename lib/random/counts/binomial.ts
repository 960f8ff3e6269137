/** Binomial counts, by inverting the distribution function of the rarer outcome. */
import { log1p, polynomial } from "../../graph/math.ts";
import { bounds, full, lift, loop, type Sym } from "../../graph/mod.ts";
import { type Shape, sizeOf } from "../../tensor/tensor.ts";
import { normal, uniform64 } from "../basic.ts";
import { type Parameter } from "../parameters.ts";
import type { Stream } from "../stream.ts";
import { categorical } from "../categorical.ts";
import { inPowers } from "../shaped/series.ts";
import { ifAny } from "./effort.ts";

/** From this mean up, the expansion is within 1.2e-7 of the distribution function. */
const LARGE = 32;
/** Below that mean, counts from here on have a chance of less than 1e-18 in all. */
const MAX_COUNT = 96;
/** The terms that one pass of the search adds. */
const TERMS = 4;

/**
 * A count is the floor of the Cornish-Fisher series np + 1/2 + Σ w^j σ^(1 - k) c(j, k), for a standard
 * normal w and σ² = npq, with Sheppard's corrections to the cumulants. Row j holds c for
 * k = |j - 1|, |j - 1| + 2 ... up to 6, each as a polynomial in (q - p)², times q - p for an odd k.
 */
const EXPANSION: readonly (readonly (readonly number[])[])[] = [[[-0.1666666667], [
  -0.02222222222,
  0.002469135802,
], [0.001322751323, -0.002175191064, 0.0002253576328]], [[1.0], [0.02083333333, -0.04861111111], [
  0.007855902778,
  0.01009837963,
  -0.0006960519547,
], [-0.0005827081267, 0.001362080784, 0.001060096581, 3.080178956e-05]], [[0.1666666667], [
  0.009722222222,
  -0.001080246914,
], [-0.01018931878, -0.002380033804, -0.0001413078091]], [[-0.02083333333, 0.006944444444], [
  -0.0005208333333,
  -0.003414351852,
  0.0004115226337,
], [0.001499161224, 0.006896107184, 0.0005825033605, 3.07805262e-05]], [[
  0.004166666667,
  -0.000462962963,
], [0.000888723545, 0.0008019179894, -3.720238095e-05]], [[
  -0.0005642361111,
  -0.00078125,
  1.446759259e-05,
], [-5.524381338e-05, -0.0006229934827, -0.0001673045038, -4.627971087e-07]], [[
  0.0004133597884,
  0.00014329806,
  1.837154615e-06,
]], [[-3.758990575e-05, -0.0001943049355, -2.575748181e-05, -3.990070179e-07]]];

function expanded(w: Sym, trials: Sym, chance: Sym): Sym {
  const mean = trials.mul(chance).maximum(LARGE);
  const variance = mean.mul(chance.neg().add(1));
  const inverse = variance.reciprocal();
  const skew = chance.mul(-2).add(1);
  const square = skew.mul(skew);
  // Entry k is σ^(1 - k), with the factor q - p of an odd k.
  const powers = [variance.sqrt(), skew];
  for (let k = 2; k < EXPANSION.length; k++) powers.push(powers[k - 2].mul(inverse));
  const terms = EXPANSION.map((row, j) =>
    row.map((weights, i) => polynomial(square, weights).mul(powers[Math.abs(j - 1) + 2 * i]))
      .reduce((sum, term) => sum.add(term))
  );
  return inPowers(w, terms).add(mean.add(0.5)).floor().maximum(0);
}

/** Takes the chance of each count in turn off the uniform `u`, until nothing is left of it. */
function searched(u: Sym, trials: Sym, chance: Sym): Sym {
  const none = log1p(chance.neg()).mul(trials).exp();
  const odds = chance.div(chance.neg().add(1));
  const left = u.sub(none);
  const start = [left, none.compact(), full(left.shape, 0, "float64")];
  const [, , count] = loop(MAX_COUNT / TERMS, start, ([left, term, count], pass) => {
    const done = pass.cast("float64").mul(TERMS);
    for (let i = 0; i < TERMS; i++) {
      const k = done.add(i);
      count = count.add(left.gt(0).cast("float64"));
      term = term.mul(trials.sub(k).mul(odds).mul(k.add(1).reciprocal()).compact());
      left = left.sub(term);
    }
    return { state: [left, term, count], again: left.gt(0).cast("int32").reshape([-1]).max(0) };
  });
  return count.within(0, MAX_COUNT);
}

/** The chances of no success and of each count after it, in proportion. */
export function binomialWeights(trials: number, chance: number, length: number): number[] {
  const weights = [1];
  for (let k = 1; k < length && k <= trials; k++) {
    weights.push(weights[k - 1] * (trials + 1 - k) / k * chance / (1 - chance));
  }
  return weights;
}

/** The float64 count that a uniform `u` gives at a small mean, and a normal `w` at a large one. */
export function binomialOf(u: Sym, w: Sym, trials: Sym, probability: Sym): Sym {
  const chance = probability.minimum(probability.neg().add(1)).maximum(0);
  const mean = trials.mul(chance);
  const isSmall = mean.lt(LARGE);
  const [alwaysSmall, everSmall] = bounds(isSmall);
  let rarer = everSmall ? searched(u, trials.mul(isSmall), chance) : expanded(w, trials, chance);
  if (everSmall && !alwaysSmall) {
    const few = rarer;
    const all = (n: Sym, p: Sym): Sym => isSmall.where(few, expanded(w, n, p));
    rarer = ifAny(isSmall.not(), [trials, chance], all, few);
  }
  // The last term is 0, or the NaN of a parameter.
  rarer = rarer.minimum(trials).add(mean.mul(0));
  return probability.gt(0.5).where(trials.sub(rarer), rarer);
}

/** Successes in a whole number of `trials`, as float64, which holds each count up to 2^53. */
export function binomial(
  stream: Stream,
  shape: Shape,
  trials: Parameter,
  probability: Parameter,
): Sym {
  if (sizeOf(shape) === 0) return full([stream.rows, ...shape], 0, "float64");
  if (typeof trials === "number" && typeof probability === "number") {
    const chance = Math.min(probability, 1 - probability);
    if (trials * chance < LARGE) {
      const weights = binomialWeights(trials, chance, MAX_COUNT);
      const rarer = categorical(stream.split("small"), shape, weights).cast("float64");
      return probability > 0.5 ? rarer.neg().add(trials) : rarer;
    }
  }
  const u = uniform64(stream.split("small"), shape);
  const w = normal(stream.split("large"), shape).cast("float64");
  return binomialOf(u, w, lift(trials, "float64"), lift(probability, "float64"));
}
