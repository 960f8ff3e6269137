import assert from "node:assert/strict";
import { Runner } from "../../../lib/engine/runner.ts";
import { KINDS } from "../../../lib/generators/anomalies/kinds.ts";
import { defineGenerator } from "../../../lib/generators/define.ts";
import { Sequence, TimeSeries } from "../../../lib/generators/params.ts";
import { rowIntegerOf } from "../../../lib/generators/varying.ts";
import { compile } from "../../../lib/plan/compile.ts";
import { readValueSettings } from "../../../lib/plan/keys/values.ts";
import { createRegistry } from "../../../lib/plan/registry.ts";
import { assertEven, rowsIn } from "../../random/laws.ts";
import { numbers, seeded } from "../../support.ts";
import { ARANGE, assertClose, datagen, filled, given, range, sequence } from "../configs.ts";

const padded = defineGenerator("timeseries", "test.Padded", {
  doc: "Asks for rows of which only `length` steps are real",
  params: () => ({ generator: TimeSeries, length: Sequence }),
  build: ({ generator, length }, at) => at.with({ length: rowIntegerOf(at, length) }).of(generator),
});
const registry = createRegistry().register(padded);

const NOISE = sequence("RandNormal");
const draw = (low: number, high: number) => sequence("RandInt", { low, high });
const shift = (length: unknown, rest = {}) => ({ kind: "mean", offset: 1, length, ...rest });
const faulty = (generator: object, ...anomalies: object[]) =>
  datagen("Anomalies", { generator, anomalies, label_kinds: true });
const repeated = (rows: number, steps: unknown[]) =>
  sequence("VanillaSequenceGenerator", { data: Array(rows).fill(steps) });
const total = (row: number[]) => row.reduce((a, b) => a + b, 0);

/** Each field as flattened rows, and the number of rows that were warned of. */
async function run(generator: object, batch_size: number, seq_len: number, rest = {}) {
  const config: Record<string, unknown> = { generator, batch_size, seq_len, ...rest };
  const { program } = compile(readValueSettings(registry, (key) => config[key]), "cpu");
  const runner = Runner.open(program, "cpu");
  try {
    const tensors = await runner.rows(0, batch_size);
    const [value, clean, labels, kinds] = tensors
      .map((x) => rowsIn(numbers(x), x.data.length / batch_size));
    const tallies = runner.takeTallies().filter(({ reason }) => reason.includes("anomaly"));
    const warned = total(tallies.map(({ count }) => count));
    return { value, clean, labels, kinds, warned, mask: tensors[0].mask, fields: program.fields };
  } finally {
    runner.close();
  }
}

Deno.test("crowded anomalies never overlap, and still lie at random", async () => {
  const { value } = await run(faulty(filled(0), shift(40), shift(40, { offset: 2 })), 400, 100);
  for (const row of value) assert.equal(row.filter(Boolean).length, 80);
  const firsts = value.map((row) => row.findIndex(Boolean));
  assert.ok(new Set(firsts).size > 15);
  assertEven(value.map((row, i) => row[firsts[i]]), 2, "orders");
  const few = await run(faulty(filled(0), shift(40), shift(40, { offset: 2 })), 7, 100);
  assert.deepEqual(few.value, value.slice(0, 7));
});

Deno.test("anomalies may fill a row, or each of its channels, to the last step", async () => {
  const full = await run(faulty(filled(0), shift(3, { count: 20 }), shift(7)), 20, 67);
  assert.ok(full.value.flat().every((x) => x === 1));
  const halves = [0, 0, 1, 1].map((channel) => shift(10, { channel }));
  const both = await run(faulty(filled(0, { feature_size: 2 }), ...halves), 20, 20);
  assert.ok(both.value.flat().every((x) => x === 1));
  await assert.rejects(run(faulty(NOISE, shift(40), shift(40)), 1, 79), /without overlap/);
});

/** Whether stretches of `lengths` fit in the `free` steps, by trying every start. */
function fit(free: boolean[], [length, ...rest]: number[]): boolean {
  if (length === undefined) return true;
  return range(free.length - length + 1).some((start) =>
    free.slice(start, start + length).every(Boolean) &&
    fit(free.map((x, t) => x && (t < start || t >= start + length)), rest)
  );
}

Deno.test("between given anomalies, random ones are refused only where they cannot fit", async () => {
  const random = seeded(1);
  const below = (n: number) => Math.floor(random() * n);
  const outcomes = new Set<boolean>();
  for (const size of [2, 3, 4, 5, 5, 6, 7, 8]) {
    const lengths = range(size).map(() => 2 + below(6)).sort((a, b) => b - a);
    const steps = total(lengths) + 2;
    const walls = [below(steps / 2), steps - 1 - below(steps / 2 - 1)];
    const fixed = walls.map((position) => shift(1, { position }));
    const made = run(faulty(filled(0), ...lengths.map((n) => shift(n)), ...fixed), 8, steps);
    const fits = fit(range(steps).map((t) => !walls.includes(t)), lengths);
    outcomes.add(fits);
    if (fits) assert.ok((await made).value.flat().every((x) => x === 1), `${lengths}`);
    else await assert.rejects(made, /without overlap/);
  }
  assert.equal(outcomes.size, 2);
});

Deno.test("a random anomaly finds the values that are not missing, in its own channel", async () => {
  const sparse = repeated(20, range(400).map((t) => t === 70 || t === 300 ? t : null));
  const { labels, warned } = await run(faulty(sparse, { kind: "extremum", count: 2 }), 20, 400);
  for (const row of labels) assert.deepEqual([row[70], row[300], total(row)], [1, 1, 2]);
  assert.equal(warned, 0);
  const generator = sequence("RandNormal", { feature_size: 3 });
  const gappy = datagen("MissingValues", { generator, probability: 0.6 });
  const found = await run(faulty(gappy, { kind: "extremum", channel: 1 }), 100, 30);
  assert.equal(found.labels.flat().filter((x, i) => x && !found.mask![i]).length, 100);
});

Deno.test("an anomaly that changes nothing is left unlabelled, and its rows counted", async () => {
  const at = { length: 2, position: 1 };
  const cases: [object, ...object[]][] = [
    [NOISE, shift(2, { offset: 0 })],
    [NOISE, { kind: "amplitude", amplitude_factor: 1, ...at }],
    [NOISE, { kind: "frequency", frequency_factor: 1, ...at }],
    [NOISE, { kind: "pattern_shift", shift_by: 0, ...at }],
    [NOISE, { kind: "variance", variance: 0, ...at }],
    [NOISE, { kind: "trend", slope: 0, ...at }],
    [NOISE, { kind: "extremum", size: 0 }],
    [filled(7), { kind: "platform", value: 7, ...at }],
    [filled(1e9), shift(2)],
    [repeated(5, [1, null, null, 2]), shift(2, at)],
    [NOISE, shift(2, { ...at, offset: 3.3 }), shift(2, { ...at, offset: -3.3 })],
  ];
  for (const [base, ...anomalies] of cases) {
    const { value, clean, labels, warned, mask } = await run(faulty(base, ...anomalies), 5, 4);
    const observed = (rows: number[][]) => rows.flat().filter((_, i) => !mask?.[i]);
    assert.deepEqual([total(labels.flat()), warned], [0, 5], JSON.stringify(anomalies));
    assert.deepEqual(observed(value), observed(clean));
  }
});

Deno.test("neither another anomaly nor another channel vouches for a label", async () => {
  const idle = shift(3, { position: 1, offset: 0 });
  const stacked = await run(faulty(filled(0), shift(2, { position: 0 }), idle), 1, 5);
  assert.deepEqual([stacked.labels[0].join(""), stacked.warned], ["11000", 1]);
  const stuck = { kind: "platform", value: 0, length: 2, position: 1 };
  const one = await run(faulty(given(Array(3).fill([0, 5])), stuck), 1, 3);
  assert.equal(one.labels[0].join(""), "000101");
});

Deno.test("count gives so many anomalies, and may be drawn for each row", async () => {
  const counted = async (rest: object) =>
    (await run(faulty(filled(0), shift(2, rest)), 600, 40)).labels.map((row) => total(row) / 2);
  assert.deepEqual(new Set(await counted({ count: 3 })), new Set([3]));
  assert.deepEqual(new Set(await counted({ count: 0 })), new Set([0]));
  assertEven(await counted({ count: draw(0, 4) }), 4, "counts");
  assert.deepEqual(new Set(await counted({ count: 2, probability: 0.5 })), new Set([0, 1, 2]));
  const poisson = await counted({ count: sequence("RandPoisson", { rate: 2 }) });
  assert.ok(Math.abs(total(poisson) / 600 - 2) < 0.2);
});

Deno.test("each anomaly of a count has draws of its own, and the first keeps its", async () => {
  const entry = { kind: "variance", length: draw(1, 4), variance: sequence("RandUniform") };
  const one = await run(faulty(filled(0), entry), 30, 200);
  const three = await run(faulty(filled(0), { ...entry, count: 3 }), 30, 200);
  const changes = three.value.flat().filter(Boolean);
  assert.equal(new Set(changes).size, changes.length);
  assert.ok(one.value.every((row, i) => row.every((x, t) => !x || x === three.value[i][t])));
  assert.ok(new Set(three.labels.map(total)).size > 3);
});

Deno.test("a count that cannot be met is refused", async () => {
  const cases: [object, RegExp][] = [
    [{ count: 5001 }, /at most 5000 anomalies/],
    [{ count: 2, position: 3 }, /one position/],
    [{ count: draw(-3, 0) }, /at least 0/],
    [{ count: 11 }, /without overlap/],
  ];
  for (const [rest, message] of cases) {
    await assert.rejects(run(faulty(NOISE, shift(1, rest)), 2, 10), message);
  }
  const many = faulty(NOISE, ...Array(1001).fill(shift(draw(1, 3))));
  await assert.rejects(run(many, 1, 5000), /repeat one with count/);
});

Deno.test("label_kinds adds each step's kind, with codes that never change", async () => {
  const names = "extremum mean amplitude frequency platform trend variance pattern pattern_shift " +
    "mode_correlation";
  assert.equal(Object.keys(KINDS).join(" "), names);
  const each = names.split(" ").map((kind, i) => ({ kind, length: 2, position: 1 + i }));
  const { kinds, fields } = await run(faulty(NOISE, ...each), 1, 13);
  assert.deepEqual(kinds[0], [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10, 0]);
  assert.deepEqual([fields[3].name, fields[3].dtype], ["anomaly_kind", "int64"]);
});

Deno.test("padding has no anomalies, and no part in their size", async () => {
  const short = (...anomalies: object[]) => (
    { _target_: "test.Padded", length: filled(10), generator: faulty(ARANGE, ...anomalies) }
  );
  const { value, labels } = await run(short({ kind: "mean", length: 5, count: 2 }), 9, 30);
  for (const row of labels) assert.deepEqual(row, range(30).map((t) => Number(t < 10)));
  assertClose([value[0][0]], [3 * Math.sqrt(99 / 12)]);
  const cut = await run(short(shift(4, { position: 8 }), shift(2, { position: 20 })), 1, 30);
  assert.deepEqual([total(cut.labels[0]), cut.warned], [2, 1]);
});

Deno.test("float64 series are changed in float64", async () => {
  const base = given([1700000000.25, 1700000001.25]);
  const { value, clean } = await run(faulty(base, shift(2, { offset: 0.1 })), 1, 2, {
    dtype: "float64",
  });
  assert.deepEqual(value[0], clean[0].map((x) => x + 0.1));
});

Deno.test("an anomaly's generator reads the calendar where the anomaly lies", async () => {
  const week = datagen("WeeklySeasonality", { profile: [1, 2, 3, 4, 5, 6, 7] });
  const dated = { start: "2024-01-01", freq: "1d" };
  const anomaly = { kind: "platform", value: week, length: 3, count: 2 };
  const { value, labels } = await run(faulty(filled(0), anomaly), 10, 20, dated);
  const { clean: [plain] } = await run(faulty(week), 1, 20, dated);
  for (const [i, row] of value.entries()) assertClose(row, plain.map((x, t) => x * labels[i][t]));
});

Deno.test("an anomaly that a later step hides loses its label", async () => {
  const generator = faulty(NOISE, shift(1, { position: 0 }), shift(2, { position: 2 }));
  const masking = {
    _target_: "datagen.transformer.MissingValues",
    probability: "t < 3",
    keys: ["value"],
  };
  const batchStep = { _target_: "cumsum_along_batch", keys: ["clean"] };
  for (const transforms of [[masking], [batchStep, masking]]) {
    const { labels, kinds, warned } = await run(generator, 3, 5, { transforms });
    assert.deepEqual([labels[0].join(""), kinds[0].join(""), warned], ["00110", "00220", 3]);
  }
});

Deno.test("rows that were right in release 1 keep their values", async () => {
  const anomalies = [
    { kind: "variance", length: draw(2, 6), ramp: 2 },
    { kind: "extremum", local: true, position: "end", probability: 0.6 },
    { kind: "trend", length: 4, position: 3, generator: NOISE },
    { kind: "frequency", length: 7, channel: draw(0, 2) },
    { kind: "variance", length: 3, variance: 2, channel: 1 },
    { kind: "pattern_shift", length: 5, position: draw(0, 30) },
    { kind: "extremum", min: true },
  ];
  const generator = faulty(sequence("RandNormal", { feature_size: 2 }), ...anomalies);
  const { value, labels } = await run(generator, 6, 60, { seed: 7n });
  const weighted = (row: number[]) => total(row.map((x, i) => x * (i + 1)));
  assert.deepEqual(labels.map(weighted), [2198, 1838, 2065, 1573, 2144, 1712]);
  const released = [-299.408, 572.754, -756.341, -715.777, 324.966, 740.348];
  assert.ok(value.every((row, i) => Math.abs(weighted(row) - released[i]) < 0.05));
});

Deno.test("a run's own steps unlabel the anomalies that they round away", async () => {
  const generator = faulty(
    NOISE,
    shift(1, { position: 0 }),
    shift(1, { position: 2, offset: 1000 }),
  );
  const rounding = {
    _target_: "datagen.transformer.Quantize",
    step: 100,
    keys: ["value", "clean"],
  };
  const { labels, warned } = await run(generator, 3, 5, { transforms: [rounding] });
  assert.deepEqual([labels[0].join(""), warned], ["00100", 3]);
});

Deno.test("the anomalies of a step also lose the labels that later steps make untrue", async () => {
  const anomalies = [shift(1, { position: 0 }), shift(1, { position: 2, offset: 1000 })];
  const transforms = [
    { _target_: "datagen.transformer.Anomalies", anomalies, prefix: "my_" },
    { _target_: "datagen.transformer.Quantize", step: 100, keys: ["data", "my_clean"] },
  ];
  const { labels, warned } = await run(NOISE, 3, 5, { transforms });
  assert.deepEqual([labels[0].join(""), warned], ["00100", 3]);
});

Deno.test("anomalies that are apart give what they would one after the other", async () => {
  // No row has these, but their positions could overlap, so all anomalies are applied in turn.
  const unused = [0, 0].map((position) => shift(1, { position, probability: 0 }));
  const kinds = Object.keys(KINDS).filter((kind) => !["frequency", "pattern_shift"].includes(kind));
  for (const [feature_size, rows] of [[1, 1], [3, 9]]) {
    const channel = draw(0, feature_size);
    const anomalies = [
      ...kinds.map((kind) => ({ kind, length: draw(1, 5), probability: 0.7, ramp: 1 })),
      ...kinds.map((kind) => ({ kind, length: 3, channel, count: draw(0, 3) })),
      shift(2, { position: 148, offset: sequence("RandNormal", { feature_size }), channel }),
      shift(2, { offset: 0, probability: 0.5 }),
    ];
    const noise = sequence("RandNormal", { feature_size });
    const gappy = datagen("MissingValues", { generator: noise, probability: 0.4 });
    for (const [base, length] of [[noise, 150], [gappy, 150], [noise, 149]] as const) {
      const made = (...more: object[]) => {
        const generator = faulty(base, ...anomalies, ...more);
        return run({ _target_: "test.Padded", length: filled(length), generator }, rows, 150);
      };
      const apart = await made();
      assert.ok(apart.labels.flat().some(Boolean));
      assert.deepEqual(apart, await made(...unused));
    }
  }
});
