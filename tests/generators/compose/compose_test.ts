import assert from "node:assert/strict";
import {
  ARANGE,
  assertClose,
  assertRefused,
  between,
  datagen,
  filled,
  range,
  rows,
  sequence,
  UNIFORM,
} from "../configs.ts";

const COUNTDOWN = sequence("Sort", { generator: ARANGE, descending: true });
const sequencer = (params: object) => datagen("Sequencer", params);
const repeater = (generator: object, params: object) =>
  datagen("Repeater", { generator, ...params });

Deno.test("Sequencer lays segments end to end, however it is spelled", async () => {
  const [a, b, c] = [filled(9n), ARANGE, filled(7n)];
  const spellings = [
    { segments: [{ generator: a, length: 1 }, { generator: b, length: 3 }, c] },
    { generators: [a, b, c], lengths: [1, null, 2] },
    { sequences: [a, b, c], lengths: [1, 3, 50] },
  ];
  for (const params of spellings) {
    assert.deepEqual(await rows(sequencer(params), 6), [[9, 0, 1, 2, 7, 7]]);
  }
  assert.deepEqual(await rows(sequencer({ segments: [b, b, b] }), 7), [[0, 1, 2, 0, 1, 0, 1]]);
  assert.deepEqual(await rows(sequencer(spellings[2]), 2), [[9, 0]]);
});

Deno.test("a segment's length may be drawn for each row", async () => {
  const generator = sequencer({
    segments: [COUNTDOWN, filled(-1n), ARANGE],
    lengths: [between(1, 4), between(0, 2), null],
  });
  const made = await rows(generator, 8, { batch_size: 200 });
  assert.equal(new Set(made.map(String)).size, 12);
  for (const row of made) {
    const gap = row.filter((x) => x < 0);
    const first = range(row[0] + 1).reverse();
    assert.deepEqual(row, [...first, ...gap, ...range(8)].slice(0, 8));
  }
});

Deno.test("Repeater starts its generator afresh for each pass", async () => {
  for (const params of [{ times: 3 }, { period: 3 }, { length: 3, repeats: 4 }, { count: 3 }]) {
    assert.deepEqual(await rows(repeater(COUNTDOWN, params), 8), [[2, 1, 0, 2, 1, 0, 2, 1]]);
  }
  const distinct = async (redraw: boolean) =>
    new Set((await rows(repeater(UNIFORM, { period: 2, redraw }), 10, { batch_size: 3 })).flat());
  assert.equal((await distinct(true)).size, 30);
  assert.equal((await distinct(false)).size, 6);
});

Deno.test("inside a Repeater, rows keep their batch and their checks", async () => {
  const branches = range(8).map((i) => ({ generator: filled(i) }));
  const choice = repeater(sequence("MultinomialChoice", { sequences: branches }), { period: 1 });
  const [a, b, c] = await rows(choice, 20, { batch_size: 2, num_batches: 2 });
  assert.deepEqual(a, b);
  assert.notDeepEqual(a, c);
  assert.ok(new Set(a).size > 1);

  const data = sequence("VanillaSequenceGenerator", { data: [[[1n]], [[0n]]] });
  const keys = { batch_size: 2 };
  assert.deepEqual(await rows(repeater(data, { period: 1 }), 3, keys), [[1, 1, 1], [0, 0, 0]]);
  const division = repeater(sequence("Fmod", { dividend: ARANGE, divisor: data }), { period: 1 });
  await assert.rejects(rows(division, 3, keys), /generator.divisor: .*at row 1/);
});

Deno.test("Repeater shares out a drawn length", async () => {
  const twice = repeater(COUNTDOWN, { times: 2 });
  const periodic = sequence("Periodic", { sequence: twice, period: between(4, 6) });
  const made = await rows(periodic, 6, { num_batches: 40 });
  assert.deepEqual(
    new Set(made.map((row) => row.join(""))),
    new Set(["101010", "210212", "210210"]),
  );
});

Deno.test("waves have their shapes, and take numbers or generators", async () => {
  const shapes = {
    SquareWave: [2, 2, 2, 2, -2, -2, -2, -2],
    SawtoothWave: [-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5],
    TriangleWave: [0, 1, 2, 1, 0, -1, -2, -1],
  };
  for (const [name, cycle] of Object.entries(shapes)) {
    const [plain] = await rows(datagen(name, { frequency: 0.125, amplitude: 2 }), 8);
    assertClose(plain, cycle);
    const generated = datagen(name, {
      value: ARANGE,
      frequency: filled(0.125),
      phase: filled(Math.PI / 2),
      amplitude: filled(2),
    });
    assertClose((await rows(generated, 8))[0], range(8).map((t) => cycle[(t + 2) % 8]));
  }
});

Deno.test("edges stay in place for a million steps", async () => {
  const [row] = await rows(datagen("SquareWave", { frequency: 0.01 }), 1_000_000);
  assert.equal(row.findIndex((x, t) => x !== (t % 100 < 50 ? 1 : -1)), -1);
});

Deno.test("bad combinator parameters are named", async () => {
  await assertRefused(sequencer({ segments: [ARANGE, ARANGE], lengths: [2, 2] }), "lengths");
  await assertRefused(sequencer({ segments: [{ generator: ARANGE, steps: 2 }] }), "segments[0]");
  await assertRefused(sequencer({ segments: [ARANGE], lengths: [-1] }), "lengths[0]");
  await assertRefused(repeater(ARANGE, {}), "times");
  await assertRefused(repeater(ARANGE, { period: 2, count: 2 }), "count");
  await assertRefused(datagen("SquareWave", { frequency: "fast" }), "frequency");
});
