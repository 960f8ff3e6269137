import { demand } from "../../errors.ts";
import { atan } from "../../graph/math.ts";
import { constant, matmul, stack, type Sym } from "../../graph/mod.ts";
import { integers, normal, uniform } from "../../random/mod.ts";
import { formatShape, type Tensor } from "../../tensor/tensor.ts";
import { defineGenerator, factory, type GeneratorTarget, startorch } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Fields } from "../kinds.ts";
import { count, flag, natural, real, tensor } from "../params.ts";
import { columns, labelled, MAX_DRAWN, noiseStd, noisy, randomSeed, row } from "./labelled.ts";
import { TorchRandom } from "./torch_random.ts";
import { givenTensor } from "../precision.ts";

/** Standard normal features, and their weighted sum. */
function linear(weights: Sym, bias: number, noise: number, at: Frame): Fields {
  const column = weights.cast(at.float).reshape([-1, 1]);
  const features = normal(at.random.split("features"), [column.shape[0]]);
  const target = matmul(features, column).squeeze(1).add(bias);
  return labelled(noisy(target, noise, at), features);
}

function isColumn({ shape: [length, ...rest] }: Tensor): boolean {
  return length > 0 && rest.every((other) => other === 1);
}

const linearRegression = startorch("example", "regression")("LinearRegression", {
  doc: "target = feature · weights + bias + noise, with standard normal features",
  params: () => ({ weights: tensor, bias: real.default(0), noise_std: noiseStd("target") }),
  example: { weights: [2.5, -1.5] },
  check: ({ weights }) =>
    demand(
      isColumn(weights),
      "weights",
      `must have a number for each feature, got shape ${formatShape(weights.shape)}`,
    ),
  build: ({ weights, bias, noise_std }, at) =>
    linear(givenTensor(weights, at), bias, noise_std, at),
  factories: {
    create_uniform_weights: factory("example", {
      doc: "Some features, at random places, have weights uniform in [0, 100), and the rest 0",
      params: () => ({
        feature_size: count.max(MAX_DRAWN).default(100),
        informative_feature_size: natural.default(10).describe("How many features have a weight"),
        bias: real.default(0),
        noise_std: noiseStd("target"),
        random_seed: randomSeed(),
      }),
      build({ feature_size, informative_feature_size, bias, noise_std, random_seed }, at): Fields {
        const random = new TorchRandom(random_seed);
        const data = new Float32Array(feature_size);
        data.set(random.uniforms(Math.min(feature_size, informative_feature_size), 100));
        random.shuffle(data);
        return linear(
          constant({ dtype: "float32", shape: [feature_size], data }),
          bias,
          noise_std,
          at,
        );
      },
    }),
  },
});

/** startorch has this only as the function `make_sparse_uncorrelated_regression`. */
const sparseUncorrelated = defineGenerator("example", "datagen.SparseUncorrelatedRegression", {
  doc: "target = x0 + 2 x1 - 2 x2 - 1.5 x3 + noise, with standard normal features",
  params: () => ({ feature_size: count.min(4).default(4), noise_std: noiseStd("target") }),
  build({ feature_size, noise_std }, at): Fields {
    const features = normal(at.random.split("features"), [feature_size]);
    const [a, b, c, d] = columns(features, 4);
    const target = a.add(b.sub(c).mul(2)).sub(d.mul(1.5));
    return labelled(noisy(target, noise_std, at), features);
  },
});

interface Friedman {
  readonly doc: string;
  /** The default `feature_size`. */
  readonly features: number;
  /** The ranges of the features that matter. Any further ones are uniform in [0, 1). */
  readonly ranges: readonly (readonly [low: number, high: number])[];
  target(x: Sym[]): Sym;
}

function friedman(problem: number, { doc, features, ranges, target }: Friedman): GeneratorTarget {
  return startorch("example", "friedman")(`Friedman${problem}Regression`, {
    doc: `Friedman's problem ${problem}: ${doc}`,
    params: () => ({
      feature_size: count.min(ranges.length).max(MAX_DRAWN).default(features),
      noise_std: noiseStd("target"),
    }),
    build({ feature_size, noise_std }, at): Fields {
      let x = uniform(at.random.split("features"), [feature_size]);
      if (ranges.some((range) => range !== UNIT)) {
        const all = Array.from({ length: feature_size }, (_, i) => ranges[i] ?? UNIT);
        const widths = row(all.map(([low, high]) => high - low));
        const lows = row(all.map(([low]) => low));
        x = x.mul(widths).add(lows);
      }
      const y = target(columns(x, ranges.length));
      return labelled(noisy(y, noise_std, at), x);
    },
  });
}

const UNIT = [0, 1] as const;
/** The resistance, angular frequency, inductance and capacitance of a series circuit. */
const CIRCUIT = [[0, 100], [40 * Math.PI, 560 * Math.PI], UNIT, [1, 11]] as const;

function square(x: Sym): Sym {
  return x.mul(x);
}

function reactance([, frequency, inductance, capacitance]: Sym[]): Sym {
  return frequency.mul(inductance).sub(frequency.mul(capacitance).reciprocal());
}

const swissRoll = startorch("example", "swissroll")("SwissRoll", {
  doc: "Points (t cos t, y, t sin t) of a rolled sheet, with t as the target",
  params: () => ({
    noise_std: noiseStd("features"),
    spin: real.min(1e-10).default(1.5).describe("t runs from spin * π to 3 * spin * π"),
    hole: flag.default(false).describe("Leaves out the middle ninth of the sheet"),
  }),
  build({ noise_std, spin, hole }, at): Fields {
    let along = uniform(at.random.split("along"), []);
    let across = uniform(at.random.split("across"), []);
    if (hole) {
      // The sheet is three cells by three, and cell 4 is the middle one.
      const drawn = integers(at.random.split("cell"), [], 0, 8).float();
      const cell = drawn.add(drawn.ge(4));
      const third = cell.div(3).floor();
      along = along.add(third).div(3);
      across = across.add(cell.sub(third.mul(3))).div(3);
    }
    const t = along.mul(2 * spin * Math.PI).add(spin * Math.PI);
    const point = stack([t.cos().mul(t), across.mul(21), t.sin().mul(t)], 0).transpose([1, 0]);
    return labelled(t, noisy(point, noise_std, at));
  },
});

export const regression: readonly GeneratorTarget[] = [
  linearRegression,
  sparseUncorrelated,
  friedman(1, {
    doc: "10 sin(π x0 x1) + 20 (x2 - 0.5)² + 10 x3 + 5 x4",
    features: 10,
    ranges: [UNIT, UNIT, UNIT, UNIT, UNIT],
    target: ([a, b, c, d, e]) =>
      a.mul(b).mul(Math.PI).sin().add(d).mul(10).add(square(c.sub(0.5)).mul(20)).add(e.mul(5)),
  }),
  friedman(2, {
    doc: "√(x0² + (x1 x2 - 1 / (x1 x3))²)",
    features: 4,
    ranges: CIRCUIT,
    target: (x) => square(x[0]).add(square(reactance(x))).sqrt(),
  }),
  friedman(3, {
    doc: "atan((x1 x2 - 1 / (x1 x3)) / x0)",
    features: 4,
    ranges: CIRCUIT,
    target: (x) => atan(reactance(x).div(x[0])),
  }),
  swissRoll,
];
