/** Covariance kernels, with scikit-learn's formulas. */
import * as z from "zod";
import { byKind, limit, nonNegative, positive } from "../params.ts";

export type Stationary =
  | { kind: "periodic"; period: number; length_scale: number }
  | { kind: "rbf"; length_scale: number }
  | { kind: "rational_quadratic"; length_scale: number; alpha: number }
  | { kind: "matern"; length_scale: number; nu: number }
  | { kind: "white" }
  | { kind: "constant" };

export type Kernel =
  & { variance: number }
  & (
    | Stationary
    | { kind: "linear"; sigma_0: number }
    | { kind: "sum"; kernels: Kernel[] }
    | { kind: "product"; kernels: Kernel[] }
  );

export function kernelSchema(): z.ZodType<Kernel> {
  const length_scale = positive.default(1);
  const kernels = z.array(z.lazy((): z.ZodType<Kernel> => schema)).min(1);
  const kinds = {
    periodic: { period: positive, length_scale },
    rbf: { length_scale },
    rational_quadratic: { length_scale, alpha: positive.default(1) },
    matern: {
      length_scale,
      nu: limit.refine((nu) => nu >= 0.05, "must be at least 0.05").default(1.5).describe(
        "the smoothness",
      ),
    },
    linear: { sigma_0: nonNegative.default(1) },
    white: {},
    constant: {},
    sum: { kernels },
    product: { kernels },
  };
  const variance = nonNegative.default(1).describe("multiplies the kernel");
  const scaled = Object.entries(kinds).map(([kind, params]) => [kind, { ...params, variance }]);
  const schema = byKind<Kernel>("kernel", Object.fromEntries(scaled));
  return schema;
}

/** `exp(-NEGLIGIBLE)` is lost beside 1 in float64. */
const NEGLIGIBLE = 37;

/**
 * Matérn's correlation is the mean of `exp(-ν d² / 2g)` over g ~ Gamma(ν). In log g the trapezoid
 * rule reaches full precision, and its positive weights keep the result a valid kernel.
 */
function maternMixture(nu: number): (distance: number) => number {
  const step = 0.25 / Math.sqrt(Math.max(1, nu));
  const nodes: { rate: number; weight: number }[] = [];
  const logWeight = (u: number): number => nu * (u - Math.expm1(u));
  let top = 0;
  while (logWeight(top) > -NEGLIGIBLE) top += step;
  for (let u = top - step; logWeight(u) > -NEGLIGIBLE; u -= step) {
    nodes.push({ rate: Math.exp(-u) / 2, weight: Math.exp(logWeight(u)) });
  }
  const total = nodes.reduce((sum, { weight }) => sum + weight, 0);
  return (distance) => {
    let sum = 0;
    for (const { rate, weight } of nodes) {
      const exponent = rate * distance * distance;
      if (exponent > NEGLIGIBLE) break;
      sum += weight * Math.exp(-exponent);
    }
    return sum / total;
  };
}

/** The correlation at a distance in length scales. */
function matern(nu: number): (distance: number) => number {
  const root = Math.sqrt(2 * nu);
  if (nu === 0.5) return (d) => Math.exp(-d);
  if (nu === 1.5) return (d) => (1 + root * d) * Math.exp(-root * d);
  if (nu === 2.5) return (d) => (1 + root * d + 5 * d * d / 3) * Math.exp(-root * d);
  return nu > 1e12 ? (d) => Math.exp(-d * d / 2) : maternMixture(nu);
}

function correlation(kernel: Stationary): (distance: number) => number {
  switch (kernel.kind) {
    case "periodic": {
      const { period, length_scale } = kernel;
      return (d) => Math.exp(-2 * (Math.sin(Math.PI * (d % period) / period) / length_scale) ** 2);
    }
    case "rbf":
    case "matern": {
      const decay = matern(kernel.kind === "rbf" ? Infinity : kernel.nu);
      return (d) => decay(d / kernel.length_scale);
    }
    case "rational_quadratic": {
      const { alpha, length_scale } = kernel;
      return (d) => Math.exp(-alpha * Math.log1p((d / length_scale) ** 2 / (2 * alpha)));
    }
    case "white":
      return (d) => Number(d === 0);
    case "constant":
      return () => 1;
  }
}

/** The correlations of points `0, 1, ..., count - 1` steps of `dt` apart. */
export function lagsOf(kernel: Stationary, dt: number, count: number): Float64Array {
  const at = correlation(kernel);
  const lags = new Float64Array(count);
  for (let lag = 0; lag < count; lag++) lags[lag] = at(lag * dt);
  return lags;
}

/** Entry p is the stationary kernel, as `lagsOf` gives it, that multiplies `(x * x')^p`. */
type Expansion = Float64Array[];

function plus(a: Expansion, b: Expansion): Expansion {
  if (a.length < b.length) return plus(b, a);
  return a.map((lags, p) => p < b.length ? lags.map((value, lag) => value + b[p][lag]) : lags);
}

function times(a: Expansion, b: Expansion): Expansion {
  const products = a.map((left, p) => {
    // The zeros in front raise each power of `b` by p.
    const zeros = Array.from({ length: p }, () => new Float64Array(left.length));
    const terms = b.map((right) => right.map((value, lag) => value * left[lag]));
    return [...zeros, ...terms];
  });
  return products.reduce<Expansion>(plus, []);
}

/** `expand`, before the kernel's own variance multiplies it. */
function expandUnscaled(kernel: Kernel, dt: number, count: number): Expansion {
  if (kernel.kind === "sum" || kernel.kind === "product") {
    const parts = kernel.kernels.map((part) => expand(part, dt, count));
    return parts.reduce(kernel.kind === "sum" ? plus : times);
  }
  if (kernel.kind === "linear") {
    return [kernel.sigma_0 ** 2, 1].map((value) => new Float64Array(count).fill(value));
  }
  return [lagsOf(kernel, dt, count)];
}

/** Any kernel is a polynomial in `x * x'`, whose coefficients are stationary kernels. */
export function expand(kernel: Kernel, dt: number, count: number): Expansion {
  const unscaled = expandUnscaled(kernel, dt, count);
  return unscaled.map((lags) => lags.map((value) => value * kernel.variance));
}

/** The kernels that add up to `kernel`, so that each can be drawn in the way that suits it. */
export function summands(kernel: Kernel): Kernel[] {
  if (kernel.kind !== "sum") return [kernel];
  return kernel.kernels.flatMap(summands)
    .map((part) => ({ ...part, variance: part.variance * kernel.variance }));
}
