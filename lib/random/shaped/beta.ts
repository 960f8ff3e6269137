import type { Sym } from "../../graph/mod.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { affine, drawnType, type Parameter } from "../parameters.ts";
import type { Stream } from "../stream.ts";
import { gammaParts } from "./gamma.ts";
import { precise } from "./series.ts";

/** Beta with the mean `alpha / (alpha + beta)`: one gamma value's share of two. */
export function beta(stream: Stream, shape: Shape, alpha: Parameter, beta: Parameter): Sym {
  const dtype = drawnType(stream, alpha, beta);
  const own = gammaParts(stream.split("alpha"), shape, precise(alpha, dtype), dtype);
  const other = gammaParts(stream.split("beta"), shape, precise(beta, dtype), dtype);
  // Both values may underflow where their ratio does not.
  const odds = affine(other.log.sub(own.log).exp(), other.base.div(own.base));
  return odds.add(1).reciprocal().within(0, 1);
}
