import assert from "node:assert/strict";
import { InputError } from "../../lib/errors.ts";
import { TorchRandom } from "../../lib/generators/example/torch_random.ts";
import { assertEven, assertLaw, normalCdf, rowsIn, uniformCdf } from "../random/laws.ts";
import { numbers, rowsOf } from "../support.ts";

const example = (name: string, params = {}) => ({
  _target_: `startorch.example.${name}`,
  ...params,
});
const tensor = (name: string, params = {}) => ({ _target_: `startorch.tensor.${name}`, ...params });

async function labelled(generator: object, batch = 2048, more = {}) {
  const { target, feature } = await rowsOf({ generator, batch_size: batch, ...more });
  return { y: numbers(target), x: rowsIn(numbers(feature), feature.shape[1]) };
}

function assertClose(got: number[], want: number[], tolerance = 1e-5) {
  assert.equal(got.length, want.length);
  got.forEach((x, i) =>
    assert(Math.abs(x - want[i]) <= tolerance * (1 + Math.abs(want[i])), `${x} is not ${want[i]}`)
  );
}

const reactance = (x: number[]) => x[1] * x[2] - 1 / (x[1] * x[3]);
const CIRCUIT = [
  uniformCdf(0, 100),
  uniformCdf(40 * Math.PI, 560 * Math.PI),
  uniformCdf(0, 1),
  uniformCdf(1, 11),
  uniformCdf(0, 1),
];
const NORMAL = Array(4).fill(normalCdf(0, 1));

const REGRESSIONS = [
  [
    example("LinearRegression", { weights: [2, -1, 0, 0.5], bias: 4 }),
    NORMAL,
    (x: number[]) => 2 * x[0] - x[1] + x[3] / 2 + 4,
  ],
  [
    { _target_: "datagen.SparseUncorrelatedRegression" },
    NORMAL,
    (x: number[]) => x[0] + 2 * x[1] - 2 * x[2] - 1.5 * x[3],
  ],
  [
    example("Friedman1Regression"),
    Array(10).fill(uniformCdf(0, 1)),
    (x: number[]) =>
      10 * Math.sin(Math.PI * x[0] * x[1]) + 20 * (x[2] - 0.5) ** 2 + 10 * x[3] + 5 * x[4],
  ],
  [
    example("Friedman2Regression", { feature_size: 5 }),
    CIRCUIT,
    (x: number[]) => Math.hypot(x[0], reactance(x)),
  ],
  [
    example("Friedman3Regression", { feature_size: 5 }),
    CIRCUIT,
    (x: number[]) => Math.atan(reactance(x) / x[0]),
  ],
] as const;

for (const [generator, laws, formula] of REGRESSIONS) {
  Deno.test(`${generator._target_} follows its formula, with noise on the target alone`, async () => {
    const clean = await labelled(generator);
    const noisy = await labelled({ ...generator, noise_std: 3 });
    assertClose(clean.y, clean.x.map(formula));
    laws.forEach((cdf, i) => assertLaw(clean.x.map((x) => x[i]), cdf, `feature ${i}`));
    assert.deepEqual(noisy.x, clean.x);
    assertLaw(noisy.y.map((y, i) => y - clean.y[i]), normalCdf(0, 3), "noise");
  });
}

Deno.test("a random_seed gives the weights and centres that it gives in startorch", async () => {
  const factory = {
    _init_: "create_uniform_weights",
    feature_size: 6,
    informative_feature_size: 3,
    random_seed: 11n,
  };
  const { x, y } = await labelled(example("LinearRegression", factory), 8, { seed: 5n });
  assertClose(
    y,
    x.map((row) => 14.904171 * row[2] + 98.566147 * row[3] + 48.655312 * row[4]),
    1e-4,
  );

  const blobs = await labelled(
    example("BlobsClassification", { _init_: "create_uniform_centers" }),
  );
  const centres = [[3.8536472, 2.9585514], [2.2147274, -4.4289708], [4.9817705, 5.1387558]];
  assertLaw(
    blobs.x.flatMap((row, i) => row.map((x, j) => x - centres[blobs.y[i]][j])),
    normalCdf(0, 1),
    "blobs",
  );
  // Past the point where the twister refills its state.
  assertClose(
    [...new TorchRandom(-5n).uniforms(800, 20).slice(-2)],
    [10 - 1.3049488, 14.3156567],
    1e-7,
  );
});

Deno.test("a Swiss roll keeps its spin, with or without the hole", async () => {
  for (const hole of [false, true]) {
    const { x, y } = await labelled(example("SwissRoll", { spin: 4, hole }));
    assertClose(
      x.flatMap(([a, , b]) => [a, b]),
      y.flatMap((t) => [t * Math.cos(t), t * Math.sin(t)]),
    );
    const cells = y.map((t, i) =>
      `${Math.floor((t / (4 * Math.PI) - 1) * 1.5)} ${Math.floor(x[i][1] / 7)}`
    );
    assertEven(cells, hole ? 8 : 9, "cells");
    assert.equal(cells.includes("1 1"), !hole);
  }
});

Deno.test("unshuffled circles and moons are startorch's points, in order", async () => {
  const circles = await labelled(
    example("CirclesClassification", { shuffle: false, factor: 0.5, ratio: 0.7 }),
    4,
  );
  assert.deepEqual(circles.y, [0, 0, 0, 1]);
  assertClose(circles.x.flat(), [1, 0, -1, 0, 1, 0, 0.5, 0]);
  const moons = await labelled(example("MoonsClassification", { shuffle: false }), 6);
  assert.deepEqual(moons.y, [0, 0, 0, 1, 1, 1]);
  assertClose(moons.x.flat(), [1, 0, 0, 1, -1, 0, 0, 0.5, 1, -0.5, 2, 0.5]);
});

Deno.test("shuffling gives each batch the same points in an order of its own", async () => {
  const angleOf = ([label, x, y]: number[]) =>
    label ? Math.atan2(Math.abs(0.5 - y), 1 - x) : Math.atan2(Math.abs(y), x);
  // The largest batch spans several tiles.
  for (const batch of [30, 1001, 20001]) {
    const points = async (shuffle: boolean) => {
      const { x, y } = await labelled(
        example("MoonsClassification", { shuffle, ratio: 0.3 }),
        batch,
        { num_batches: 2 },
      );
      assert.equal(y.filter((label) => label === 0).length, 2 * Math.ceil(0.3 * batch));
      return rowsIn(x.map((row, i) => [y[i], ...row]), batch);
    };
    const [[plain], [first, second]] = [await points(false), await points(true)];
    assert.equal(new Set([plain, first, second].map(String)).size, 3);
    const sorted = (points: number[][]) =>
      points.toSorted((a, b) => a[0] - b[0] || angleOf(a) - angleOf(b)).flat();
    assert.deepEqual(sorted(first), sorted(second));
    assertClose(sorted(first), sorted(plain));
  }
});

Deno.test("blobs have equal clusters, each with its own deviations", async () => {
  const centers = [[0, 10], [-5, 5], [20, 20]];
  const deviations = [[1, 2], [0.1, 3], [5, 0.5]];
  const generator = example("BlobsClassification", { centers, cluster_std: deviations });
  const { x, y } = await labelled(generator, 3000);
  for (const [label, centre] of centers.entries()) {
    const own = x.filter((_, i) => y[i] === label);
    assert.equal(own.length, 1000);
    centre.forEach((mean, j) =>
      assertLaw(own.map((row) => row[j]), normalCdf(mean, deviations[label][j]), "cluster")
    );
  }
  // Five rows are drawn from three pairs, so any one of the clusters may be short.
  const batches = rowsIn((await labelled(generator, 5, { num_batches: 300 })).y, 5);
  assertEven(batches.map((labels) => String(labels.sort())), 3, "short clusters");
});

Deno.test("a hypercube's features are the one-hot label plus noise", async () => {
  const { x, y } = await labelled(
    example("HypercubeClassification", { num_classes: 3, feature_size: 4 }),
  );
  assertEven(y, 3, "labels");
  assertLaw(
    x.flatMap((row, i) => row.map((x, j) => x - Number(j === y[i]))),
    normalCdf(0, 0.2),
    "noise",
  );
});

Deno.test("Cache repeats its first batch, shuffle and all", async () => {
  const generator = example("Cache", {
    generator: example("CirclesClassification", { noise_std: 0.1 }),
  });
  for (const batch of [5, 100]) {
    const [first, ...rest] = rowsIn(
      (await labelled(generator, batch, { num_batches: 3 })).x,
      batch,
    );
    assert.equal(new Set(first.map(String)).size, batch);
    assert.deepEqual(rest, [first, first]);
  }
});

Deno.test("Concatenate keeps the later of two fields, in the place of the earlier", async () => {
  const vanilla = example("VanillaExampleGenerator", {
    data: { a: [1n, 2n, 3n], b: [4n, 5n, 6n] },
  });
  const tensors = example("TensorExampleGenerator", {
    generators: { a: tensor("Full", { value: 7n }) },
    size: [2],
  });
  const generator = example("Concatenate", { generators: [vanilla, tensors] });
  const fields = await rowsOf({ generator, batch_size: 2 });
  assert.deepEqual(Object.entries(fields).map(([name, x]) => [name, numbers(x)]), [["a", [
    7,
    7,
    7,
    7,
  ]], ["b", [4, 5]]]);
});

const series = (length: object) =>
  example("TimeSeriesExampleGenerator", {
    generators: {
      _target_: "startorch.timeseries.SequenceTimeSeries",
      generators: { t: { _target_: "startorch.sequence.Arange" } },
    },
    seq_len: length,
  });

Deno.test("a time series example draws its length from the seed", async () => {
  const lengths = new Set();
  for (let seed = 0n; seed < 8n; seed++) {
    const generator = series(tensor("Multinomial", { weights: [0, 0, 1, 0, 0, 1] }));
    lengths.add((await rowsOf({ generator, seed, num_batches: 3 })).t.shape[1]);
  }
  assert.deepEqual(lengths, new Set([2, 5]));
});

Deno.test("bad parameters of examples name their key", async () => {
  const cases: [object, string][] = [
    [example("BlobsClassification", { centers: [1, 2] }), "centers"],
    [example("BlobsClassification", { centers: [[1, 2]], cluster_std: [1, 2] }), "cluster_std"],
    [example("BlobsClassification", { centers: [[1, 2]], cluster_std: 0 }), "cluster_std"],
    [example("CirclesClassification", { factor: 1 }), "factor"],
    [example("MoonsClassification", { ratio: -0.1 }), "ratio"],
    [example("HypercubeClassification", { feature_size: 49 }), "feature_size"],
    [example("Friedman2Regression", { feature_size: 3 }), "feature_size"],
    [example("LinearRegression", { weights: [[1, 2]] }), "weights"],
    [example("SwissRoll", { spin: 0 }), "spin"],
    [example("SwissRoll", { noise_std: -1 }), "noise_std"],
    [example("VanillaExampleGenerator", { data: { a: [1, 2] } }), "data.a"],
    [series(tensor("Full", { value: 0n })), "seq_len"],
  ];
  for (const [generator, key] of cases) {
    await assert.rejects(rowsOf({ generator, batch_size: 4 }), (error) => {
      return error instanceof InputError && error.message.startsWith(`generator.${key}:`);
    }, key);
  }
});
