/** Whatever reads the calendar sees the time of the step that it lands on. */
import assert from "node:assert/strict";
import { compiledOf, numbers, rowsOf, seeded } from "../../support.ts";
import { drawn, SEQUENCES, SERIES, WEEKDAY, withTime } from "./weekdays.ts";

const NOISE = { _target_: "startorch.sequence.RandUniform" };
const sum = (...sequences: object[]) => ({ _target_: "startorch.sequence.Add", sequences });
const repeater = (generator: object, params: object) => ({
  _target_: "datagen.Repeater",
  generator,
  ...params,
});

/** The series start on a Monday. */
function configOf(generator: object, steps: number) {
  return { generator, seq_len: steps, batch_size: 3, num_batches: 3, start: "2024-01-01" };
}

async function valuesOf(generator: object, steps = 23) {
  const { data, value = data } = await rowsOf(configOf(generator, steps));
  return numbers(value);
}

function assertWeekdays(values: number[], steps: number, generator: object) {
  assert.equal(values.length, 9 * steps);
  assert.deepEqual(values, values.map((_, i) => i % steps % 7), JSON.stringify(generator));
}

const CASES = [
  ...Object.entries(SEQUENCES).map(([name, wrap]) => ({ name, wrap, leaf: WEEKDAY })),
  ...Object.entries(SERIES).map(([name, wrap]) => ({ name, wrap, leaf: withTime(WEEKDAY) })),
];
for (const [seed, { name, wrap, leaf }] of CASES.entries()) {
  Deno.test(`the calendar runs on through ${name}, alone and in itself`, async () => {
    const random = seeded(seed);
    const below = (n: number) => Math.floor(random() * n);
    const once = () => wrap(() => leaf, below);
    for (const generator of [once(), once(), wrap(once, below), wrap(once, below)]) {
      assertWeekdays(await valuesOf(generator), 23, generator);
    }
  });
}

Deno.test("copies keep the draws that they have without the calendar", async () => {
  const zero = { _target_: "startorch.sequence.Full", value: 0 };
  const rowPeriodic = (generator: object, period: object) => ({
    _target_: "datagen.RowPeriodic",
    generator,
    period,
  });
  const repeats: [(child: object) => object, number][] = [
    [(child) => repeater(child, { period: 5, redraw: false }), 23],
    [
      (child) => repeater(rowPeriodic(repeater(child, { period: 2 }), drawn(3, 6)), { times: 2 }),
      23,
    ],
    // Periods this far apart are made in bands.
    [(child) => rowPeriodic(child, drawn(1, 80)), 14_000],
  ];
  for (const [repeat, steps] of repeats) {
    const noise = await valuesOf(repeat(sum(NOISE, zero)), steps);
    const both = await valuesOf(repeat(sum(NOISE, WEEKDAY)), steps);
    assert.ok(new Set(noise).size > 9);
    assert.ok(both.every((x, i) => Math.abs(x - noise[i] - i % steps % 7) < 1e-5));
  }
});

Deno.test("a warm-up reads the days before the start", async () => {
  const yesterdayToo = { _target_: "datagen.ARMA", ma: [10], noise: WEEKDAY };
  assert.deepEqual((await valuesOf(yesterdayToo)).slice(0, 3), [60, 1, 12]);
});

Deno.test("the slope of a trend's piece is read on the day that the piece starts", async () => {
  const trend = { _target_: "datagen.PiecewiseTrend", slopes: WEEKDAY, changepoints: [5, 3] };
  assert.deepEqual((await valuesOf(trend)).slice(0, 8), [0, 0, 0, 0, 3, 6, 11, 16]);
});

Deno.test("a merge warns where the times that order it follow the calendar", () => {
  const warningsOf = (time_key: string) => {
    const generators = [withTime(WEEKDAY), withTime(NOISE)];
    const merge = { _target_: "startorch.timeseries.Merge", generators, time_key };
    return compiledOf(configOf(merge, 9)).warnings.map(({ key }) => key);
  };
  assert.deepEqual(warningsOf("time"), []);
  assert.deepEqual(warningsOf("value"), [["generator", "time_key"]]);
});
