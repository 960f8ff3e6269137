import { demand } from "../../errors.ts";
import { categorical, integers, poisson } from "../../random/mod.ts";
import type { Params, Parsed } from "../../registry/mod.ts";
import { formatShape, type Tensor } from "../../tensor/tensor.ts";
import { type GeneratorTarget, startorch } from "../define.ts";
import { count, real, tensor, wideInteger } from "../params.ts";
import { declared, distribution, type Draw, type Factories, type Form, FORMS } from "./forms.ts";
import { uniformRate } from "./rates.ts";
import { demandWeights } from "./weights.ts";

/** A table of weights is built while tracing and stored in the model, so its length has a limit. */
const MAX_CATEGORIES = 2 ** 24;

function listed({ data }: Tensor): number[] {
  return Array.from(data as ArrayLike<number | bigint>, Number);
}

function weightFactories(form: Form): Factories {
  const categories = (): { num_categories: typeof count } => (
    { num_categories: count.max(MAX_CATEGORIES).meta({ example: 4n }) }
  );
  const table = (length: number, weight: (i: number) => number): number[] =>
    Array.from({ length }, (_, i) => weight(i));
  // As in startorch, these take no `feature_size`.
  const weighted = <P extends Params>(draw: Draw<P>): Factories[string] => ({
    ...draw,
    build: (params, at) =>
      draw.sample(params as Parsed<P>, at.random, form === "tensor" ? at.shape : [at.steps, 1]),
  });
  return {
    create_uniform_weights: weighted({
      doc: "Every category is as likely",
      params: categories,
      sample: ({ num_categories: n }, ...draw) => integers(...draw, 0, n),
    }),
    create_linear_weights: weighted({
      doc: "Category i has the weight num_categories - i",
      params: categories,
      sample: ({ num_categories: n }, ...draw) => categorical(...draw, table(n, (i) => n - i)),
    }),
    create_exp_weights: weighted({
      doc: "Category i has the weight exp(-scale * i)",
      params: () => ({ ...categories(), scale: real.default(0.1) }),
      // Relative to the heaviest, so that no weight overflows.
      sample: ({ num_categories: n, scale }, ...draw) => {
        const heaviest = scale < 0 ? n - 1 : 0;
        const weights = table(n, (i) => Math.exp(-scale * (i - heaviest)));
        return categorical(...draw, weights);
      },
    }),
  };
}

function indexTargets(form: Form): GeneratorTarget[] {
  const define = startorch(form, "categorical");
  return [
    startorch(form, "uniform")(
      "RandInt",
      declared(form, {
        doc: "Uniform integers in [low, high)",
        params: () => ({ low: wideInteger(), high: wideInteger().describe("Never reached") }),
        example: { low: 0n, high: 10n },
        features: [],
        check: ({ low, high }) =>
          demand(high > low, "high", `must be greater than low (${low}), got ${high}`),
        sample: ({ low, high }, ...draw) => integers(...draw, low, high),
      }),
    ),
    define(
      "UniformCategorical",
      declared(form, {
        doc: "Uniform integers from 0 to num_categories - 1",
        params: () => ({ num_categories: wideInteger(1n) }),
        features: [],
        sample: ({ num_categories }, ...draw) => integers(...draw, 0, num_categories),
      }),
    ),
    define("Multinomial", {
      ...declared(form, {
        doc: "Indices into `weights`, each drawn in proportion to its weight",
        params: () => ({ weights: tensor }),
        example: { weights: [1, 2, 4] },
        check({ weights }): void {
          const shape = formatShape(weights.shape);
          demand(weights.shape.length === 1, "weights", `must be a flat list, got shape ${shape}`);
          demandWeights(weights, "weights");
        },
        sample: ({ weights }, ...draw) => categorical(...draw, listed(weights)),
      }),
      factories: weightFactories(form),
    }),
  ];
}

export const discrete: readonly GeneratorTarget[] = [
  ...FORMS.flatMap(indexTargets),
  ...distribution("poisson", "Poisson", {
    doc: "Poisson counts with mean `rate`, as floats",
    arguments: { rate: { domain: "positive", generated: "nonNegative", default: 1 } },
    sample: ({ rate }, ...draw) => poisson(...draw, rate),
    factories: { generate_uniform_rate: uniformRate(poisson, "nonNegative") },
  }),
];
