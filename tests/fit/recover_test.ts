/** `fit` recovers the parameters of our own generators. */
import assert from "node:assert/strict";
import { weightsOf } from "../../lib/fit/autoregression.ts";
import type { Model, Part } from "../../lib/fit/model.ts";
import { assertNear } from "../generators/statistics.ts";
import { fitFields, fitText } from "./support.ts";

const red = (std: number, correlation: number) => ({ _target_: "RedNoise", std, correlation });

function partOf<Kind extends Part["kind"]>({ parts }: Model, kind: Kind, number = 0) {
  return parts.filter((part) => part.kind === kind)[number] as Part & { kind: Kind };
}

async function modelOf(...given: Parameters<typeof fitFields>) {
  const { columns, config } = await fitFields(...given);
  assert.deepEqual(columns.flatMap((x) => x.comparisons.filter((x) => x.isMissed)), [], config);
  return { ...columns.at(-1)!.model, config, shortfalls: columns.at(-1)!.shortfalls };
}

Deno.test("level, trend, daily and weekly profiles, and red noise", async () => {
  const y = "50 + 0.01 * t + 4 * sin(2 * pi * hour / 24) - 3 * (weekday >= 5) + _n";
  const model = await modelOf({ _n: red(1, 0.7), y }, { steps: 2016, hours: 1 });
  assert.equal(model.form, "add");
  assert.equal(model.parts.length, 3, model.config);
  assertNear(model.level.mean, 50 - 6 / 7, 0.4, "level");
  assertNear(partOf(model, "trend").slopes[0], 0.01, 0.0004, "slope");
  const daily = partOf(model, "profile").values;
  assertNear(daily[daily.length / 4], 4, 0.35, "06:00");
  const weekly = partOf(model, "profile", 1).values;
  assertNear(weekly[5] - weekly[2], -3, 0.6, "Saturday");
  assertNear(model.noise!.std, 1, 0.1, "std");
  assertNear(model.noise!.partials[0], 0.7, 0.05, "correlation");
  assert.deepEqual(model.shortfalls, []);
});

Deno.test("growth with a yearly season that multiplies it", async () => {
  const y = "20 * exp(0.002 * t + 0.4 * cos(2 * pi * dayofyear / 365) + normal(0, 0.05))";
  const model = await modelOf({ y }, { steps: 1096, hours: 24 });
  assert.equal(model.form, "log");
  assertNear(partOf(model, "trend").slopes[0], 0.002, 0.0001, "growth");
  assertNear(partOf(model, "profile").values[0], 0.4, 0.03, "January");
  assertNear(model.noise!.std, 0.05, 0.005, "std");
});

Deno.test("a period that is no calendar's", async () => {
  const model = await modelOf({ y: "3 * sin(2 * pi * t / 17.3 + 1) + normal(0, 1)" }, {
    steps: 800,
  });
  const { period, waves } = partOf(model, "waves");
  assertNear(period, 17.3, 0.03, "period");
  assertNear(waves[0].amplitude, 3, 0.15, "amplitude");
  assertNear(waves[0].phase!, 1, 0.15, "phase");
  assert.equal(model.parts.length, 1);
});

Deno.test("noise alone gets no other part", async () => {
  const white = await modelOf({ y: "normal(5, 2)" }, { steps: 1000, hours: 24 });
  assert.deepEqual([white.parts, white.noise!.partials], [[], []]);
  const second = await modelOf({ y: { _target_: "ARMA", ar: [1.2, -0.5] } }, { steps: 2000 });
  assert.deepEqual(second.parts, []);
  const weights = weightsOf(second.noise!.partials);
  assert.equal(weights.length, 2);
  for (const [i, wanted] of [1.2, -0.5].entries()) assertNear(weights[i], wanted, 0.06, "ar");
});

Deno.test("a random walk keeps the size of its steps", async () => {
  const { noise } = await modelOf({ y: "cumsum(normal(0, 1))" }, { steps: 2000 });
  const [memory] = noise!.partials;
  assert.ok(memory > 0.97);
  assertNear(noise!.std * Math.sqrt(1 - memory ** 2), 1, 0.25, "step");
});

Deno.test("counts, their dispersion and further zeros", async () => {
  const shape = { steps: 3000, hours: 24 };
  const plain = await modelOf({ y: "poisson(6 if weekday >= 5 else 2)" }, shape);
  assert.match(plain.config, /y: poisson\(_rate\)/);
  assertNear(plain.level.mean * (1 + partOf(plain, "profile").values[6]), 6, 0.4, "Sunday");
  const wide = await modelOf({ y: "negative_binomial(10, 0.5)" }, shape);
  assertNear(wide.counts!.dispersion, 0.5, 0.06, "dispersion");
  for (const size of ["poisson(12)", "lognormal(1, 0.5)"]) {
    const { zeros } = await modelOf({ y: `bernoulli(0.3) * ${size}` }, shape);
    assertNear(zeros!.share, 0.7, 0.03, "zeros");
  }
});

Deno.test("bounds at which values pile up", async () => {
  const { low, high } = await modelOf({ y: "clip(normal(80, 20), 50, 100)" }, { steps: 500 });
  assert.deepEqual([low, high], [50, 100]);
});

Deno.test("missing values and gaps", async () => {
  const generator = "normal(0, 1)";
  const { columns, config } = await fitFields({
    a: { _target_: "datagen.MissingValues", generator, probability: 0.2 },
    b: { _target_: "datagen.MissingGaps", generator, probability: 0.01, length: 10 },
  }, { steps: 4000 });
  assertNear(columns[0].model.missing!.share, 0.2, 0.02, "share");
  assert.match(config, /MissingValues\n.*\n +keys: \[a\]/);
  assert.match(config, /MissingGaps\n.*\n +length: (9|10|11)\n +keys: \[b\]/);
});

Deno.test("the correlation of two columns", async () => {
  const fields = { a: "normal(0, 1)", b: "-0.8 * a + normal(0, 0.6)" };
  const { noise } = await modelOf(fields, { steps: 1000 });
  assertNear(noise!.link!.correlation, -0.8, 0.04, "correlation");
});

Deno.test("the spread of levels and slopes across series", async () => {
  const y = "per_series(normal(100, 10)) + per_series(uniform(0, 0.2)) * (t - 50) + normal(0, 2)";
  const model = await modelOf({ y }, { steps: 100, series: 100 });
  assertNear(model.level.mean, 100, 3, "level");
  assertNear(model.level.deviation, 10, 2, "its spread");
  const { rise } = partOf(model, "lines");
  assertNear(rise.mean, 10, 2, "rise");
  assertNear(rise.deviation, 20 / Math.sqrt(12), 1, "its spread");
  assertNear(model.noise!.std, 2, 0.1, "std");
  assert.doesNotMatch(model.config, /shop/);
});

Deno.test("it names what it could not capture", async () => {
  const { columns } = await fitFields({
    a: "normal(0, 1) + 15 * (t >= 333)",
    b: "normal(0, 1) + 20 * (t % 211 == 100)",
    c: "student_t(2.5)",
  }, { steps: 800 });
  const [a, b, c] = columns.map(({ shortfalls }) => shortfalls.join());
  assert.match(a, /change of level near step 333/);
  assert.match(b, /outliers/);
  assert.match(c, /heavy tails/);
  const y = "sin(t * t) + normal(0, 0.5)";
  const linked = await fitFields({ y }, { steps: 100, series: 8 });
  assert.match(linked.columns[0].shortfalls.join(), /move together/);
});

Deno.test("tiny, constant and empty columns", async () => {
  const { config, columns } = await fitText(
    "date,a,b,c\n2024-01-01,7.25,NaN,1.5\n2024-01-02,7.25,NaN,2\n",
  );
  assert.match(config, /_a_level: 7.25\n/);
  const synthetic = (column: number, name: string) =>
    columns[column].comparisons.find((x) => x.name === name)!.synthetic;
  assert.deepEqual([synthetic(0, "mean"), synthetic(1, "missing")], [7.25, 1]);
  assert.match((await fitText("y\n3\n")).config, /seq_len: 1\n/);
});
