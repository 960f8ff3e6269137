import type { Sym } from "../../graph/mod.ts";
import type { DType } from "../../tensor/dtype.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { normal } from "../basic.ts";
import { affine, drawnType, type Parameter } from "../parameters.ts";
import type { Stream } from "../stream.ts";
import { gammaParts } from "./gamma.ts";
import { precise } from "./series.ts";

/** The logarithm of a chi-square value over its degrees of freedom. */
export function logMeanSquare(stream: Stream, shape: Shape, df: Parameter, dtype: DType): Sym {
  const half = precise(df, dtype).mul(0.5);
  const { base, log } = gammaParts(stream, shape, half, dtype);
  return affine(log, 1, base.log().sub(half.log()));
}

/** Student's t with `df` degrees of freedom, scaled and moved. */
export function studentT(
  stream: Stream,
  shape: Shape,
  df: Parameter,
  loc: Parameter,
  scale: Parameter,
): Sym {
  const dtype = drawnType(stream, df, loc, scale);
  const log = logMeanSquare(stream.split("spread"), shape, df, dtype);
  // As two finite factors, the spread overflows only with the value, and never makes 0 a NaN.
  const root = log.mul(-0.25).minimum(dtype === "float64" ? 700 : 87).exp();
  const z = normal(stream, shape).cast(dtype);
  return affine(affine(z.mul(root), scale).mul(root), 1, loc);
}
