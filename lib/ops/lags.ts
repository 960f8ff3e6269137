/**
 * Filters along axis 1 whose weights are given one by one, so that those known to be 0 cost nothing.
 * Weight i is that of lag i + 1, and broadcasts to `[rows, 1, ...features]`.
 */
import { concat, full, knownValue, scan, type Sym } from "../graph/mod.ts";
import { type Shape, sizeOf } from "../tensor/tensor.ts";
import { cutUp, joinedUp } from "./lines.ts";
import { linearRecurrence, MAX_BLOCKED_ORDER, steppedRecurrence } from "./recurrence.ts";

/** Lags up to this are near. Those beyond are far, and known a whole block of steps ahead. */
const NEAR = 16;
/** With more far lags than this, it is quicker to treat all lags alike. */
const MAX_FAR_LAGS = 64;
/** Over more cycles than this, a recurrence would drift in float32. */
const MAX_SINGLE_CYCLES = 1024;

/** The lags whose weights may be other than 0. */
function lagsInUse(weights: readonly Sym[]): number[] {
  return weights.flatMap((weight, i) => knownValue(weight) === 0 ? [] : i + 1);
}

/** The weights as one float64 `[rows, order, ...features]`, for a sequence of `shape`. */
export function stacked(weights: readonly Sym[], shape: Shape): Sym {
  const each = weights.map((x) => x.broadcastTo(shape.with(1, 1)));
  return concat([full(shape.with(1, 0), 0, "float64"), ...each], 1);
}

/** Σ weights[j] * x[t-1-j] + x[t], from the first step that has all of those. */
export function movingAverage(x: Sym, weights: readonly Sym[]): Sym {
  const delayed = (lag: number): Sym => x.slice(1, weights.length - lag, x.shape[1] - lag);
  return lagsInUse(weights).reduce(
    (sum, lag) => sum.add(delayed(lag).mul(weights[lag - 1].cast(x.dtype))),
    delayed(0),
  );
}

/** `linearRecurrence`, for which a few long lags, as seasons have, cost no more than short ones. */
export function autoregression(input: Sym, weights: readonly Sym[], initial?: Sym): Sym {
  const { shape, dtype } = input;
  const order = weights.length;
  const lags = lagsInUse(weights);
  const far = lags.filter((lag) => lag > NEAR);
  const isSparse = order > MAX_BLOCKED_ORDER && far.length <= MAX_FAR_LAGS;
  if (!isSparse || sizeOf(shape) === 0) {
    return linearRecurrence(input, stacked(weights, shape), initial);
  }
  const nearOrder = lags.findLast((lag) => lag <= NEAR) ?? 0;
  const near = stacked(weights.slice(0, nearOrder), shape);
  const width = far[0] ?? order;
  const before = initial?.cast(dtype) ?? full([], 0, dtype);
  const start = before.broadcastTo(shape.with(1, order));
  const blocks = cutUp(input, 1, width).moveAxis(1, 0);
  const { outputs: [values] } = scan([start], [blocks], ([past], [next]) => {
    const delayed = (lag: number): Sym => past.slice(1, order - lag, order - lag + width);
    const known = far.reduce(
      (sum, lag) => sum.add(delayed(lag).mul(weights[lag - 1].cast(dtype))),
      next,
    );
    const block = linearRecurrence(known, near, past.slice(1, order - nearOrder));
    return { state: [concat([past.slice(1, width), block], 1)], outputs: [block] };
  });
  return joinedUp(values.moveAxis(0, 1), 1, shape[1]);
}

/** The weights of (1 - near(B)) * (1 - seasonal(B^period)), for the lag operator B. */
export interface Factors {
  readonly near: readonly Sym[];
  readonly seasonal: readonly Sym[];
  readonly period: number;
}

/** `autoregression` by one factor and then the other, which costs the same at any period. */
export function seasonalAutoregression(input: Sym, factors: Factors, initial?: Sym): Sym {
  const { shape, dtype } = input;
  const [near, seasonal] = [factors.near, factors.seasonal]
    .map((weights) => weights.map((weight) => weight.toRank(shape.length)));
  const { period } = factors;
  const zero = full([], 0, "float64");
  const spaced = seasonal.flatMap((weight) => [...Array<Sym>(period - 1).fill(zero), weight.neg()]);
  const inner = autoregression(input, near, initial && movingAverage(initial, spaced));
  const cycles = cutUp(inner, 1, period);
  const weights = stacked(seasonal, shape).unsqueeze(2);
  const start = initial ? cutUp(initial.slice(1, near.length), 1, period) : zero.toRank(2);
  const values = cycles.shape[1] > MAX_SINGLE_CYCLES
    ? linearRecurrence(cycles, weights, start)
    : steppedRecurrence(cycles, weights.cast(dtype), start.cast(dtype));
  return joinedUp(values, 1, shape[1]);
}

/** y[t] = y[t - period] + x[t], from 0. */
export function seasonalSum(x: Sym, period: number): Sym {
  if (period === 1) return linearRecurrence(x, [1]);
  if (period >= x.shape[1]) return x;
  const cycles = cutUp(x, 1, period);
  const terms = cycles.shape[1] > MAX_SINGLE_CYCLES ? cycles.cast("float64") : cycles;
  return joinedUp(terms.cumsum(1).cast(x.dtype), 1, x.shape[1]);
}

/** y[t] = y[t - period] + x[t - period]. `first` is the first period of y, with the rows of `x`. */
export function pastSeasonalSum(x: Sym, first: Sym): Sym {
  const [, steps] = x.shape;
  const [, period] = first.shape;
  const filling = full(x.shape.with(1, (period - steps % period) % period), 0, x.dtype);
  return seasonalSum(concat([first, x, filling], 1), period).slice(1, 0, steps);
}
