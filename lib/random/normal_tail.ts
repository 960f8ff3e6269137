/** The upper tail Q of the standard normal, from 0 up, in forms that neither underflow nor cancel. */
import type { Sym } from "../graph/mod.ts";
import type { DType } from "../tensor/dtype.ts";
import { powerOf } from "../tensor/power.ts";
import { fit } from "./fit.ts";

export const ROOT_TAU: number = Math.sqrt(2 * Math.PI);

/** Q(z) * exp(z² / 2): by a power series near 0, and by Laplace's continued fraction beyond. */
export function scaledTail(z: number): number {
  let sum = 0;
  if (z < 2) {
    for (let k = 61; k > 0; k -= 2) sum = (1 + sum * z * z) / k;
    return Math.exp(z * z / 2) / 2 - z * sum / ROOT_TAU;
  }
  for (let k = 80; k > 0; k--) sum = k / (z + sum);
  return 1 / (z + sum) / ROOT_TAU;
}

export function tail(z: number): number {
  return scaledTail(z) * Math.exp(-z * z / 2);
}

/** The z at which -log Q(z) is `surprise`, by Newton's method on that convex function. */
export function tailPoint(surprise: number): number {
  let z = Math.sqrt(2 * surprise);
  for (let pass = 0; pass < 6; pass++) {
    const scaled = scaledTail(z);
    z -= (z * z / 2 - Math.log(scaled) - surprise) * ROOT_TAU * scaled;
  }
  return z;
}

/** `scaledTail` for tensors of `dtype`. It is smooth in t = 3 / (3 + z), all the way to infinity. */
export function fitScaledTail(dtype: DType): (z: Sym) => Sym {
  const ratio = fit((t) => scaledTail(3 / t - 3) / t, [0, 1], dtype === "float64" ? 1e-10 : 1e-8);
  return (z) => {
    const t = z.mul(1 / 3).add(1).reciprocal();
    return ratio(t).mul(t);
  };
}

/** `tailPoint` for a float64 tensor, to about a millionth. */
export function roughTailPoint(surprise: Sym): Sym {
  // The point lies a little below s = √(2 * surprise), by a gap that is smooth in s^(-1/4).
  const gap = fit(
    (t) => {
      const s = powerOf(t, -4);
      const z = tailPoint(s * s / 2);
      return -2 * Math.log(scaledTail(z)) / (s + z);
    },
    [0, powerOf(2 * Math.LN2, -0.125)],
    2e-7,
  );
  const s = surprise.mul(2).sqrt();
  return s.sub(gap(s.cast("float32").reciprocal().sqrt().sqrt()));
}
