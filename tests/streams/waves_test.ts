import assert from "node:assert/strict";
import { sawtoothWave, sineWave, squareWave, triangleWave, wave } from "../../lib/streams/mod.ts";

const rounded = (values: Iterable<number>) => [...values].map((v) => Number(v.toFixed(4)));
const once = { cycles: 1 };

Deno.test("one cycle of a sine has its steps, between 0 and 1", () => {
  const duty = [...sineWave(100, once)()];
  assert.deepEqual([duty.length, Math.min(...duty), Math.max(...duty)], [100, 0, 1]);
});

Deno.test("each wave has its shape", () => {
  assert.deepEqual(rounded(sineWave(8, once)), [0.5, 0.8536, 1, 0.8536, 0.5, 0.1464, 0, 0.1464]);
  assert.deepEqual([...squareWave(8, once)], [1, 1, 1, 1, 0, 0, 0, 0]);
  assert.deepEqual([...sawtoothWave(5, once)], [0, 0.2, 0.4, 0.6, 0.8]);
  assert.deepEqual([...triangleWave(8, once)], [0.5, 0.75, 1, 0.75, 0.5, 0.25, 0, 0.25]);
  assert.deepEqual([...wave((phase) => phase < 0.25 ? "on" : "-", 4, once)], ["on", "-", "-", "-"]);
});

for (const make of [sineWave, squareWave, sawtoothWave, triangleWave]) {
  Deno.test(`${make.name}: an offset of whole steps rotates the cycle`, () => {
    for (let steps = 1; steps <= 50; steps++) {
      const cycle = [...make(steps, once)];
      for (let by = -steps; by <= steps; by++) {
        const rotated = [...cycle.slice(by), ...cycle.slice(0, by)];
        assert.deepEqual([...make(steps, { cycles: 1, offset: by / steps })], rotated);
      }
    }
  });

  Deno.test(`${make.name}: cycles repeat exactly, and by default for ever`, () => {
    const cycle = [...make(7, once)];
    assert.deepEqual([...make(7, { cycles: 3 })], [...cycle, ...cycle, ...cycle]);
    assert.deepEqual([...make(7, { cycles: 0 })], []);
    assert.deepEqual(make(7)().drop(7000).take(7).toArray(), cycle);
  });
}

Deno.test("an offset may fall between steps", () => {
  assert.deepEqual([...sawtoothWave(2, { cycles: 1, offset: 0.625 })], [0.625, 0.125]);
});

Deno.test("a range of steps is drawn for each cycle", () => {
  const ramps = [...sawtoothWave([3, 6], { cycles: 200, seed: 3 })];
  const starts = [...ramps.keys()].filter((i) => ramps[i] === 0);
  assert.equal(starts.length, 200);
  const lengths = new Set(starts.slice(1).map((start, i) => start - starts[i]));
  assert.deepEqual(lengths, new Set([3, 4, 5, 6]));
});

Deno.test("seeded iterators give the same values in whatever order they are read", () => {
  const pair = () => {
    const ramps = sawtoothWave([2, 9], { cycles: [5, 9], seed: 1 });
    return [ramps(), ramps()];
  };
  const [a, b] = pair().map((values) => [...values]);
  assert.deepEqual(pair().reverse().map((values) => [...values]), [b, a]);
  assert.notDeepEqual(a, b);
});

Deno.test("bad waves are refused at once", () => {
  for (const steps of [0, 2.5, Infinity, [0, 3], [5, 4]] as const) {
    assert.throws(() => sineWave(steps), /InputError: steps/);
  }
  assert.throws(() => sineWave(4, { cycles: -1 }), /InputError: cycles/);
  assert.throws(() => sineWave(4, { offset: NaN }), /InputError: offset/);
});
