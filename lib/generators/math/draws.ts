/** Draws whose rates are the values of a tensor, as transformers make them. */
import type { Sym } from "../../graph/mod.ts";
import { exponential, poisson } from "../../random/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { KeyPath } from "../../errors.ts";
import type { Frame } from "../frame.ts";
import { widened } from "../precision.ts";

/** The values of `x` laid out in `rows` rows. The first ones are repeated to fill the last row. */
function inRows(x: Sym, rows: number): Sym {
  const size = sizeOf(x.shape);
  const padded = Math.ceil(size / rows) * rows;
  return x.reshape([size]).cycle(0, padded).reshape([rows, -1]);
}

function drawn(sample: typeof exponential, rate: Sym, at: Frame): Sym {
  const { shape, mask } = rate;
  const size = sizeOf(shape);
  const known = rate.filled(1);
  // An earlier step may have changed the number of rows, but the stream still has the frame's.
  const rates = shape[0] === at.rows ? known : inRows(known, at.rows);
  const made = sample(at.random, rates.shape.slice(1), rates);
  const draws = made.reshape([-1]).slice(0, 0, size).reshape(shape);
  return mask ? draws.maskedWhere(mask) : draws;
}

/** `key` is the parameter that the rates came from. */
export function exponentialAt(rate: Sym, at: Frame, key: KeyPath): Sym {
  at.require(rate.gt(0), key, "every rate must be greater than 0");
  return drawn(exponential, rate.cast(at.float), at);
}

/** Counts, in the float dtype of `rate`. */
export function poissonAt(rate: Sym, at: Frame, key: KeyPath): Sym {
  at.require(rate.ge(0), key, "every rate must be at least 0");
  const rates = widened(rate, at).float();
  return drawn(poisson, rates, at).cast(rates.dtype);
}
