import type * as z from "zod";
import { demand } from "../../errors.ts";
import { iota, stack, type Sym } from "../../graph/mod.ts";
import { gaussian, integers, type Parameter, permuted } from "../../random/mod.ts";
import { formatShape, sameShape, type Tensor } from "../../tensor/tensor.ts";
import { factory, type GeneratorTarget, startorch } from "../define.ts";
import type { Frame } from "../frame.ts";
import type { Fields } from "../kinds.ts";
import { count, flag, nonNegative, tensor } from "../params.ts";
import { labelled, MAX_DRAWN, noiseStd, noisy, randomSeed } from "./labelled.ts";
import { TorchRandom } from "./torch_random.ts";
import { givenTensor } from "../precision.ts";

/** Integers `[rows]`: which of `count` examples each row is. The rows of a batch never share one. */
function shuffledPlace(at: Frame, count: number): Sym {
  const batches = { size: at.batchSize, first: at.position(1) };
  return permuted(at.oncePerBatch().random.split("order"), at.position(), count, batches);
}

/** Up to this many columns, picking single values is quicker than copying rows. */
const NARROW = 4;

/** The rows of `table` at `places`. */
function rowsAt(table: Sym, places: Sym): Sym {
  const [, width] = table.shape;
  if (width > NARROW) return table.take(places, 0);
  const picked = Array.from({ length: width }, (_, i) => table.select(1, i).takeAlong(places, 0));
  return stack(picked, 0).transpose([1, 0]);
}

/** Every cluster has as many examples, and a batch takes its rows from them at random. */
function clusters(centers: Tensor, std: number | Tensor, at: Frame): Fields {
  const [classes, features] = centers.shape;
  const each = Math.ceil(at.batchSize / classes);
  const label = shuffledPlace(at, each * classes).quotient(each);
  const ofLabel = (table: Tensor): Sym => rowsAt(givenTensor(table, at).cast(at.float), label);
  const spread: Parameter = typeof std === "number" ? std : ofLabel(std);
  return labelled(label.cast("int64"), gaussian(at.random, [features], ofLabel(centers), spread));
}

const blobs = startorch("example", "blobs")("BlobsClassification", {
  doc: "Normal clusters of equal size, labelled by their centre",
  params: () => ({
    centers: tensor.describe("A row of features for each cluster"),
    cluster_std: tensor.prefault(1).describe("One deviation, or one for each value of `centers`"),
  }),
  example: { centers: [[0.5, 0.5], [4.5, -2.5]] },
  check({ centers: { shape }, cluster_std: std }): void {
    const given = formatShape(shape);
    const matrix = shape.length === 2 && shape[0] > 0;
    demand(matrix, "centers", `must have a row for each cluster, got shape ${given}`);
    demand(
      std.shape.length === 0 || sameShape(std.shape, shape),
      "cluster_std",
      `must be a number or have the shape ${given} of centers, got ${formatShape(std.shape)}`,
    );
    demand(std.data.every((x: number | bigint) => x > 0), "cluster_std", "must be greater than 0");
  },
  build: ({ centers, cluster_std: std }, at) =>
    clusters(centers, std.shape.length ? std : Number(std.data[0]), at),
  factories: {
    create_uniform_centers: factory("example", {
      doc: "Clusters of deviation 1, whose centres are uniform in [-10, 10)",
      params: () => ({
        num_clusters: count.default(3),
        feature_size: count.default(2),
        random_seed: randomSeed(),
      }),
      check: ({ num_clusters, feature_size }) =>
        demand(
          num_clusters * feature_size <= MAX_DRAWN,
          "num_clusters",
          `times feature_size must be at most ${MAX_DRAWN}`,
        ),
      build({ num_clusters, feature_size, random_seed }, at): Fields {
        const data = new TorchRandom(random_seed).uniforms(num_clusters * feature_size, 20);
        const shape = [num_clusters, feature_size];
        return clusters({ dtype: "float32", shape, data: data.map((x) => x - 10) }, 1, at);
      },
    }),
  },
});

interface Curves {
  readonly shuffle: boolean;
  readonly noise_std: number;
  readonly ratio: number;
}

function curveParams(): { [Key in keyof Curves]: z.ZodType<Curves[Key]> } {
  return {
    shuffle: flag.default(true),
    noise_std: noiseStd("features"),
    ratio: nonNegative.lt(1).default(0.5).describe("The share of a batch in class 0, rounded up"),
  };
}

/**
 * Two classes, each spread evenly over the angles from 0 to `arc`, both ends included. `place` is
 * given a point of the unit circle and its class, as floats.
 */
function curves(
  { shuffle, noise_std, ratio }: Curves,
  arc: number,
  at: Frame,
  place: (x: Sym, y: Sym, label: Sym) => Sym[],
): Fields {
  const first = Math.ceil(at.batchSize * ratio);
  const second = at.batchSize - first;
  const step = (points: number): number => arc / Math.max(1, points - 1);
  const index = shuffle ? shuffledPlace(at, at.batchSize) : at.position();
  const isSecond = index.ge(first);
  const label = isSecond.cast("float32");
  const inClass = index.sub(isSecond.cast(index.dtype).mul(first)).cast("float64");
  const extra = step(second) - step(first);
  const ownStep = extra ? label.cast("float64").mul(extra).add(step(first)) : step(first);
  const angle = inClass.mul(ownStep).cast(at.float);
  const point = stack(place(angle.cos(), angle.sin(), label), 0).transpose([1, 0]);
  return labelled(isSecond.cast("int64"), noisy(point, noise_std, at));
}

const circles = startorch("example", "circles")("CirclesClassification", {
  doc: "The unit circle (class 0) around a smaller one (class 1)",
  params() {
    const { ratio, ...common } = curveParams();
    return {
      ...common,
      factor: nonNegative.lt(1).default(0.8).describe("The inner radius"),
      ratio,
    };
  },
  build: (params, at) =>
    curves(params, 2 * Math.PI, at, (x, y, label) => {
      const radius = label.mul(params.factor).add(label.neg().add(1));
      return [x.mul(radius), y.mul(radius)];
    }),
});

const moons = startorch("example", "moons")("MoonsClassification", {
  doc: "Two half circles that interlock",
  params: curveParams,
  build: (params, at) =>
    curves(params, Math.PI, at, (x, y, label) => {
      const turn = label.mul(-2).add(1);
      return [x.mul(turn).add(label), y.mul(turn).add(label.mul(0.5))];
    }),
});

const hypercube = startorch("example", "hypercube")("HypercubeClassification", {
  doc: "A uniform class, whose features are its one-hot vector plus noise",
  params: () => ({
    num_classes: count.default(50),
    feature_size: count.default(64),
    noise_std: noiseStd("features", 0.2),
  }),
  check: ({ num_classes, feature_size }) =>
    demand(
      feature_size >= num_classes,
      "feature_size",
      `must be at least num_classes (${num_classes}), got ${feature_size}`,
    ),
  build({ num_classes, feature_size, noise_std }, at): Fields {
    const label = integers(at.random.split("label"), [], 0, num_classes);
    const vertex = label.unsqueeze(1).eq(iota(feature_size, 1)).cast("float32");
    return labelled(label, noisy(vertex, noise_std, at));
  },
});

export const classification: readonly GeneratorTarget[] = [blobs, circles, moons, hypercube];
