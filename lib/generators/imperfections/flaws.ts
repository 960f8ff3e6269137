/** Flaws of measurement. Each wraps a generator, and is also a step of `transforms`. */
import { demand } from "../../errors.ts";
import { bounds, concat, full, type Sym } from "../../graph/mod.ts";
import { uniform } from "../../random/mod.ts";
import type { Params, Parsed } from "../../registry/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { type Declaration, defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { count, flag, fraction, positive, real, Sequence } from "../params.ts";
import { single } from "../series.ts";
import { valueOf, type Varying, varying } from "../varying.ts";
import { widened } from "../precision.ts";

/** Declares the wrapper `datagen.NAME` and the step `datagen.transformer.NAME`. */
export function flaw<P extends Params>(
  name: string,
  declaration: Declaration<"tensor.transformer", P> & { params: () => P },
): GeneratorTarget[] {
  const { params, build } = declaration;
  return [
    defineGenerator("sequence", `datagen.${name}`, {
      ...declaration as Omit<Declaration<"sequence", Params>, "build">,
      params: () => ({ generator: Sequence, ...params() }),
      build: (given, at) => {
        const { generator } = given as Parsed<{ generator: typeof Sequence }>;
        return build(given as Parsed<P>, at, at.of(generator));
      },
    }),
    defineGenerator("tensor.transformer", `datagen.transformer.${name}`, {
      ...declaration,
      build(given, at, x): Sym {
        const series = x.toRank(Math.max(2, x.rank));
        return build(given, at.with({ shape: [series.shape[1]] }), series).reshape(x.shape);
      },
    }),
  ];
}

/** A parameter's values, in a shape that broadcasts to that of `x`. */
function beside(x: Sym, at: Frame, key: string, parameter: Varying): Sym {
  const value = valueOf(at, parameter);
  const fits = value.shape.every((n, axis) => n === 1 || n === x.shape[axis]);
  demand(fits, key, "must have one feature, or those of the series");
  return value.reshape(x.shape.map((_, axis) => value.shape[axis] ?? 1));
}

/** Whether something happens at each value of `x`, or at each step if its features go `together`. */
function chance(x: Sym, at: Frame, probability: Varying, together: boolean): Sym {
  const p = single(beside(x, at, "probability", probability));
  at.require(p.ge(0).and(p.le(1)), "probability", "must be from 0 to 1");
  const shape = together ? [at.steps] : x.shape.slice(1);
  return uniform(at.random, shape).toRank(x.rank).lt(p);
}

function together(): ReturnType<typeof flag.default> {
  return flag.default(false).describe("whether all features of a step go missing at once");
}

const missingValues = flaw("MissingValues", {
  doc: "Masks each value with a given probability",
  params: () => ({ probability: varying(fraction).default(0.05), together: together() }),
  build: ({ probability, together }, at, x) => x.maskedWhere(chance(x, at, probability, together)),
});

const missingGaps = flaw("MissingGaps", {
  doc: "Masks runs of consecutive steps",
  example: { probability: 0.05, length: 4n },
  params: () => ({
    probability: varying(fraction).default(0.01).describe("that a gap starts at a step"),
    length: varying(count).default(10).describe("the steps in a gap, read where it starts"),
    together: together(),
  }),
  build({ probability, length, together }, at, x): Sym {
    const lengths = beside(x, at, "length", length).floor();
    at.require(lengths.ge(0), "length", "must be at least 0");
    const steps = lengths.clamp(0, at.steps);
    const longest = bounds(steps)[1];
    // The steps of gap left at each place. Every pass carries the gaps twice as far.
    const starts = chance(x, at, probability, together).cast("int32").mul(steps.cast("int32"));
    // The steps are flattened with their features, as short last axes are slow to copy.
    const width = sizeOf(starts.shape.slice(2));
    let left = starts.reshape([starts.shape[0], starts.shape[1] * width]);
    for (let shift = 1; shift < longest; shift *= 2) {
      const before = full(left.shape.with(1, shift * width), 0, "int32");
      const carried = concat([before, left.slice(1, 0, -shift * width)], 1).sub(shift);
      left = left.maximum(carried);
    }
    return x.maskedWhere(left.gt(0).reshape(starts.shape));
  },
});

const quantize = flaw("Quantize", {
  doc:
    "Rounds to the nearest multiple of `step`, or to one of `levels` values from `low` to `high`",
  params: () => ({
    step: varying(positive).nullable().default(null)
      .describe("the distance between levels, counted from `low` or 0; 1 by default"),
    levels: count.min(2).nullable().default(null).describe("instead of `step`: how many there are"),
    low: real.nullable().default(null).describe("the least value"),
    high: real.nullable().default(null).describe("the greatest value"),
  }),
  example: { step: 0.25 },
  check({ step, levels, low, high }): void {
    demand((low ?? -Infinity) < (high ?? Infinity), "high", "must be greater than low");
    if (levels === null) return;
    demand(step === null, "levels", "cannot be given together with step");
    demand(low !== null && high !== null, "levels", "needs low and high");
  },
  build({ step, levels, low, high }, at, x): Sym {
    const spacing = levels === null ? step ?? 1 : (high! - low!) / (levels - 1);
    const size = beside(x, at, "step", spacing);
    at.require(size.gt(0), "step", "must be greater than 0");
    const origin = low ?? 0;
    let level = x.cast("float64").sub(origin).div(size).round();
    if (low !== null) level = level.maximum(0);
    // A top level that is `high` but for rounding counts.
    if (high !== null) {
      const top = size.reciprocal().mul(high - origin).add(1e-6).floor();
      level = level.minimum(top);
    }
    return level.mul(size).add(origin).cast(widened(x, at).float().dtype);
  },
});

export const flaws: readonly GeneratorTarget[] = [...missingValues, ...missingGaps, ...quantize];
