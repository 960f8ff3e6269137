import { demand } from "../../errors.ts";
import { full, type Sym } from "../../graph/mod.ts";
import { normal } from "../../random/mod.ts";
import { powerOf } from "../../tensor/power.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import { featureSize, positive } from "../params.ts";
import { fromLines, table } from "../series.ts";
import { resolve, varying } from "../varying.ts";
import { expand, type Kernel, kernelSchema, summands } from "./kernel.ts";
import { type Sampler, samplerOf } from "./sampler.ts";

/** The tables of a longer series would not fit in a model. */
const MAX_STEPS = 2 ** 22;

/** One of the independent processes that add up to a kernel's: `scale` times a stationary one. */
export interface Term {
  readonly label: string;
  readonly sampler: Sampler;
  /** `[steps]`. */
  readonly scale: Sym;
}

export function termsOf(kernel: Kernel, dt: number, steps: number): Term[] {
  return summands(kernel).flatMap((part, index) =>
    expand(part, dt, 1).flatMap(([variance], power) => {
      if (variance === 0) return [];
      const scale = new Float32Array(steps).map((_, t) =>
        Math.sqrt(variance) * powerOf(t * dt, power)
      );
      demand(scale.every(Number.isFinite), "kernel", "gives values too large for float32");
      const correlations = (count: number): Float64Array =>
        expand(part, dt, count)[power].map((covariance) => covariance / variance);
      const sampler = samplerOf(correlations, steps);
      return [{ label: `${index}.${power}`, sampler, scale: table(scale, [steps]) }];
    })
  );
}

/** A run traces its graph more than once, and long series take a second to factor. */
const factored = new WeakMap<Kernel, { steps: number; terms: Term[] }>();

function cachedTerms(kernel: Kernel, dt: number, steps: number): Term[] {
  if (factored.get(kernel)?.steps !== steps) {
    factored.set(kernel, { steps, terms: termsOf(kernel, dt, steps) });
  }
  return factored.get(kernel)!.terms;
}

export const gaussianProcess: GeneratorTarget = defineGenerator(
  "sequence",
  "datagen.GaussianProcess",
  {
    doc: "A Gaussian process whose covariance is `kernel`, at the points 0, dt, 2 * dt, ...",
    params: () => ({
      kernel: kernelSchema().describe(
        "a `kind` (periodic, rbf, rational_quadratic, matern, linear, white, constant, " +
          "or the sum or product of `kernels`) and its parameters",
      ),
      dt: positive.default(1).describe("the distance between steps, in the kernel's units"),
      mean: varying().default(0),
      feature_size: featureSize(),
    }),
    example: { kernel: { kind: "rbf", length_scale: 5 } },
    build({ kernel, dt, mean, feature_size }, at): Sym {
      demand(at.steps <= MAX_STEPS, [], `makes at most ${MAX_STEPS} steps`);
      const [shape, level] = resolve(at, feature_size, mean);
      const features = sizeOf(shape.slice(2));
      if (sizeOf(shape) === 0) return full(shape, 0);
      const lines = at.rows * features;
      const draws = cachedTerms(kernel, dt, at.steps).map(({ label, sampler, scale }) => {
        const noise = normal(at.random.split(label), [features, ...sampler.noise]);
        return sampler.draw(noise.reshape([lines, ...sampler.noise])).mul(scale);
      });
      const sum = draws.reduce((a, b) => a.add(b), full([lines, at.steps], 0));
      return fromLines(sum, shape).add(level.cast(at.float));
    },
  },
);
