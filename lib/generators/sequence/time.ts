/** Times of events, which never decrease along a row. */
import { demand } from "../../errors.ts";
import type { Sym } from "../../graph/mod.ts";
import { exponential, poisson, type Stream, uniformBetween } from "../../random/mod.ts";
import type { Params, Parsed } from "../../registry/mod.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { lengthOf, stepsFrom } from "../compose/lengths.ts";
import { type Declaration, factory, type GeneratorTarget, startorch } from "../define.ts";
import { nonNegative, positive, Sequence } from "../params.ts";
import { held } from "./basic.ts";
import { runningSum } from "./ordered.ts";

type Factory = Declaration<"sequence", Params>;

interface Gaps<P extends Params> extends Pick<Declaration<"sequence", P>, "params" | "check"> {
  draw(params: Parsed<P>, stream: Stream, shape: Shape): Sym;
}

/** The two factories of a distribution of gaps: one gap a step, and one a row. */
function gapFactories<P extends Params>(name: string, gaps: Gaps<P>): Record<string, Factory> {
  const { draw, ...declared } = gaps;
  return {
    [`create_${name}_constant_time_diff`]: factory("sequence", {
      ...declared,
      doc: `Evenly spaced times, with one ${name} gap for each row`,
      build: (params, at) => runningSum(held(draw(params, at.random, [1, 1]), at.steps)),
    }),
    [`create_${name}_time_diff`]: factory("sequence", {
      ...declared,
      doc: `The running sum of ${name} gaps`,
      build: (params, at) => runningSum(draw(params, at.random, [at.steps, 1])),
    }),
  };
}

function rateGaps(name: string, sample: typeof exponential): Record<string, Factory> {
  return gapFactories(name, {
    params: () => ({ rate: positive.default(1) }),
    draw: ({ rate }, stream, shape) => sample(stream, shape, rate),
  });
}

export const time: GeneratorTarget = startorch("sequence", "time")("Time", {
  doc: "`generator` as it is; its `_init_` factories make times that never decrease",
  example: { generator: "cumsum(exponential(1))" },
  params: () => ({ generator: Sequence }),
  build: ({ generator }, at) => at.of(generator),
  factories: {
    ...rateGaps("exponential", exponential),
    ...rateGaps("poisson", poisson),
    ...gapFactories("uniform", {
      params: () => ({
        min_time_diff: nonNegative.default(0),
        max_time_diff: nonNegative.default(1),
      }),
      check: ({ min_time_diff: low, max_time_diff: high }) =>
        demand(low <= high, "max_time_diff", `must be at least min_time_diff (${low})`),
      draw: ({ min_time_diff: low, max_time_diff: high }, stream, shape) =>
        uniformBetween(stream, shape, low, high),
    }),
    create_uniform_time: factory("sequence", {
      doc: "Uniform times, in order",
      params: () => ({ min_time: nonNegative.default(0), max_time: nonNegative.default(1) }),
      check: ({ min_time, max_time }) =>
        demand(min_time <= max_time, "max_time", `must be at least min_time (${min_time})`),
      build({ min_time, max_time }, at): Sym {
        // n sorted uniforms cut an interval as n + 1 exponential gaps do, which saves the sort.
        const gaps = exponential(at.random, [at.steps + 1, 1], 1);
        const sums = gaps.cast("float64").cumsum(1);
        const total = stepsFrom(sums, lengthOf(at), 1);
        const shares = sums.slice(1, 0, -1).div(total).within(0, 1);
        return shares.mul(max_time - min_time).add(min_time).cast(at.float);
      },
    }),
  },
});
