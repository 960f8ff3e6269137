import assert from "node:assert/strict";
import { numbers, rowsOf, seeded } from "../support.ts";
import { sequence } from "./configs.ts";
import { assertNear, autocorrelation, correlation, covariance } from "./statistics.ts";

const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

async function rows(generator: object, steps: number, count: number, more = {}) {
  const { data } = await rowsOf({ generator, seq_len: steps, batch_size: count, ...more });
  const values = numbers(data).map((x, i) => data.mask?.[i] ? NaN : x);
  const width = values.length / count;
  return Array.from({ length: count }, (_, row) => values.slice(row * width, (row + 1) * width));
}

/** `count` bootstraps of the one series `values`, which has a list of features a step. */
function bootstraps(values: (number | null)[][], count: number, params = {}, more = {}) {
  const data = { values: [values], dtype: "float64" };
  const generator = sequence("VanillaSequenceGenerator", { data });
  const config = { generator: { _target_: "datagen.Bootstrap", generator, ...params } };
  return rowsOf({ ...config, seq_len: values.length, num_batches: count, ...more }).then(
    ({ data }) => {
      const all = numbers(data).map((x, i) => data.mask?.[i] ? NaN : x);
      const width = all.length / count;
      return Array.from({ length: count }, (_, row) => all.slice(row * width, (row + 1) * width));
    },
  );
}

function whiteNoise(steps: number, seed = 1) {
  const random = seeded(seed);
  return Array.from({ length: steps }, () => (random() - 0.5) * Math.sqrt(12));
}

const wave = (t: number, period: number) => Math.sin(2 * Math.PI * t / period);

const SIGNALS: Record<string, [(t: number) => number, object?, object?]> = {
  "a trend": [(t) => 0.1 * t - 1e-4 * t * t - 30],
  "a week, from the frequency": [(t) => 0.05 * t + (t % 7 > 4 ? 9 : -3)],
  "a day and a week of hours": [(t) => 8 * wave(t, 24) + (t % 168 >= 120 ? 6 : 0), {}, {
    freq: "h",
  }],
  "a period that only the data shows": [(t) => 0.2 * t + 10 * wave(t, 30)],
  "given periods": [(t) => 5 * wave(t, 5) + 5 * wave(t, 12), { period: [12, 5] }],
  "a season that grows with the level": [(t) => (20 + t / 5) * (1 + 0.3 * wave(t, 12)), {}, {
    freq: "MS",
  }],
};

for (const [name, [signal, params, more]] of Object.entries(SIGNALS)) {
  Deno.test(`Bootstrap keeps ${name}, and resamples the rest`, async () => {
    const noise = whiteNoise(840);
    const made = await bootstraps(noise.map((x, t) => [signal(t) + x]), 24, params, more);
    const left = made.map((row) => row.map((x, t) => x - signal(t)));
    assertNear(Math.sqrt(covariance(left.flat())), 1, 0.15, "the deviation");
    assert.ok(mean(left.map((row) => correlation(row, noise))) < 0.35, "the noise stayed");
    assert.ok(correlation(left[0], left[1]) < 0.45, "two rows are alike");
  });
}

Deno.test("Bootstrap's blocks keep autocorrelation, and what features share", async () => {
  const noise = whiteNoise(900);
  const smooth = noise.map((x, t) => x + (noise[t - 1] ?? 0));
  const values = smooth.map((x) => [x, -2 * x]);
  const feature = (made: number[][], i: number) =>
    made.map((row) => row.filter((_, j) => j % 2 === i));
  const made = await bootstraps(values, 8);
  assertNear(autocorrelation(feature(made, 0), 1), 0.5, 0.07);
  assertNear(correlation(feature(made, 0).flat(), feature(made, 1).flat()), -1, 0.01);
  assertNear(
    autocorrelation(feature(await bootstraps(values, 8, { block_length: 1 }), 0), 1),
    0,
    0.1,
  );
});

Deno.test("Bootstrap leaves missing values in place, and counts as counts", async () => {
  const counts = whiteNoise(200).map((x, t) =>
    t % 9 === 4 || (t > 50 && t < 120) ? null : Math.round(x + 1.8)
  );
  const made = await bootstraps(counts.map((x) => [x]), 8);
  for (const row of made) {
    assert.deepEqual(row.map(Number.isNaN), counts.map((x) => x === null));
    assert.ok(row.every((x) => Number.isNaN(x) || (Number.isInteger(x) && x >= 0 && x < 6)));
  }
  assertNear(mean(made.flat().filter(Number.isFinite)), 1.8, 0.25);
  for (const short of [[[3]], [[3], [4]], [[null], [null]]]) {
    assert.deepEqual((await bootstraps(short, 1))[0], short.map(([x]) => x ?? NaN));
  }
});

Deno.test("Mixup mixes 1 to k windows, scaled by their mean size, with Dirichlet weights", async () => {
  // Once scaled, each window is all 1 or all -1.
  const generators = [1000, -0.01].map((value) => sequence("Full", { value }));
  const mixed = async (more: object) =>
    (await rows({ _target_: "datagen.Mixup", generators, ...more }, 2, 20_000)).map(([x]) => x);
  const pairs = await mixed({ k: 2 });
  const inside = pairs.filter((x) => Math.abs(x) < 1 - 1e-6);
  assert.ok(pairs.every((x) => Math.abs(x) <= 1 + 1e-6));
  assertNear(inside.length / pairs.length, 0.25, 0.015);
  // 2B - 1 has the variance 1 / (2a + 1), for B of Beta(a, a).
  assertNear(covariance(inside), 1 / 4, 0.015);
  assertNear(mean(await mixed({ weights: [3, 1] })), 0.5, 0.02);
  assertNear(covariance(await mixed({ alpha: 1e-4 })), 1, 0.01);
});

Deno.test("Mixup cuts windows from longer generated series, and keeps missing values", async () => {
  const generator = sequence("Arange");
  const made = await rows({ _target_: "datagen.Mixup", generator, k: 1, source_len: 7 }, 3, 100);
  const starts = made.map(([a, b]) => Math.round(a / (b - a)));
  assert.deepEqual([...new Set(starts)].sort(), [0, 1, 2, 3, 4]);
  const data = [[[2], [null], [-6]]];
  const gappy = {
    _target_: "datagen.Mixup",
    generator: sequence("VanillaSequenceGenerator", { data }),
  };
  assert.deepEqual(await rows(gappy, 3, 1), [[0.5, NaN, -1.5]]);
});

Deno.test("Mixup refuses sources that do not go together", async () => {
  const [one, two] = [1, 2].map((feature_size) => sequence("RandUniform", { feature_size }));
  const made = (params: object) => rows({ _target_: "datagen.Mixup", ...params }, 4, 1);
  await assert.rejects(made({}), /generator: is required/);
  await assert.rejects(
    made({ generators: [one, two] }),
    /generators\[1\]: has steps of shape \(2,\)/,
  );
  await assert.rejects(made({ generator: one, source_len: 3 }), /source_len: must be at least/);
});

Deno.test("Bootstrap keeps the zeros of intermittent demand, and those of a closed day", async () => {
  const random = seeded(3);
  const demand = Array.from({ length: 280 }, () => random() < 0.8 ? 0 : Math.ceil(20 * random()));
  const zeros = (row: number[]) => row.filter((x) => x === 0).length;
  const made = await bootstraps(demand.map((x) => [x]), 24);
  assert.deepEqual(made.map(zeros), made.map(() => zeros(demand)));
  assertNear(mean(made.flat()) / mean(demand), 1, 0.1, "the mean");
  assert.ok(correlation(made[0], demand) < 0.5, "the sales stayed where they were");

  const shop = whiteNoise(140).map((x, t) => t % 7 === 6 ? 0 : 20 + 2 * x);
  for (const row of await bootstraps(shop.map((x) => [x]), 4)) {
    assert.deepEqual(row.map((x) => x === 0), shop.map((x) => x === 0));
  }
});
