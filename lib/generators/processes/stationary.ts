/**
 * The stationary law of x[t] = Σ ar[i] * x[t-1-i] + e[t], for standard normal e. Levinson's
 * recursion, run backwards, gives the best prediction of a value from any fewer values before it,
 * and that prediction's variance. Values drawn in turn from those have the law exactly.
 */
import { concat, full, iota, scan, type Sym } from "../../graph/mod.ts";

/** Past this variance, float64 cannot tell a process from one with a unit root. */
const MAX_VARIANCE = 1e13;

/** The variance of x, which is infinite unless it is stationary. */
export function stationaryVariance(ar: readonly number[]): number {
  let weights = ar;
  let variance = 1;
  while (weights.length > 0) {
    const partial = weights.at(-1)!;
    const unexplained = 1 - partial ** 2;
    variance /= unexplained;
    if (!(variance > 0 && variance < MAX_VARIANCE)) return Infinity;
    weights = weights.slice(0, -1)
      .map((weight, i, rest) => (weight + partial * rest.at(-1 - i)!) / unexplained);
  }
  return variance;
}

/** Values in a row of a stationary x, as `[order, lines]`, and its variance, as `[1, lines]`. */
export interface Stationary {
  readonly values: Sym;
  /** 0 where x is not stationary. The values mean nothing there. */
  readonly variance: Sym;
}

function reversed(x: Sym): Sym {
  return x.slice(0, undefined, undefined, -1);
}

/** `ar` and the standard normal `draws` are float64 `[order, lines]`. `ar` may have one line. */
export function stationaryValues(ar: Sym, draws: Sym): Stationary {
  const [order, lines] = ar.shape;
  const zero = full([1, lines], 0, "float64");
  const { state: [, , variance], outputs: [predictors, variances] } = scan(
    [ar, reversed(ar), zero.add(1)],
    [reversed(iota(order))],
    ([forward, backward, variance], [kept]) => {
      const partial = backward.slice(0, 0, 1);
      const mirrored = concat([backward.slice(0, 1), zero], 0);
      const unexplained = partial.mul(partial).neg().add(1);
      const scale = iota(order, 0, 2).lt(kept).cast("float64").div(unexplained);
      const weights = forward.add(mirrored.mul(partial)).mul(scale);
      const grown = unexplained.gt(0).where(variance.div(unexplained), Infinity);
      return {
        state: [weights, mirrored.add(forward.mul(partial)).mul(scale), grown],
        outputs: [weights, grown],
      };
    },
  );
  const shocks = draws.unsqueeze(1).mul(reversed(variances).sqrt());
  const { state: [latestFirst] } = scan(
    [full(draws.shape, 0, "float64")],
    [reversed(predictors), shocks],
    ([past], [weights, shock]) => {
      const next = past.mul(weights).sum(0).add(shock);
      return { state: [concat([next, past.slice(0, 0, -1)], 0)], outputs: [] };
    },
  );
  return { values: reversed(latestFirst), variance: variance.lt(MAX_VARIANCE).where(variance, 0) };
}
