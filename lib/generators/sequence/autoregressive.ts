import { demand } from "../../errors.ts";
import { bounds, broadcastShapes, concat, iota, knownFinite, type Sym } from "../../graph/mod.ts";
import { fmod, magnitude } from "../../ops/arithmetic.ts";
import { linearRecurrence, MAX_BLOCKED_ORDER, steppedRecurrence } from "../../ops/recurrence.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { lengthOf, shortened, sized, stepsAt, stepsFrom } from "../compose/lengths.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";
import { aligned } from "../math/operations.ts";
import { limit, natural, Sequence, TensorGenerator } from "../params.ts";

/** A drawn order that may pass this is taken to have no bound of its own. */
const MAX_DRAWN_ORDER = 1024;
/** Every row pays for the greatest order there is room for, so an unbounded one gets only this. */
const UNBOUNDED_ORDER = 64;
/** The warm-up grows with the order, so a row's cost grows with its square. */
const MAX_ORDER = 2 ** 15;
/** Rows this long are few to a tile and slow to step through, so only those that do wrap are. */
const LONG = 2 ** 13;

/** int64 `[rows]`, with bounds that there is room for. */
function drawnOrder(generator: Generator<"tensor">, at: Frame): Sym {
  const order = at.batchInteger(generator);
  const [low, high] = bounds(order);
  demand(low <= MAX_ORDER, "order", `must be at most ${MAX_ORDER}`);
  const room = high <= MAX_DRAWN_ORDER ? Math.max(1, high) : Math.max(low, UNBOUNDED_ORDER);
  at.require(order.ge(1), "order", "must give an order of at least 1");
  const reason = `gave an order over ${room}; clamp it to at most ${MAX_DRAWN_ORDER} to make room`;
  at.require(order.le(room), "order", reason);
  return order.clamp(1, room);
}

/** The first `steps` steps of what `generator` gives for `whole`. */
function firstSteps(generator: Generator<"sequence">, whole: Frame, steps: number): Sym {
  return shortened(whole, steps, generator).of(generator).cycle(1, steps);
}

/** The values after `initial`, each wrapped into (-cap, cap) before the next is made. */
function wrapped(noise: Sym, lags: Sym, initial: Sym, cap: number): Sym {
  const gain = lags.shape[1] * magnitude(lags);
  const shock = magnitude(noise);
  const reach = gain < 1 ? Math.max(gain * magnitude(initial) + shock, shock / (1 - gain)) : NaN;
  if (isFloat(initial.dtype) && reach < cap && [noise, lags, initial].every(knownFinite)) {
    // No value can reach the cap, so nothing wraps and the recurrence is linear.
    return linearRecurrence(noise.cast(initial.dtype), lags, initial).within(-reach, reach);
  }
  const stepped = steppedRecurrence(noise, lags, initial, (sum) => fmod(sum.float(), cap));
  const [rows, steps] = noise.shape;
  const hasShortcut = steps >= LONG && isFloat(initial.dtype) && lags.shape[1] <= MAX_BLOCKED_ORDER;
  if (!hasShortcut) return stepped.within(-cap, cap);
  const linear = linearRecurrence(noise.cast(initial.dtype), lags, initial);
  const outside = linear.abs().lt(cap).not();
  const wraps = outside.cast("int32").reshape([rows, -1]).max(1).gt(0);
  const rowWraps = wraps.toRank(linear.rank).seldom();
  return rowWraps.where(stepped, linear).within(-cap, cap);
}

export const autoRegressive: GeneratorTarget = startorch("sequence", "ar")("AutoRegressive", {
  doc: "x[t] = fmod(coefficient · x[t - order : t] + noise[t], max_abs_value)",
  params: () => ({
    value: Sequence.describe("Gives the first `order` values, the features and the dtype"),
    coefficient: Sequence.describe("Gives `order` steps for each row, the oldest lag first"),
    noise: Sequence,
    order: TensorGenerator.describe("Drawn once a batch"),
    max_abs_value: limit.refine((cap) => cap > 0, "must be greater than 0"),
    warmup: natural.default(10).describe("The first order * warmup steps are dropped"),
  }),
  example: {
    value: "normal(0, 1)",
    coefficient: "uniform(0.2, 0.33)",
    noise: "normal(0, 1)",
    order: { _target_: "startorch.tensor.RandInt", low: 1n, high: 4n },
    max_abs_value: 100,
  },
  build({ value, coefficient, noise, order: orders, max_abs_value, warmup }, at): Sym {
    const order = drawnOrder(orders, at);
    const [, room] = bounds(order);
    const lengthWithWarmup = lengthOf(at).add(order.mul(warmup));
    const early = at.landingOn((steps) => steps.sub(order.mul(warmup).toRank(2)));
    const whole = sized(early, at.steps + room * warmup, lengthWithWarmup);
    const [head, weights, shocks] = aligned(
      firstSteps(value, whole, room),
      sized(at, room, order).of(coefficient),
      whole.of(noise),
    );

    // A lower order than there is room for is one whose oldest lags weigh 0.
    const age = order.toRank(2).sub(iota(room, 1)).sub(1);
    const lags = stepsAt(weights, age);
    const used = bounds(age)[0] < 0 ? age.ge(0).toRank(lags.rank).where(lags, 0) : lags;
    const initial = stepsFrom(head, order.sub(room), room);

    // The kept steps start this far into the computed ones, or before them if there is no warmup.
    const skipped = order.mul(warmup - 1);
    const steps = Math.max(0, at.steps + bounds(skipped)[1]);
    const shape = broadcastShapes([head, weights, shocks].map((x) => x.shape.with(1, steps)));
    const input = stepsFrom(shocks, order, steps).broadcastTo(shape);
    const made = wrapped(input, used, initial, max_abs_value);
    if (warmup > 0) return stepsFrom(made, skipped, at.steps);
    const all = concat([initial.broadcastTo(shape.with(1, room)), made], 1);
    return stepsFrom(all, skipped.add(room), at.steps);
  },
});
