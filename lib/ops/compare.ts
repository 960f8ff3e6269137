/** Comparing whole tensors of one dtype and shape. Each gives a single bool. */
import type { Sym } from "../graph/mod.ts";
import { carried } from "./carrier.ts";
import { countTrue } from "./totals.ts";

/** Whether `alike` holds for every pair of values, and the same places are missing. */
function throughout(a: Sym, b: Sym, alike: (a: Sym, b: Sym) => Sym): Sym {
  const bothMissing = a.mask && b.mask ? a.mask.and(b.mask) : false;
  const differ = alike(a, b).filled(bothMissing).not();
  return countTrue(differ.reshape([-1]), 0).eq(0);
}

/** NaN equals nothing. */
export function allEqual(a: Sym, b: Sym): Sym {
  return throughout(carried(a), carried(b), (x, y) => x.eq(y));
}

/** numpy's `allclose`: `|a - b| <= atol + rtol * |b|`, and an infinity is close only to itself. */
export function allClose(a: Sym, b: Sym, rtol: Sym, atol: Sym, equalNan: boolean): Sym {
  return throughout(a.cast("float64"), b.cast("float64"), (x, y) => {
    const gap = x.sub(y).abs();
    const allowed = y.abs().mul(rtol).add(atol);
    const near = gap.le(allowed).and(gap.lt(Infinity));
    const close = near.or(x.eq(y));
    return equalNan ? close.or(x.isNaN().and(y.isNaN())) : close;
  });
}
