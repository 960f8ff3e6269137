/** Draws in `[low, high)` that are uniform on some scale. Equal bounds give that one value. */
import { asinh, sinh } from "../graph/math.ts";
import { bounds, type Sym } from "../graph/mod.ts";
import type { Shape } from "../tensor/tensor.ts";
import { uniform, uniform64 } from "./basic.ts";
import { affine, confined, drawnType, inward, lifted, type Parameter, unit } from "./parameters.ts";
import type { Stream } from "./stream.ts";

/** Constant bounds are clamped to only where the ends of the grid show that rounding needs it. */
function fixedUniform(stream: Stream, shape: Shape, low: number, high: number): Sym {
  const [first, last] = inward(low, high, "float32", true) as [number, number];
  // A width that overflows float32 is drawn at half its size, and doubled.
  const parts = Math.fround(high - first) === Infinity ? 2 : 1;
  const width = Math.max(0, high - first);
  const x = uniform(stream, shape, width / parts).add(first / parts).mul(parts);
  return bounds(x)[1] > last ? x.minimum(last) : x;
}

export function uniformBetween(stream: Stream, shape: Shape, low: Parameter, high: Parameter): Sym {
  if (typeof low === "number" && typeof high === "number" && !stream.widened) {
    return fixedUniform(stream, shape, low, high);
  }
  const dtype = drawnType(stream, low, high);
  const [a, b] = lifted(stream, low, high);
  const x = affine(unit(stream, shape, dtype), b.sub(a), a);
  return confined(x, dtype, low, high, true);
}

/** `low` must be positive. */
export function logUniform(stream: Stream, shape: Shape, low: Parameter, high: Parameter): Sym {
  // Exponents around the geometric mean are small where the interval is narrow, and so precise.
  const dtype = drawnType(stream, low, high);
  const [a, b] = lifted(stream, low, high).map((x) => x.sqrt());
  const half = b.div(a).log();
  const exponent = affine(unit(stream, shape, dtype), half.mul(2), half.neg());
  const x = affine(exponent.exp(), a.mul(b));
  return confined(x, dtype, low, high, true);
}

export function asinhUniform(stream: Stream, shape: Shape, low: Parameter, high: Parameter): Sym {
  const dtype = drawnType(stream, low, high);
  const ends = lifted(stream, low, high);
  const [least, lastLow] = bounds(ends[0]).map(Math.asinh);
  const [firstHigh, most] = bounds(ends[1]).map(Math.asinh);
  // float32 has too few points in an interval that is narrow for its distance from 0.
  const isWide = firstHigh - lastLow >= Math.max(-least, most) / 8;
  const work = isWide ? dtype : "float64";
  const [a, b] = ends.map((x) => asinh(work === "float64" ? x.cast(work) : x));
  const share = isWide ? unit(stream, shape, dtype) : uniform64(stream, shape);
  const x = sinh(affine(share, b.sub(a), a));
  return confined(x, dtype, low, high, true);
}
