import { atan, tan } from "../graph/math.ts";
import type { Sym } from "../graph/mod.ts";
import type { Shape } from "../tensor/tensor.ts";
import { uniform64 } from "./basic.ts";
import { affine, confined, drawnType, lifted, type Parameter, reach, unit } from "./parameters.ts";
import type { Stream } from "./stream.ts";

/** Further than this many scales from the centre, float32 angles are too coarse. */
const FLOAT32_REACH = 1024;
/** Stands for an infinite bound, whose products would be NaN. */
const FAR = 1e100;

export function cauchy(stream: Stream, shape: Shape, loc: Parameter, scale: Parameter): Sym {
  // The cotangent has both of its tails at 0, where floats are finest.
  const centred = stream.bits(shape, 31).sub(2 ** 30).cast("float32").add(0.5);
  const angle = centred.mul(Math.PI * 2 ** -31);
  const cotangent = angle.cos().div(angle.sin());
  return affine(cotangent.cast(drawnType(stream, loc, scale)), scale, loc);
}

/**
 * Cauchy, given that it lies in `[min, max]`. Angles and values are measured from the point of the
 * interval that is nearest to `loc`, so that a narrow or distant interval loses no precision.
 */
export function truncatedCauchy(
  stream: Stream,
  shape: Shape,
  loc: Parameter,
  scale: Parameter,
  min: Parameter,
  max: Parameter,
): Sym {
  const dtype = drawnType(stream, loc, scale, min, max);
  const given = lifted(stream, loc, scale, min, max);
  const [givenLoc, givenScale, ...ends] = given;
  const furthest = reach(...ends.map((end) => end.sub(givenLoc).div(givenScale)));
  const isNear = furthest <= FLOAT32_REACH;
  const work = isNear ? dtype : "float64";
  const [centre, width, low, high] = work === "float64" ? given.map((x) => x.cast(work)) : given;
  const anchor = centre.clamp(low, high);
  const slope = anchor.sub(centre).div(width);
  const secant2 = slope.mul(slope).add(1);
  const [first, last] = [low, high].map((end) => {
    const offset = end.sub(anchor).div(width).clamp(-FAR, FAR);
    return atan(offset.div(offset.mul(slope).add(secant2)));
  });
  const share = isNear ? unit(stream, shape, dtype) : uniform64(stream, shape);
  const angle = affine(share, last.sub(first), first);
  const tangent = tan(angle);
  const ratio = tangent.div(affine(tangent, slope.neg(), 1));
  const x = affine(ratio, secant2.mul(width), anchor);
  return confined(x, dtype, min, max);
}
