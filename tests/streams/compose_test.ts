import assert from "node:assert/strict";
import { InputError } from "../../lib/errors.ts";
import { splitMix64 } from "../../lib/streams/count.ts";
import {
  chooser,
  constant,
  countTester,
  factory,
  repeater,
  sequencer,
  takeWhile,
  type Tester,
  timeoutTester,
} from "../../lib/streams/mod.ts";

const stairs = () => [constant(1, 1), constant(2, 2), constant(3, 3)];

Deno.test("each call of a factory gives an independent iterator", () => {
  const endless = constant(42);
  const [a, b] = [endless(), endless()];
  assert.deepEqual([a.next().value, b.next().value, a.next().value], [42, 42, 42]);

  const steps = sequencer(stairs());
  const [first, second] = [steps(), steps()];
  assert.deepEqual([first.next().value, first.next().value, second.next().value], [1, 2, 1]);
  assert.deepEqual([...steps], [...steps()]);
});

Deno.test("a sequencer chains its sources, of any types", () => {
  assert.deepEqual([...sequencer(stairs())()], [1, 2, 2, 3, 3, 3]);
  const mixed: (string | number)[] = [...sequencer([constant("a", 1), () => [1, 2]])];
  assert.deepEqual(mixed, ["a", 1, 2]);
  assert.deepEqual([...sequencer([])], []);
  const fromIterator = sequencer(stairs().values());
  assert.deepEqual([[...fromIterator].length, [...fromIterator].length], [6, 6]);
});

Deno.test("a repeater starts its source again for each pass", () => {
  assert.deepEqual([...repeater(constant(1, 2), 3)()], [1, 1, 1, 1, 1, 1]);
  assert.deepEqual([...repeater(sequencer(stairs()), 2)()], [1, 2, 2, 3, 3, 3, 1, 2, 2, 3, 3, 3]);
  assert.deepEqual([...repeater(constant(1), 0)], []);
  assert.deepEqual(repeater(() => "ab")().take(5).toArray(), [..."ababa"]);
});

Deno.test("a range of counts is drawn at each call, with both ends", () => {
  const some = constant(0, [2, 4], { seed: 1 });
  const lengths = new Set(Array.from({ length: 60 }, () => [...some].length));
  assert.deepEqual(lengths, new Set([2, 3, 4]));
});

Deno.test("repeating nothing for ever fails, but an empty pass now and then is fine", () => {
  assert.throws(() => repeater(constant(1, 0))().next(), /yields nothing/);
  const gappy = repeater(chooser([constant(1, 0), constant(2, 1)], { seed: 0 }));
  assert.deepEqual(gappy().take(20).toArray(), Array(20).fill(2));
});

Deno.test("a chooser yields one whole source, each as often as the others", () => {
  const choice = chooser(stairs(), { seed: 7 });
  const draws = Object.groupBy(Array.from({ length: 3000 }, () => [...choice()].join("")), String);
  assert.deepEqual(Object.keys(draws), ["1", "22", "333"]);
  for (const group of Object.values(draws)) assert.ok(Math.abs(group!.length - 1000) < 100);
});

Deno.test("a seed fixes the choices, and no seed does not", () => {
  const digits = [..."0123456789"].map((digit) => constant(digit, 1));
  const run = (seed?: number | bigint) => [...repeater(chooser(digits, { seed }), 20)].join("");
  assert.equal(run(1), "34622999818410934819");
  assert.equal(run(1n), run(1));
  assert.notEqual(run(2), run(1));
  assert.notEqual(run(), run());
});

Deno.test("SplitMix64 gives its published values", () => {
  const next = splitMix64(1234567n);
  assert.deepEqual([next(), next(), next()], [
    6457827717110365317n,
    3203168211198807973n,
    9817491932198370423n,
  ]);
});

Deno.test("a count tester starts again at each call", () => {
  const three = takeWhile(countTester(3), constant(1));
  assert.deepEqual([[...three()], [...three()]], [[1, 1, 1], [1, 1, 1]]);
  assert.deepEqual([...takeWhile(countTester(0), constant(1))], []);
  assert.deepEqual([...takeWhile(countTester(9), constant(1, 2))], [1, 1]);
});

Deno.test("a timeout tester counts from the first read", () => {
  let now = 0;
  performance.now = () => now;
  try {
    const ticks = takeWhile(timeoutTester(0.1), function* () {
      while (true) yield now += 25;
    });
    const late = ticks();
    assert.deepEqual([...ticks()], [25, 50, 75, 100]);
    assert.deepEqual([...late], [125, 150, 175, 200]);
  } finally {
    Reflect.deleteProperty(performance, "now");
  }
  assert.deepEqual(new Set(takeWhile(timeoutTester(0.1), constant(1))), new Set([1]));
});

Deno.test("a custom tester stops the stream when a flag is set", () => {
  let flag = false;
  let seen = 0;
  const untilFlag: Tester = () => () => !flag;
  for (const _ of takeWhile(untilFlag, constant(1))) flag = ++seen === 4;
  assert.equal(seen, 4);
});

Deno.test("nothing is made before it is read, and a stopped source is closed", () => {
  const log: string[] = [];
  const source = factory(function* () {
    try {
      while (true) yield log.push("made");
    } finally {
      log.push("closed");
    }
  });
  const two = takeWhile(countTester(2), repeater(sequencer([chooser([source])])))();
  assert.equal(log.length, 0);
  two.toArray();
  assert.deepEqual(log, ["made", "made", "closed"]);
});

Deno.test("bad arguments are refused at once, by name", () => {
  const cases = [
    [() => constant(1, -1), /^count/],
    [() => constant(1, NaN), /^count/],
    [() => repeater(constant(1), 1.5), /^times/],
    [() => repeater(constant(1), [3, 2]), /^times/],
    [() => repeater(constant(1), [0, Infinity]), /^times/],
    [() => chooser([]), /at least one/],
    [() => chooser(stairs(), { seed: 0.5 }), /^seed/],
    [() => countTester(-1), /^count/],
    [() => timeoutTester(NaN), /^seconds/],
  ] as const;
  for (const [make, message] of cases) {
    assert.throws(make, (error) => error instanceof InputError && message.test(error.message));
  }
});

Deno.test("an endless repeat outlasts the limit on empty passes", () => {
  assert.equal(constant(1)().drop(100_001).next().value, 1);
});
