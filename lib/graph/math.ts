/**
 * Elementwise functions that ONNX lacks, that CUDA lacks, or that a provider has for float32 only,
 * in ops that every provider has. Each is good to a few units in the last place, also near 0, takes
 * NaN and infinities as torch does, and carries masks. Integers give float32 unless noted.
 */
import { isFloat } from "../tensor/dtype.ts";
import { powerOf } from "../tensor/power.ts";
import { full } from "./build.ts";
import { lift, type Sym } from "./sym.ts";

/** Past this, 1 + x² is x² in either float type. */
const HUGE = 2 ** 28;

/** `coefficients[0] + coefficients[1] * x + ...`, by Horner's rule. */
export function polynomial(x: Sym, coefficients: readonly number[]): Sym {
  return coefficients.slice(0, -1).reduceRight(
    (sum, coefficient) => sum.mul(x).add(coefficient),
    lift(coefficients.at(-1)!, x.dtype),
  );
}

/** A power series that starts with 1, to as many terms as the dtype needs for `|x| <= reach`. */
function series(x: Sym, reach: number, coefficient: (power: number) => number): Sym {
  const negligible = x.dtype === "float64" ? 2 ** -54 : 2 ** -25;
  const terms = [1];
  for (let n = 1; Math.abs(coefficient(n)) * powerOf(reach, n) > negligible; n++) {
    terms.push(coefficient(n));
  }
  return polynomial(x, terms);
}

function factorial(n: number): number {
  return n > 1 ? n * factorial(n - 1) : 1;
}

/** The odd function that is `half` from 0 up. */
function odd(x: Sym, half: (magnitude: Sym) => Sym): Sym {
  return half(x.float().abs()).mul(sign(x.float()));
}

/** -1, 0 or 1 in the dtype of `x`. NaN gives 0. */
export function sign(x: Sym): Sym {
  return x.dtype === "bool" ? x : x.gt(0).cast(x.dtype).sub(x.lt(0).cast(x.dtype));
}

/** Rounds toward zero. Integers stay as they are. */
export function trunc(x: Sym): Sym {
  return isFloat(x.dtype) ? odd(x, (a) => a.floor()) : x;
}

export function isInf(x: Sym): Sym {
  if (isFloat(x.dtype)) return x.abs().eq(Infinity);
  return x.mask ? full(x.shape, false).maskedWhere(x.mask) : full(x.shape, false);
}

export function log1p(x: Sym): Sym {
  // Takes back the rounding of 1 + x, which matters only between these two.
  const near = x.float().clamp(-0.5, 1);
  const sum = near.add(1);
  const rounding = sum.sub(1).sub(near);
  return x.float().add(1).log().sub(rounding.div(sum));
}

export function expm1(x: Sym): Sym {
  x = x.float();
  const near = series(x, 0.5, (n) => 1 / factorial(n + 1)).mul(x);
  return x.abs().lt(0.5).where(near, x.exp().sub(1));
}

export function sigmoid(x: Sym): Sym {
  return x.float().neg().exp().add(1).reciprocal().within(0, 1);
}

/** In float64, as good as if `x` were off by a unit in its last place. */
export function tan(x: Sym): Sym {
  return x.sin().div(x.cos());
}

export function atan(x: Sym): Sym {
  return odd(x, (a) => {
    // The tangent of half of the angle to the nearer axis is at most √2 - 1.
    const t = a.minimum(a.reciprocal());
    const half = t.div(t.mul(t).add(1).sqrt().add(1));
    const terms = series(half.mul(half), (Math.SQRT2 - 1) ** 2, (n) => (-1) ** n / (2 * n + 1));
    const angle = terms.mul(half).mul(2);
    return a.gt(1).where(angle.neg().add(Math.PI / 2), angle);
  }).within(-Math.PI / 2, Math.PI / 2);
}

/** e^x / 2 and e^-x / 2, which stay finite a little longer than e^x does. */
function halfExponentials(x: Sym): [Sym, Sym] {
  const root = x.mul(0.5).exp();
  const inverse = root.reciprocal();
  return [root.mul(0.5).mul(root), inverse.mul(0.5).mul(inverse)];
}

export function sinh(x: Sym): Sym {
  x = x.float();
  const [up, down] = halfExponentials(x);
  const near = series(x.mul(x), 1, (n) => 1 / factorial(2 * n + 1)).mul(x);
  return x.abs().lt(1).where(near, up.sub(down));
}

export function cosh(x: Sym): Sym {
  const [up, down] = halfExponentials(x.float());
  return up.add(down).within(1, Infinity);
}

export function tanh(x: Sym): Sym {
  // ONNX Runtime's own float32 kernel never quite reaches 1.
  return odd(x, (a) => {
    const less = expm1(a.mul(-2));
    return less.div(less.add(2)).neg();
  }).within(-1, 1);
}

export function asinh(x: Sym): Sym {
  return odd(x, (a) => {
    const square = a.mul(a);
    const excess = a.add(square.div(square.add(1).sqrt().add(1)));
    return logOfSum(a, excess);
  });
}

export function acosh(x: Sym): Sym {
  const above = x.float().sub(1);
  const root = above.sqrt().mul(above.add(2).sqrt());
  return logOfSum(x.float(), above.add(root));
}

/** log(x + √(x² ± 1)), given that sum less 1, which may have overflowed where `x` is huge. */
function logOfSum(x: Sym, excess: Sym): Sym {
  const huge = x.gt(HUGE);
  const logarithm = log1p(huge.where(x.sub(1), excess));
  // Where `x` is huge the sum is 2x, whose logarithm is log(x) + log(2).
  return logarithm.add(huge.cast(x.dtype).mul(Math.LN2));
}

export function atanh(x: Sym): Sym {
  return odd(x, (a) => log1p(a.mul(2).div(a.neg().add(1))).mul(0.5));
}
