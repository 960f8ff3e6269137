import assert from "node:assert/strict";
import {
  type Condition,
  ConditionalEventHandler,
  EventHandler,
  PeriodicCondition,
} from "../../lib/events/mod.ts";

function hello() {}
function take(_value: unknown) {}

Deno.test("a periodic condition holds at the first call and then at every freq-th", () => {
  const condition = new PeriodicCondition(3);
  const seen = Array.from({ length: 7 }, () => condition.evaluate());
  assert.deepEqual(seen, [true, false, false, true, false, false, true]);
  assert.equal(condition.freq, 3);
  assert.equal(String(condition), "PeriodicCondition(freq=3, step=7)");
  assert.ok(condition.equal(new PeriodicCondition(3)));
  assert.ok(!condition.equal(new PeriodicCondition(2)));
  assert.ok(!condition.equal({ freq: 3 }));
  for (const freq of [0, -1, 1.5, NaN]) assert.throws(() => new PeriodicCondition(freq), /freq/);
});

Deno.test("a handler calls its function with its arguments, then the payload", () => {
  const lines: string[] = [];
  const say = (text: string, { end }: { end: string } = { end: "" }) => lines.push(text + end);
  new EventHandler(() => say("Hello!")).handle();
  const handler = new EventHandler(say, ["Hello", { end: "?" }]);
  handler.handle();
  new EventHandler(say, ["Hello"]).handle({ end: "." });
  assert.deepEqual(lines, ["Hello!", "Hello?", "Hello."]);
  assert.equal(handler.handler, say);
  assert.deepEqual(handler.args, ["Hello", { end: "?" }]);
  assert.throws(() => new EventHandler("hello" as never), /must be a function, not 'hello'/);
});

Deno.test("a conditional handler runs only when its condition holds", () => {
  let calls = 0;
  const condition = new PeriodicCondition(3);
  const handler = new ConditionalEventHandler((by: number) => calls += by, condition, [10]);
  const seen = Array.from({ length: 4 }, () => (handler.handle(), calls));
  assert.deepEqual(seen, [10, 10, 10, 20]);
  assert.equal(handler.condition, condition);
});

Deno.test("a condition can be the user's own", () => {
  let open = false;
  let calls = 0;
  const gate: Condition = { evaluate: () => open, equal: (other) => other === gate };
  const handler = new ConditionalEventHandler(() => calls++, gate);
  handler.handle();
  open = true;
  handler.handle();
  assert.equal(calls, 1);
});

Deno.test("handlers are equal by class, function, arguments and condition", () => {
  const makers = [
    () => new EventHandler(hello),
    () => new EventHandler(take, ["Hello!"]),
    () => new EventHandler(take, ["Bye!"]),
    () => new ConditionalEventHandler(hello, new PeriodicCondition(3)),
    () => new ConditionalEventHandler(hello, new PeriodicCondition(2)),
    () => new ConditionalEventHandler(take, new PeriodicCondition(2), [1]),
  ];
  for (const a of makers) for (const b of makers) assert.equal(a().equal(b()), a === b);
  assert.ok(!new EventHandler(hello).equal(hello));
});

Deno.test("arguments are compared by value, but opaque objects by identity", () => {
  const same = (a: unknown, b: unknown) =>
    new EventHandler(take, [a]).equal(new EventHandler(take, [b]));
  const values = () => [
    ...[NaN, null, undefined, [], {}, [1], { 0: 1 }, { a: [1] }, { a: [2] }, { b: undefined }],
    ...[{ c: undefined }, new Float32Array([1]), new Map([[1, 2]]), new Date(0)],
    ...[[new PeriodicCondition(1)], [new PeriodicCondition(2)]],
  ];
  values().forEach((a, i) => values().forEach((b, j) => assert.equal(same(a, b), i === j)));

  class Opaque {}
  const one = new Opaque();
  assert.ok(same({ one }, { one }) && !same({ one }, { one: new Opaque() }));

  const [a, b]: unknown[][] = [[], []];
  a.push(a), b.push(b);
  assert.ok(same(a, b));
});

Deno.test("handlers print what they hold", () => {
  assert.equal(
    String(new EventHandler(hello)),
    "EventHandler(\n  (handler): [Function: hello]\n  (args): []\n)",
  );
  assert.equal(
    String(new ConditionalEventHandler(take, new PeriodicCondition(3), ["a"])),
    "ConditionalEventHandler(\n  (handler): [Function: take]\n  (args): [ 'a' ]\n" +
      "  (condition): PeriodicCondition(freq=3, step=0)\n)",
  );
});
