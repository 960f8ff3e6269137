/** Generated parameters of counts, and counts on their way out. */
import type { KeyPath } from "../../errors.ts";
import { bounds, knownFinite, knownValue, type Sym } from "../../graph/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";

/** float64 holds every whole number for a while past this. */
export const MAX_MEAN = 1e15;
export const EXACT_IN_FLOAT32 = 2 ** 24;

/** `x` where it is `ok`. Elsewhere the run is refused, and 0 keeps the look-ups in range until then. */
export function checked(at: Frame, x: Sym, ok: Sym, key: string | KeyPath, reason: string): Sym {
  at.require(ok, key, reason);
  return knownValue(ok) === 1 && knownFinite(x) ? x : ok.where(x, 0);
}

/** `checked` for a mean or a rate. */
export function checkedMean(at: Frame, x: Sym, key: string): Sym {
  return checked(at, x, x.ge(0).and(x.le(MAX_MEAN)), key, "must give values from 0 to 1e15");
}

/** `counts` in the run's float type, with a warning if that rounds them. */
export function asCounts(at: Frame, counts: Sym): Sym {
  if (at.float === "float64") return counts.cast("float64");
  if (sizeOf(counts.shape) > 0 && bounds(counts)[1] > EXACT_IN_FLOAT32) {
    const most = counts.filled(0).reshape([at.rows, -1]).max(1).squeeze(1);
    const reason = "counts pass 2^24 in {count} of the rows, and float32 rounds them";
    at.tally(most.gt(EXACT_IN_FLOAT32), [], reason, "set dtype=float64");
  }
  return counts.cast("float32");
}
