/** Fits to series with gaps. All work on lines: float64 `[lines, steps]`, which are 0 where unobserved. */
import { concat, full, iota, type Sym } from "../../graph/mod.ts";

/** Where some lines have values. */
export interface Support {
  /** bool `[lines, steps]`. */
  readonly observed: Sym;
  /** int64 `[lines, 1]`: the steps up to and with the last that is observed, and at least 1. */
  readonly length: Sym;
}

export function supportOf(observed: Sym): Support {
  const steps = observed.shape[1];
  const length = observed.where(iota(steps, 1).add(1), 1).max(1).within(1, steps);
  return { observed, length };
}

/** `a / b`, or 0 where `b` is not above 0. */
export function ratio(a: Sym, b: Sym): Sym {
  const divisor = b.cast("float64");
  return divisor.gt(0).where(a.div(divisor), 0);
}

/** The mean of each line's observed values, as `[lines, 1]`. */
export function meanOf(x: Sym, { observed }: Support): Sym {
  return ratio(observed.where(x, 0).sum(1), observed.sum(1));
}

/** The sums of `x` over the steps `from` up to `to`. */
export function sumsBetween(x: Sym, from: Sym, to: Sym): Sym {
  const running = concat([full([x.shape[0], 1], 0, x.dtype), x.cumsum(1)], 1);
  return running.takeAlong(to, 1).sub(running.takeAlong(from, 1));
}

/**
 * A smoother that fits a straight line to the `width` (int64 `[lines, 1]`) steps around each step.
 * Near an end the window stops there and keeps its width.
 */
export function localLines({ observed, length }: Support, width: Sym): (x: Sym) => Sym {
  const steps = observed.shape[1];
  const step = iota(steps, 1);
  const span = width.minimum(length);
  const from = step.sub(span.quotient(2)).clamp(0, length.sub(span)).within(0, steps);
  const to = from.add(span).within(0, steps);
  const around = (x: Sym): Sym => sumsBetween(x, from, to);

  // The moments of time are whole numbers, so they stay exact however long a line is.
  const weight = observed.cast("int64");
  const count = around(weight);
  const first = around(weight.mul(step));
  const second = around(weight.mul(step).mul(step));
  const offsets = first.sub(step.mul(count));
  const squares = second.sub(step.mul(first.add(offsets)));
  const center = ratio(offsets.cast("float64"), count);
  const spread = squares.cast("float64").sub(center.mul(offsets));

  return (x) => {
    const values = observed.where(x, 0);
    const total = around(values);
    const moment = around(values.mul(step)).sub(total.mul(center.add(step)));
    return ratio(total, count).sub(ratio(moment, spread).mul(center));
  };
}
