/** The normal value that has the same rank as a t value. */
import { log1p, polynomial } from "../../graph/math.ts";
import { type Sym } from "../../graph/mod.ts";
import { fitScaledTail, roughTailPoint } from "../../random/normal_tail.ts";
import { affine } from "../../random/parameters.ts";
import { inPowers } from "../../random/shaped/series.ts";

/** The tail is found at this many times 2 more degrees of freedom, where Hill's series is precise. */
const RAISES = 8;
/** A tail of e^-60 is beyond the reach of the random bits. */
const MOST_SQUARE = 120;

/** Γ(a + 1/2) / (Γ(a + 1) √π), for an `a` of at least `RAISES`. */
function weightOf(a: Sym): Sym {
  const inverse = a.reciprocal();
  const log = polynomial(inverse.mul(inverse), [-1 / 8, 1 / 192, -1 / 640]).mul(inverse);
  return log.exp().mul(inverse.div(Math.PI).sqrt());
}

/** The upper tail of the t for which `log` is log(1 + t² / df), by Hill's (1970) series. */
function hillTail(log: Sym, df: Sym): Sym {
  const a = df.sub(0.5);
  const inverse = a.mul(a).mul(48).reciprocal();
  const y = affine(log, a).minimum(MOST_SQUARE);
  const divisor = affine(affine(y.mul(y), inverse.mul(0.8)), 1, inverse.mul(100).add(1));
  const second = affine(polynomial(y, [-85.5, -24, -3.3, -0.4]).div(divisor), inverse);
  const z = affine(second.add(y).add(3), inverse, 1).mul(y.sqrt());
  return fitScaledTail(z.dtype)(z).mul(z.mul(z).mul(-0.5).exp());
}

/**
 * The normal score of t = z / exp(spread / 2), which has `df` degrees of freedom. It works with
 * logarithms, since t itself overflows at a small `df`.
 */
export function scoreOfT(z: Sym, spread: Sym, df: Sym): Sym {
  // `ratio` is log(t² / df), and `log` is log(1 + t² / df).
  const ratio = z.abs().maximum(1e-20).log().mul(2).sub(affine(spread, 1, df.log()));
  const log = ratio.maximum(0).add(log1p(ratio.abs().neg().exp()));
  // With x = df / (df + t²), the tail is I(x; a, 1/2) / 2, and each unit of a takes a term off it.
  const a = df.mul(0.5);
  const weights = [weightOf(a.add(RAISES))];
  for (let i = RAISES - 1; i >= 0; i--) {
    weights.unshift(weights[0].mul(a.add(i + 1)).div(a.add(i + 0.5)));
  }
  const terms = inPowers(log.neg().exp(), weights.slice(0, RAISES));
  const factor = ratio.sub(log).mul(0.5).sub(affine(log, a)).exp();
  const tail = hillTail(log, df.add(2 * RAISES)).add(terms.mul(factor).mul(0.5));
  const distance = roughTailPoint(tail.minimum(0.5).log().neg());
  return z.lt(0).where(distance.neg(), distance);
}
