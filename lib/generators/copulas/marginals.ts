/** The laws that a channel of a copula may have, each as a function of a standard normal score. */
import type * as z from "zod";
import { demand } from "../../errors.ts";
import { log1p } from "../../graph/math.ts";
import { concat, type Sym } from "../../graph/mod.ts";
import { fitScaledTail } from "../../random/normal_tail.ts";
import { affine, confined } from "../../random/parameters.ts";
import { byKind, positive, real } from "../params.ts";
import { gammaOfScore } from "./gamma_score.ts";

export type Marginal =
  | { kind: "uniform"; low: number; high: number }
  | { kind: "normal" | "lognormal"; mean: number; std: number }
  | { kind: "exponential"; rate: number }
  | { kind: "gamma"; shape: number; scale: number };

export function marginal(): z.ZodType<Marginal> {
  const normal = { mean: real.default(0), std: positive.default(1) };
  return byKind("marginal", {
    uniform: { low: real.default(0), high: real.default(1) },
    normal,
    lognormal: normal,
    exponential: { rate: positive.default(1) },
    gamma: { shape: real.min(1e-3).default(2), scale: positive.default(1) },
  });
}

/** The chance of a score further from 0 than `w`, on its side. */
function tailBeyond(w: Sym): Sym {
  return fitScaledTail(w.dtype)(w.abs()).mul(w.mul(w).mul(-0.5).exp());
}

function valuesOf(w: Sym, law: Marginal, place: number): Sym {
  switch (law.kind) {
    case "uniform": {
      const { low, high } = law;
      demand(
        high >= low,
        ["marginals", place, "high"],
        `must be at least low (${low}), got ${high}`,
      );
      const tail = tailBeyond(w);
      const share = w.lt(0).where(tail, tail.neg().add(1));
      return confined(affine(share, high - low, low), w.dtype, low, high, true);
    }
    case "normal":
      return affine(w, law.std, law.mean);
    case "lognormal":
      return affine(w, law.std, law.mean).exp();
    case "exponential": {
      const tail = tailBeyond(w);
      return w.lt(0).where(log1p(tail.neg()), tail.log()).mul(-1 / law.rate);
    }
    case "gamma":
      return gammaOfScore(w, law.shape).mul(law.scale);
  }
}

/** `scores` is `[rows, steps, channels]`, and `laws` has one for all the channels or one for each. */
export function withMarginals(scores: Sym, laws: readonly Marginal[]): Sym {
  if (laws.length === 1) return valuesOf(scores, laws[0], 0);
  const byChannel = scores.moveAxis(2, 0);
  const channels = laws.map((law, i) => valuesOf(byChannel.slice(0, i, i + 1), law, i));
  return concat(channels, 0).moveAxis(0, 2);
}
