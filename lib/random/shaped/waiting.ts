/** The laws that are a function of one exponential value. */
import type { Sym } from "../../graph/mod.ts";
import type { DType } from "../../tensor/dtype.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { positiveUniform, uniform64 } from "../basic.ts";
import { affine, drawnType, type Parameter } from "../parameters.ts";
import type { Stream } from "../stream.ts";
import { precise } from "./series.ts";

/** Laplace: an exponential distance of mean `scale`, to either side of `loc`. */
export function laplace(stream: Stream, shape: Shape, loc: Parameter, scale: Parameter): Sym {
  const side = stream.split("side").bits(shape, 1).cast("float32").mul(2).sub(1);
  const x = positiveUniform(stream, shape).log().mul(side);
  return affine(x.cast(drawnType(stream, loc, scale)), scale, loc);
}

/** An exponential value of mean 1 with all its digits, near 0 too. */
function waiting(stream: Stream, shape: Shape, dtype: DType): Sym {
  return uniform64(stream, shape).log().neg().cast(dtype);
}

/** Weibull, which exceeds x with the chance exp(-(x / scale)^power). */
export function weibull(stream: Stream, shape: Shape, power: Parameter, scale: Parameter): Sym {
  const dtype = drawnType(stream, power, scale);
  const log = affine(waiting(stream, shape, dtype).log(), precise(power, dtype).reciprocal());
  return affine(log.exp(), scale);
}

/** Pareto, which exceeds an x of at least `scale` with the chance (scale / x)^power. */
export function pareto(stream: Stream, shape: Shape, power: Parameter, scale: Parameter): Sym {
  const dtype = drawnType(stream, power, scale);
  const log = affine(waiting(stream, shape, dtype), precise(power, dtype).reciprocal());
  return affine(log.exp(), scale);
}
