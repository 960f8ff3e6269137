/** Paths through time that several priors are made of. All are `[rows, steps]`. */
import { concat, full, iota, matmul, stack, type Sym } from "../../graph/mod.ts";
import { joinedUp } from "../../ops/lines.ts";
import { linearRecurrence } from "../../ops/recurrence.ts";
import { complement, type Draws } from "./draws.ts";

/** The steps between the knots of a slow path. */
const KNOT_STEPS = 32;
/** A compounded row stays within this many powers of e of its middle. */
const MAX_EXPONENT = 6;

/** Stationary AR(1) noise of variance 1, whose neighbours have the row's `correlation`. */
export function redNoise(draws: Draws, label: string, correlation: Sym, steps: number): Sym {
  const scale = complement(correlation.mul(correlation)).sqrt();
  const shocks = draws.normal(label, steps).mul(scale);
  return linearRecurrence(shocks, correlation, draws.normal(`${label} start`));
}

/** Straight lines between knots of `redNoise`, which forget one another in about `memory` steps. */
export function slowPath(draws: Draws, label: string, memory: Sym): Sym {
  const { steps, float } = draws.at;
  const correlation = memory.reciprocal().mul(-KNOT_STEPS).exp();
  const knots = redNoise(draws, label, correlation, Math.ceil(steps / KNOT_STEPS) + 1);
  const ends = stack([knots.slice(1, 0, -1), knots.slice(1, 1)], 2);
  const share = iota(KNOT_STEPS, 1).cast(float).div(KNOT_STEPS);
  return joinedUp(matmul(ends, concat([complement(share), share], 0)), 1, steps);
}

/** A slope for each row, of about `size`. Real series grow more often than they shrink. */
export function drift(draws: Draws, size: Sym): Sym {
  const slope = draws.normal("drift").add(0.8).mul(draws.logUniform("drift size", 0.1, 1));
  return draws.sometimes("drifts", 0.85, slope.mul(size));
}

/** `x` a step later, after a 0. */
export function delayed(x: Sym): Sym {
  return concat([full(x.shape.with(1, 1), 0, x.dtype), x.slice(1, 0, -1)], 1);
}

/**
 * `x` as the logarithm of a series in the `chosen` rows, so that its parts multiply. `rate` is the
 * relative change for a unit of `x`, and is lowered where the row would span too many magnitudes.
 */
export function compounded(x: Sym, chosen: Sym, rate: Sym): Sym {
  const low = x.min(1);
  const reach = x.max(1).sub(low).mul(0.5);
  const safe = rate.minimum(reach.maximum(1).reciprocal().mul(MAX_EXPONENT));
  const exponent = x.sub(low.add(reach)).mul(safe);
  return chosen.where(exponent.exp().div(safe), x);
}
