/** Shapes that recur, but never quite alike. */
import { apply, full, type Sym } from "../../graph/mod.ts";
import { sine } from "../../ops/wave.ts";
import { integers, normal } from "../../random/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { count, featureSize, flag, nonNegative, real } from "../params.ts";
import { fromLines } from "../series.ts";
import { resolve, varying } from "../varying.ts";

export const pseudoPeriodic: GeneratorTarget = defineGenerator(
  "sequence",
  "datagen.PseudoPeriodic",
  {
    doc: "A sine wave whose frequency and amplitude are drawn anew at each step",
    params: () => ({
      frequency: varying().default(0.05).describe("the mean, in cycles a step"),
      amplitude: varying().default(1).describe("the mean"),
      phase: varying().default(0).describe("in radians"),
      frequency_std: varying(nonNegative).default(0.005),
      amplitude_std: varying(nonNegative).default(0.1),
      accumulate: flag.default(true)
        .describe("whether the phase adds up the frequencies, or is the latest one times t"),
      feature_size: featureSize(),
    }),
    build(params, at): Sym {
      const [shape, frequency, amplitude, phase, frequencyStd, amplitudeStd] = resolve(
        at,
        params.feature_size,
        params.frequency,
        params.amplitude,
        params.phase,
        params.frequency_std,
        params.amplitude_std,
      );
      at.require(frequencyStd.ge(0), "frequency_std", "must be at least 0");
      at.require(amplitudeStd.ge(0), "amplitude_std", "must be at least 0");
      const noise = (label: string): Sym => normal(at.random.split(label), shape.slice(1));
      const rate = noise("frequency").mul(frequencyStd).add(frequency);
      const cycles = params.accumulate ? rate.cumsum(1).sub(rate) : rate.mul(at.time(shape.length));
      const height = noise("amplitude").mul(amplitudeStd.cast(at.float)).add(
        amplitude.cast(at.float),
      );
      return sine(cycles, full([], 1), phase.cast(at.float), height);
    },
  },
);

/** int32 `[lines, steps]`: how many of the rising `ends`, `[lines, n]`, each step has reached. */
function endsPassed(ends: Sym, at: Frame): Sym {
  const blank = full([ends.shape[0], at.steps + 1], 0, "int32");
  const ones = full(ends.shape, 1, "int32");
  const marks = apply("ScatterElements", [blank, ends.minimum(at.steps), ones], blank, { axis: 1 });
  return marks.slice(1, 0, -1).cumsum(1);
}

export const cylinderBellFunnel: GeneratorTarget = defineGenerator(
  "sequence",
  "datagen.CylinderBellFunnel",
  {
    doc:
      "Plateaus (cylinders), rising ramps (bells) and falling ramps (funnels), with gaps between",
    params: () => ({
      pattern_length: count.max(2 ** 30).default(20).describe("the mean; gaps are shorter than it"),
      pattern_length_std: nonNegative.max(2 ** 30).default(4),
      amplitude: real.default(1).describe("the mean height"),
      amplitude_std: nonNegative.default(0.2),
      noise_std: nonNegative.default(0.05),
      negatives: flag.default(true).describe("whether half of the patterns point down"),
      feature_size: featureSize(),
    }),
    build({ pattern_length: usual, feature_size, ...params }, at): Sym {
      // A pattern and its gap take 1.5 usual lengths on average, so these do not run out.
      const patterns = Math.min(at.steps, Math.ceil(1.25 * at.steps / usual) + 32);
      const features = sizeOf(feature_size);
      const lines = [at.rows * features, patterns];
      const integer = (label: string, high: number): Sym =>
        integers(at.random.split(label), [features, patterns], 0, high).reshape(lines);
      const gaussian = (label: string, std: number, length = patterns): Sym =>
        normal(at.random.split(label), [features, length]).cast(at.float).mul(std)
          .reshape([lines[0], length]);

      const lengths = gaussian("length", params.pattern_length_std).add(usual).ceil().maximum(1);
      const ends = lengths.cast("int64").add(integer("gap", usual)).cumsum(1);
      const sign = params.negatives ? integer("sign", 2).mul(2).sub(1) : 1;
      const heights = gaussian("height", params.amplitude_std).add(params.amplitude).mul(sign);
      // A cylinder has the tilt 0, a bell 1 and a funnel -1.
      const tilt = integer("shape", 3).sub(1);
      const slopes = heights.mul(tilt).div(lengths);
      const firsts = tilt.gt(0).where(slopes, heights);

      const index = endsPassed(ends, at).minimum(patterns - 1);
      const own = (x: Sym): Sym => x.takeAlong(index, 1);
      const starts = ends.sub(lengths.cast("int64"));
      const step = at.time().sub(own(starts)).cast(at.float);
      const inPattern = step.ge(0).and(step.lt(own(lengths)));
      const ramps = step.mul(own(slopes)).add(own(firsts));
      const shapes = inPattern.where(ramps, 0);
      const noisy = shapes.add(gaussian("noise", params.noise_std, at.steps));
      return fromLines(noisy, [at.rows, at.steps, ...feature_size]);
    },
  },
);
