/** What placing and sizing anomalies needs to know of the values that a series really has. */
import { full, knownFinite, loop, type Sym } from "../../graph/mod.ts";
import { withoutPadding } from "../compose/lengths.ts";
import type { Frame } from "../frame.ts";
import { anyAtAll } from "./flags.ts";
import { summarize, type Summary } from "./window.ts";

export interface Observed {
  /** bool `[rows, steps, channels]`: the values that are neither missing, NaN nor padding. */
  readonly flags: Sym;
  readonly summary: Summary;
  /** `make(flags)`. Where all are true it is given a constant, which spares most of its work. */
  derive(make: (flags: Sym) => Sym): Sym;
}

function ofMasked(real: Sym): Observed {
  const flags = real.mask?.not() ?? full(real.shape, true);
  return { flags, summary: summarize(real), derive: (make) => make(flags) };
}

function withoutNaN(x: Sym): Sym {
  return x.maskedWhere(x.unmasked().isNaN());
}

/** `series` is `[rows, steps, channels]`. */
export function observe(series: Sym, at: Frame): Observed {
  const real = withoutPadding(series, at);
  if (knownFinite(series.unmasked())) return ofMasked(real);
  if (real.mask) return ofMasked(withoutNaN(real));

  // A NaN is rare and shows in the mean, so only a tile that has one pays for masks.
  const whole = ofMasked(real);
  const hasNaN = anyAtAll(whole.summary.mean.isNaN());
  const corrected = (of: (observed: Observed) => Sym[]): Sym[] =>
    // The only pass is number 0. Subtracting it keeps the work inside the loop.
    loop(hasNaN, of(whole), (_, pass) => ({ state: of(ofMasked(withoutNaN(real.sub(pass)))) }));
  const [mean, low, high, scale] = corrected(({ summary: x }) => [x.mean, x.low, x.high, x.scale]);
  return {
    flags: real.eq(real),
    summary: { mean, low, high, scale },
    derive: (make) => corrected(({ flags }) => [make(flags)])[0],
  };
}
