/** Gamma values by inversion, so that no draw is rejected and a value moves smoothly with its shape. */
import { polynomial } from "../../graph/math.ts";
import { bounds, lift, type Sym } from "../../graph/mod.ts";
import type { DType } from "../../tensor/dtype.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { normal, positiveUniform, uniform64 } from "../basic.ts";
import { affine, drawnType, type Parameter } from "../parameters.ts";
import type { Stream } from "../stream.ts";
import { inPowers, precise } from "./series.ts";

/** From this shape up, the expansion is within 1.1e-7 of the distribution function. */
export const LARGE_SHAPE = 6;
/** A lesser shape gives the same values, and would overflow the logarithm in float32. */
const LEAST_SHAPE = 1e-30;

/**
 * The Cornish-Fisher series of log(G / a), for a gamma G of shape a, is Σ w^j a^(-(k + 1) / 2) c(j, k)
 * for a standard normal w. Row j holds c for k = |j - 1|, |j - 1| + 2 ... up to 8.
 */
const EXPANSION: readonly (readonly number[])[] = [
  [-0.3333333333, -0.03580246914, 0.001450127376, 0.001969720063],
  [1.0, 0.1388888889, 0.0154063786, -0.002848154408, -0.001135918132],
  [-0.1666666667, -0.03641975309, -0.002001273761, 0.002058874228],
  [0.02777777778, 0.005967078189, -0.001018484497, -0.0008043372877],
  [-0.003703703704, -0.0001102292769, 0.0007011398524],
  [0.0002314814815, -0.0003051922072, -0.0002084430523],
  [5.878894768e-05, 0.0001124610795],
  [-2.553644915e-05, -1.970178218e-05],
  [4.899078973e-06],
  [-2.428276123e-07],
];

/** A gamma value of scale 1 as `base * exp(log)`, which neither underflows nor loses its spread. */
export interface GammaParts {
  readonly base: Sym;
  readonly log: Sym;
}

/** log(G / a) for the gamma G that is as far out as the normal `w`, where `a` is a large shape. */
export function logGammaQuantile(w: Sym, a: Sym): Sym {
  const inverse = a.reciprocal();
  const powers = [lift(1, a.dtype), inverse.sqrt()];
  for (let k = 2; k <= EXPANSION.length; k++) powers.push(powers[k - 2].mul(inverse));
  const terms = EXPANSION.map((row, j) =>
    polynomial(inverse, row).mul(powers[Math.abs(j - 1) + 1])
  );
  return inPowers(w, terms);
}

/** A small shape is raised a unit at a time: G(a) is G(a + 1) times a uniform to the power 1 / a. */
export function gammaParts(stream: Stream, shape: Shape, a: Sym, dtype: DType): GammaParts {
  const raises = a.neg().add(LARGE_SHAPE).ceil().maximum(0);
  const base = a.add(raises);
  let log = logGammaQuantile(normal(stream.split("large"), shape).cast(dtype), base);
  const mostRaises = Math.min(LARGE_SHAPE, bounds(raises)[1]);
  for (let i = 0; i < mostRaises; i++) {
    // At a tiny shape, all the values that matter come from a first uniform that is nearly 1.
    const u = (i === 0 ? uniform64 : positiveUniform)(stream.split(i), shape);
    const power = raises.gt(i).cast(a.dtype).div(a.add(i).maximum(LEAST_SHAPE));
    log = log.add(affine(u.log().cast(dtype), power));
  }
  return { base, log };
}

/** Gamma with the mean `alpha * scale`. What would underflow is the least normal float, not 0. */
export function gamma(stream: Stream, shape: Shape, alpha: Parameter, scale: Parameter): Sym {
  const dtype = drawnType(stream, alpha, scale);
  const { base, log } = gammaParts(stream, shape, precise(alpha, dtype), dtype);
  const x = affine(affine(log.exp(), base), scale);
  return x.maximum(dtype === "float64" ? 2 ** -1022 : 2 ** -126);
}
