/** What `dtype: float64` changes in a graph, and when to ask for it. */
import { bounds, commonType, constant, type Sym } from "../graph/mod.ts";
import { type Data, isFloat } from "../tensor/dtype.ts";
import type { Tensor } from "../tensor/tensor.ts";
import type { Frame } from "./frame.ts";

/** A tensor of a config. Floats that name no dtype are float32, and keep their `digits` beside. */
export interface GivenTensor extends Tensor {
  readonly digits?: Data;
}

/** A spread shows its steps once they are more than this share of it. */
const COARSE = 1 / 4;

/** `x` in float64 if the run computes in that, for math that would make integers float32. */
export function widened(x: Sym, at: Frame): Sym {
  return at.float === "float64" ? x.cast("float64") : x;
}

/** A tensor of the config, with as many of its digits as the run computes with. */
export function givenTensor({ digits, ...tensor }: GivenTensor, at: Frame): Sym {
  const isWide = digits && at.float === "float64";
  return constant(isWide ? { ...tensor, dtype: "float64", data: digits } : tensor);
}

/** Warns if float32 cannot hold differences of `step` between values near `level`. */
export function warnOfLostStep(at: Frame, key: string | [], level: number, step: number): void {
  const spacing = 2 ** (Math.floor(Math.log2(Math.abs(level))) - 23);
  const isLost = step > 0 && step < spacing && spacing < Infinity;
  if (at.float === "float64" || !isLost) return;
  const [near, apart] = [level, spacing].map((x) => Number(x.toPrecision(3)));
  const reason = `float32 values near ${near} are ${apart} apart, so finer differences are lost`;
  at.warn(key, reason, "set dtype=float64");
}

/** `warnOfLostStep` for values that vary by `spread`. Generated parameters are not looked at. */
export function warnOfLostSpread(
  at: Frame,
  key: string | [],
  level: unknown,
  spread: unknown,
): void {
  if (typeof level !== "number" || typeof spread !== "number") return;
  warnOfLostStep(at, key, level, Math.abs(spread) * COARSE);
}

/** `warnOfLostStep` for a sum in which one of the `terms` is a level that drowns another. */
export function warnOfLostTerm(at: Frame, key: string | [], terms: readonly Sym[]): void {
  if (commonType(terms) !== "float32") return;
  let level = 0;
  let finest = Infinity;
  for (const term of terms) {
    const [low, high] = bounds(term);
    const nearestZero = Math.min(Math.max(0, low), high);
    if (Math.abs(nearestZero) > Math.abs(level)) level = nearestZero;
    // A range is several times the usual spread within it.
    const step = isFloat(term.dtype) ? (high - low) / 4 * COARSE : 1;
    if (high > low) finest = Math.min(finest, step);
  }
  warnOfLostStep(at, key, level, finest);
}
