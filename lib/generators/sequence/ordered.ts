/** Sequences whose steps depend on one another by their order. */
import { bounds, lift, type Sym } from "../../graph/mod.ts";
import { bitonicSort, suitsBitonic } from "../../ops/bitonic.ts";
import { linearRecurrence } from "../../ops/recurrence.ts";
import { sort } from "../../ops/sort.ts";
import { normal } from "../../random/mod.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { withoutPadding } from "../compose/lengths.ts";
import { endToEnd } from "../compose/segments.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import { flag, nonNegative, Sequence, TensorGenerator } from "../params.ts";

/** The running sum over the steps. As in torch, floats are added up in float64. */
export function runningSum(x: Sym): Sym {
  if (!isFloat(x.dtype)) return x.cast("int64").cumsum(1);
  // The sum is fastest with the steps first, and transposing is fastest before the widening.
  return x.moveAxis(0, -1).cast("float64").cumsum(0).cast(x.dtype).moveAxis(-1, 0);
}

export const ordered: readonly GeneratorTarget[] = [
  startorch("sequence", "math")("Cumsum", {
    doc: "The running sum of `generator` over the steps",
    example: { generator: "normal(0, 1)" },
    params: () => ({ generator: Sequence }),
    build: ({ generator }, at) => runningSum(at.of(generator)),
  }),
  startorch("sequence", "sort")("Sort", {
    doc: "Each row and feature of `generator`, sorted over the steps",
    example: { generator: "uniform(0, 100)" },
    params: () => ({ generator: Sequence, descending: flag.default(false) }),
    build({ generator, descending }, at): Sym {
      const x = at.of(generator);
      const real = withoutPadding(x, at);
      if (!suitsBitonic(x)) return x.takeAlong(sort(real, 1, descending).indices, 1);
      const [low, high] = bounds(x);
      const sortsLast = lift(descending ? low : high, x.dtype);
      return bitonicSort(real.filled(sortsLast), descending);
    },
  }),
  startorch("sequence", "joining")("Cat2", {
    doc: "`generator1` up to a changepoint drawn once a batch, then `generator2` from its step 0",
    params: () => ({ generator1: Sequence, generator2: Sequence, changepoint: TensorGenerator }),
    example: {
      generator2: "normal(3, 0.1)",
      changepoint: { _target_: "startorch.tensor.RandInt", low: 4n, high: 12n },
    },
    build: ({ generator1, generator2, changepoint }, at) =>
      endToEnd([generator1, generator2], [at.batchInteger(changepoint)], at, ["generator2"]),
  }),
  startorch("sequence", "wiener")("RandWienerProcess", {
    doc: "Brownian motion from 0",
    params: () => ({
      step_size: nonNegative.default(1).describe("The time between steps, and so their variance"),
    }),
    build({ step_size }, at): Sym {
      const moves = normal(at.random, [at.steps, 1], Math.sqrt(step_size)).cast(at.float);
      // Starting from minus the first move cancels it exactly, without a pass over the others.
      return linearRecurrence(moves, [1], moves.slice(1, 0, 1).neg());
    },
  }),
];
