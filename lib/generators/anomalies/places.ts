/** Reading and writing by places in row-major order, which is quicker than along one of several axes. */
import { apply, iota, type Sym } from "../../graph/mod.ts";
import type { Shape } from "../../tensor/tensor.ts";

/** Some steps of each row of a `[rows, steps, channels]`, with all their channels. */
export interface Places {
  /** `[rows, n, 1]`: the steps, counted over all rows. */
  readonly steps: Sym;
  /** `[rows, n, channels]`: their values, counted likewise. */
  readonly values: Sym;
}

/** `steps` is `[rows, n, 1]`. */
export function placesOf(steps: Sym, [rows, length, channels]: Shape): Places {
  const counted = steps.add(iota(rows, 0, 3).mul(length));
  const values = channels > 1 ? counted.mul(channels).add(iota(channels, 2)) : counted;
  return { steps: counted, values };
}

/** `x` with a line for each step of each row. A state in this shape is not copied to be written. */
export function asLines(x: Sym): Sym {
  return x.reshape([-1, x.shape[2]]);
}

export function read(x: Sym, places: Places): Sym {
  return x.reshape([-1]).take(places.values, 0);
}

/** `lines` with `values` at `places`. */
export function written(lines: Sym, { steps, values: { shape } }: Places, values: Sym): Sym {
  return apply("ScatterND", [lines, steps, values.cast(lines.dtype).broadcastTo(shape)], lines);
}
