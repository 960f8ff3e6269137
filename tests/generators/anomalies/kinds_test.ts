import assert from "node:assert/strict";
import { KINDS } from "../../../lib/generators/anomalies/kinds.ts";
import { assertEven, rowsIn } from "../../random/laws.ts";
import { numbers, rowsOf } from "../../support.ts";
import {
  ARANGE,
  assertClose,
  assertRefused,
  datagen,
  filled,
  given,
  mean,
  range,
  sequence,
} from "../configs.ts";
import { assertNear, covariance } from "../statistics.ts";

const STEPS = 60;
const NOISE = sequence("RandNormal");
/** The standard deviation of 0, 1, ..., STEPS - 1. */
const SPREAD = Math.sqrt((STEPS ** 2 - 1) / 12);

const faulty = (generator: object, ...anomalies: object[]) =>
  datagen("Anomalies", { generator, anomalies });

/** The fields as flattened rows, and the places of each row's labels. */
async function run(generator: object, batch_size = 1, seq_len = STEPS) {
  const fields = await rowsOf({ generator, seq_len, batch_size });
  const [value, clean, flags] = [fields.value, fields.clean, fields.is_anomaly]
    .map((field) => rowsIn(numbers(field), field.data.length / batch_size));
  const labels = flags.map((row) => [...row.keys()].filter((i) => row[i]));
  return { fields, value, clean, flags, labels };
}

/** The ten values from step 20 of an anomaly there, by default on the series 0, 1, 2, ... */
async function stretch(anomaly: object, generator: object = ARANGE) {
  const { value } = await run(faulty(generator, { length: 10, position: 20, ...anomaly }));
  return value[0].slice(20, 30);
}

const tenOf = (value: (i: number) => number) => range(10).map(value);

Deno.test("a mean anomaly adds its offset to exactly the labelled steps", async () => {
  const anomaly = { kind: "mean", offset: 5, length: 10, position: 20, probability: 1 };
  const { fields, value, clean, labels } = await run(faulty(NOISE, anomaly), 3);
  assert.deepEqual(
    Object.entries(fields).map(([name, { dtype, shape }]) => `${name} ${dtype} ${shape}`),
    ["value float32 3,60,1", "clean float32 3,60,1", "is_anomaly bool 3,60,1"],
  );
  assert.deepEqual(labels, Array(3).fill(tenOf((i) => 20 + i)));
  const shifted = (x: number, t: number) => t >= 20 && t < 30 ? Math.fround(x + 5) : x;
  assert.deepEqual(value, clean.map((row) => row.map(shifted)));
});

const BASES = {
  "noise": NOISE,
  "three features": sequence("RandNormal", { feature_size: 3 }),
  "a grid of features": sequence("RandUniform", { feature_size: [2, 2] }),
  "no feature axis": sequence("RandUniform", { feature_size: [] }),
  "integers": sequence("RandInt", { low: 0, high: 50 }),
  "a constant": filled(7),
};

for (const kind of Object.keys(KINDS)) {
  Deno.test(`${kind} by default changes any series, and only under its labels`, async () => {
    for (const [name, base] of Object.entries(BASES)) {
      const { value, clean, flags, labels } = await run(faulty(base, { kind, length: 9 }), 12);
      const channels = kind === "mode_correlation" ? 1 : value[0].length / STEPS;
      for (const [i, row] of value.entries()) {
        const outside = (_: number, t: number) => !flags[i][t];
        assert.deepEqual(row.filter(outside), clean[i].filter(outside), name);
        assert.equal(labels[i].length, 9 * channels, name);
        assert.ok(row.every(Number.isFinite), name);
        assert.ok(labels[i].some((t) => Math.abs(row[t] - clean[i][t]) > 1e-3), name);
      }
    }
  });

  Deno.test(`${kind} may fill a whole row, even of one step`, async () => {
    for (const steps of [1, 2, 7]) {
      const { value, clean, labels } = await run(faulty(NOISE, { kind, length: steps }), 1, steps);
      assert.deepEqual(labels[0], range(steps));
      assert.ok(value[0].every(Number.isFinite));
      assert.notDeepEqual(value, clean);
    }
  });
}

Deno.test("each kind follows its formula", async () => {
  const fade = (i: number, steps: number) => Math.min(1, Math.min(i + 1, 10 - i) / (steps + 1));
  const half = (STEPS - 1) / 2;
  const cases: [object, (i: number) => number][] = [
    [{ kind: "extremum", size: 4, min: true }, (i) => 16 + i],
    [{ kind: "mean" }, (i) => 20 + i + 3 * SPREAD],
    [{ kind: "mean", offset: ARANGE }, (i) => 20 + 2 * i],
    [{ kind: "amplitude", amplitude_factor: 3 }, (i) => (20 + i) * (1 + 2 * fade(i, 2))],
    [{ kind: "amplitude", center: "mean" }, (i) => 20 + i + (20 + i - half) * fade(i, 2)],
    [{ kind: "amplitude", amplitude_factor: 1 }, (i) => 20 + i],
    [{ kind: "frequency" }, (i) => 19 + 2 * (i + 1)],
    [{ kind: "frequency", frequency_factor: 0.25 }, (i) => 19 + (i + 1) / 4],
    [{ kind: "frequency", frequency_factor: 5 }, (i) => 59 - Math.abs(19 + 5 * (i + 1) - 59)],
    [{ kind: "platform" }, () => 20],
    [{ kind: "platform", value: -1.5 }, () => -1.5],
    [{ kind: "trend" }, (i) => 20 + i + 3 * SPREAD * (i + 1) / 10],
    [{ kind: "trend", slope: -3 }, (i) => 20 + i - 3 * (i + 1)],
    [{ kind: "trend", generator: ARANGE }, (i) => 20 + 2 * i],
    [
      { kind: "pattern", sinusoid_k: 4 },
      (i) => half + half * Math.atan(4 * (20 + i - half) / half) / Math.atan(4),
    ],
    [{ kind: "pattern_shift" }, (i) => 20 + i - 5 * fade(i, 2)],
    [{ kind: "pattern_shift", shift_by: -3, transition_window: 0 }, (i) => 23 + i],
    [{ kind: "mode_correlation" }, (i) => 59 - (20 + i)],
  ];
  for (const [anomaly, formula] of cases) assertClose(await stretch(anomaly), tenOf(formula));
});

Deno.test("an extremum is one step beyond the range of the row, or of its context", async () => {
  const cases: [object, number, number][] = [
    [{}, 59 + 59 / 4, 59 + 59 * 3 / 4],
    [{ min: true }, -59 * 3 / 4, -59 / 4],
    [{ local: true, context_window: 8 }, 24 + 2, 24 + 6],
  ];
  for (const [params, low, high] of cases) {
    const anomaly = { kind: "extremum", position: 20, ...params };
    const { value, labels } = await run(faulty(ARANGE, anomaly), 200);
    assert.deepEqual(labels, Array(200).fill([20]));
    const peaks = value.map((row) => row[20]);
    const slack = (high - low) / 20;
    assertNear(Math.min(...peaks), low + slack, slack);
    assertNear(Math.max(...peaks), high - slack, slack);
  }
});

Deno.test("a variance anomaly adds noise of that variance, or of the row's", async () => {
  for (const [variance, wanted] of [[4, 4], [null, SPREAD ** 2]] as const) {
    const anomaly = { kind: "variance", variance, length: 40 };
    const { value, labels } = await run(faulty(ARANGE, anomaly), 300);
    const noise = labels.flatMap((steps, i) => steps.map((t) => value[i][t] - t));
    assertNear(mean(noise) / Math.sqrt(wanted), 0, 0.04);
    assertNear(covariance(noise) / wanted, 1, 0.06);
  }
});

Deno.test("a ramp fades the anomaly in", async () => {
  const values = await stretch({ kind: "mean", offset: 8, ramp: 3 }, filled(0));
  assert.deepEqual(values, [2, 4, 6, 8, 8, 8, 8, 8, 8, 8]);
});

Deno.test("a random position is even over all that fit, or over a third of the row", async () => {
  const cases = [[null, 0, 11], ["beginning", 0, 4], ["middle", 4, 4], ["end", 8, 3]] as const;
  for (const [position, first, count] of cases) {
    const { labels } = await run(faulty(NOISE, { kind: "mean", length: 2, position }), 1500, 12);
    const starts = labels.map(([start]) => start);
    assertEven(starts, count, String(position));
    assert.equal(Math.min(...starts), first);
  }
});

Deno.test("random positions keep clear of other anomalies, and given ones may stack", async () => {
  const shift = { kind: "mean", offset: 1, length: 8 };
  const apart = await run(faulty(filled(0), shift, shift, { ...shift, position: 25 }), 300);
  assert.ok(apart.labels.every(({ length }) => length === 24));
  const stacked = faulty(filled(0), ...[0, 6].map((position) => ({ ...shift, position })));
  assert.equal((await run(stacked, 1, 15)).value[0].join(""), "111111221111110");
});

Deno.test("each row has each anomaly with its probability, independently", async () => {
  const anomalies = [0.3, 0.5, 0]
    .map((probability, position) => ({ kind: "extremum", position, probability }));
  const { flags, value, clean } = await run(faulty(NOISE, ...anomalies), 4000, 3);
  assertNear(mean(flags.map(([a]) => a)), 0.3, 0.03);
  assertNear(mean(flags.map(([a, b]) => a * b)), 0.15, 0.025);
  assert.ok(flags.every((row) => !row[2]));
  assert.deepEqual(value.map((row, i) => row.map((x, t) => Number(x !== clean[i][t]))), flags);
});

Deno.test("a channel confines the anomaly and its labels", async () => {
  const anomaly = { kind: "mean", offset: 2, length: 2, position: 1, channel: 2 };
  const { value, labels } = await run(faulty(filled(0, { feature_size: 3 }), anomaly), 1, 4);
  assert.equal(value[0].join(""), "000002002000");
  assert.deepEqual(labels[0], [5, 8]);
});

Deno.test("length, position and channel may be drawn for each row", async () => {
  const draw = (low: number, high: number) => sequence("RandInt", { low, high });
  const anomaly = { kind: "mean", length: draw(1, 4), position: draw(2, 4), channel: draw(0, 2) };
  const { labels } = await run(faulty(filled(0, { feature_size: 2 }), anomaly), 1200, 8);
  assertEven(labels.map(String), 3 * 2 * 2, "spans");
});

Deno.test("clean does not depend on the anomalies, nor a row on the batch", async () => {
  const generator = faulty(NOISE, { kind: "variance", length: 5 });
  const many = await run(generator, 40);
  assert.deepEqual((await run(faulty(NOISE), 40)).value, many.clean);
  assert.deepEqual((await run(generator, 3)).value, many.value.slice(0, 3));
});

Deno.test("missing values stay missing, and do not count in default sizes", async () => {
  const base = given([1, null, 3, 1, null, 3]);
  const { fields, value } = await run(faulty(base, { kind: "mean", length: 3, position: 0 }), 1, 6);
  assert.deepEqual([...fields.value.mask!], [0, 1, 0, 0, 1, 0]);
  assert.deepEqual([0, 2, 3, 5].map((t) => value[0][t]), [4, 6, 1, 3]);
});

Deno.test("a bad anomaly is refused by its key", async () => {
  const cases: [object, string][] = [
    [{ kind: "spike" }, "kind"],
    [{ length: undefined }, "length"],
    [{ length: 0 }, "length"],
    [{ length: 7 }, "length"],
    [{ length: sequence("RandInt", { low: 6, high: 99 }) }, "length"],
    [{ position: 5 }, "position"],
    [{ position: -1 }, "position"],
    [{ position: "start" }, "position"],
    [{ probability: 1.5 }, "probability"],
    [{ channel: 1 }, "channel"],
    [{ ramp: -1 }, "ramp"],
    [{ offset: "high" }, "offset"],
    [{ offset: sequence("RandNormal", { feature_size: 2 }) }, "offset"],
    [{ kind: "variance", variance: -1 }, "variance"],
    [{ kind: "variance", variance: filled(-1) }, "variance"],
    [{ kind: "frequency", frequency_factor: 0 }, "frequency_factor"],
    [{ kind: "frequency", frequency_factor: filled(-1) }, "frequency_factor"],
    [{ kind: "extremum", size: filled(-1) }, "size"],
    [{ kind: "pattern", sinusoid_k: filled(0) }, "sinusoid_k"],
  ];
  for (const [change, key] of cases) {
    const generator = faulty(NOISE, { kind: "extremum" }, { kind: "mean", length: 2, ...change });
    await assertRefused(generator, `anomalies[1].${key}`, { batch_size: 8 });
  }
  await assert.rejects(run(faulty(NOISE, { kind: "mean", length: 2, ofset: 1 })), /"ofset"/);
  await assert.rejects(run(faulty(NOISE, { kind: "maen" })), /one of extremum, .*, got "maen"/);
});
