import { expm1 } from "../graph/math.ts";
import type { Sym } from "../graph/mod.ts";
import type { Shape } from "../tensor/tensor.ts";
import { positiveUniform } from "./basic.ts";
import { affine, confined, drawnType, lifted, type Parameter } from "./parameters.ts";
import type { Stream } from "./stream.ts";

/** float32 in `(0, 1)`, so that a waiting time is never 0. */
function openUniform(stream: Stream, shape: Shape): Sym {
  return positiveUniform(stream, shape).minimum(1 - 2 ** -24);
}

/** Exponential with mean `1 / rate`. */
export function exponential(stream: Stream, shape: Shape, rate: Parameter): Sym {
  const log = openUniform(stream, shape).log().cast(drawnType(stream, rate));
  const [speed] = lifted(stream, rate);
  return affine(log, speed.reciprocal().neg());
}

/** Exponential, given that it is at most `max`. */
export function truncatedExponential(
  stream: Stream,
  shape: Shape,
  rate: Parameter,
  max: Parameter,
): Sym {
  const dtype = drawnType(stream, rate, max);
  const [speed, limit] = lifted(stream, rate, max);
  const exponent = speed.mul(limit).neg();
  const mass = expm1(exponent).neg();
  const u = openUniform(stream, shape).cast(dtype);
  // The chance to last longer is precise when small, and its distance from 1 when that is small.
  // The second takes the rounding of the first back out of the logarithm.
  const survival = affine(u, mass, exponent.exp());
  const distance = affine(u.sub(1), mass);
  const rounding = survival.sub(1).sub(distance);
  const log = survival.log().sub(rounding);
  return confined(affine(log, speed.reciprocal().neg()), dtype, 0, max);
}
