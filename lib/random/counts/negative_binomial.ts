import type { Sym } from "../../graph/mod.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { affine, drawnType, type Parameter } from "../parameters.ts";
import type { Stream } from "../stream.ts";
import { poisson } from "../poisson.ts";
import { gammaParts } from "../shaped/gamma.ts";
import { precise } from "../shaped/series.ts";

/** A lesser dispersion changes no rate, in either float type. */
const LEAST_DISPERSION = 1e-36;

/** Counts of the variance `mean + dispersion * mean²`, as floats: Poisson at a gamma rate. */
export function negativeBinomial(
  stream: Stream,
  shape: Shape,
  mean: Parameter,
  dispersion: Parameter,
): Sym {
  if (dispersion === 0) return poisson(stream, shape, mean);
  const dtype = drawnType(stream, mean, dispersion);
  const a = precise(dispersion, dtype).maximum(LEAST_DISPERSION).reciprocal();
  const { base, log } = gammaParts(stream.split("rate"), shape, a, dtype);
  return poisson(stream, shape, affine(affine(log.exp(), base.div(a)), mean));
}
