/**
 * Stable values by the method of Chambers, Mallows and Stuck. It works in float64 and from 1 - alpha,
 * because near an alpha of 1 the skew moves the values by far more than they spread.
 */
import { tan } from "../../graph/math.ts";
import { bounds, lift, type Sym } from "../../graph/mod.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { uniform64 } from "../basic.ts";
import { drawnType, type Parameter } from "../parameters.ts";
import type { Stream } from "../stream.ts";

const QUARTER_TURN = Math.PI / 2;
/** Stands for a positive factor that rounding has taken to 0 or below. */
const TINY = 1e-300;

/** The draws of one value: an angle of less than a quarter turn, and an exponential length. */
interface Polar {
  readonly angle: Sym;
  readonly tangent: Sym;
  /** The length times the cosine of the angle. */
  readonly across: Sym;
}

function atOne({ angle, tangent, across }: Polar, skew: Sym, scale: Sym): Sym {
  const lever = angle.mul(skew).div(QUARTER_TURN).add(1).maximum(TINY);
  const drift = lever.div(across).log().add(scale.maximum(TINY).log()).mul(skew.div(QUARTER_TURN));
  return lever.mul(tangent).add(drift);
}

function elsewhere({ angle, tangent, across }: Polar, alpha: Sym, skew: Sym): Sym {
  const gap = alpha.neg().add(1);
  // tan(alpha * π / 2) must be exactly 0 at 2, where the skew has no effect.
  const shift = skew.mul(alpha.lt(2)).div(tan(gap.mul(QUARTER_TURN)));
  const turned = angle.mul(gap.clamp(-1, 1));
  const sin = turned.sin();
  const cos = turned.cos();
  const lever = cos.add(sin.mul(shift)).maximum(TINY);
  const size = lever.div(across).log().mul(gap.div(alpha)).exp();
  return lever.mul(tangent).add(cos.mul(shift)).sub(sin).mul(size);
}

/** Alpha-stable, in the form S1 that scipy has by default. `alpha` is in (0, 2], `beta` in [-1, 1]. */
export function stable(
  stream: Stream,
  shape: Shape,
  alpha: Parameter,
  beta: Parameter,
  loc: Parameter,
  scale: Parameter,
): Sym {
  const [index, skew, centre, width] = [alpha, beta, loc, scale].map((x) => lift(x, "float64"));
  const angle = uniform64(stream.split("angle"), shape).sub(0.5).mul(Math.PI);
  const length = uniform64(stream.split("length"), shape).log().neg();
  const polar = { angle, tangent: tan(angle), across: length.mul(angle.cos()) };
  const [least, most] = bounds(index);
  let x: Sym;
  if (least > 1 || most < 1) x = elsewhere(polar, index, skew);
  else if (least === most) x = atOne(polar, skew, width);
  else x = index.eq(1).where(atOne(polar, skew, width), elsewhere(polar, index, skew));
  return x.mul(width).add(centre).cast(drawnType(stream, alpha, beta, loc, scale));
}
