import assert from "node:assert/strict";
import {
  ConditionalEventHandler,
  EventHandler,
  EventManager,
  PeriodicCondition,
} from "../../lib/events/mod.ts";

function hello() {}

Deno.test("handlers run in order, for their own case-sensitive event", () => {
  const manager = new EventManager();
  const log: string[] = [];
  const say = (text: string) => log.push(text);
  manager.triggerEvent("my_event");
  manager.addEventHandler("my_event", new EventHandler(say, ["first"]));
  manager.addEventHandler("my_event", () => say("second"));
  manager.addEventHandler("my_event", { handle: () => void say("third"), equal: () => false });
  manager.addEventHandler("MY_EVENT", () => say("other"));
  manager.triggerEvent("my_event");
  assert.deepEqual(log, ["first", "second", "third"]);
  assert.throws(() => manager.addEventHandler("my_event", null as never), /must be a function/);
});

Deno.test("the last event is kept, with or without handlers, until a reset", () => {
  const manager = new EventManager();
  assert.equal(manager.lastTriggeredEvent, undefined);
  manager.addEventHandler("my_event", new EventHandler(hello));
  manager.triggerEvent("my_event");
  assert.equal(manager.lastTriggeredEvent, "my_event");
  manager.triggerEvent("constructor");
  assert.equal(manager.lastTriggeredEvent, "constructor");
  manager.reset();
  assert.equal(manager.lastTriggeredEvent, undefined);
  assert.ok(!manager.hasEventHandler(new EventHandler(hello), "my_event"));
});

Deno.test("a handler is found by equality, in one event or in any", () => {
  const manager = new EventManager();
  const found = () =>
    [undefined, "my_event", "my_other_event", ""].map((event) =>
      manager.hasEventHandler(new EventHandler(hello), event)
    );
  assert.deepEqual(found(), [false, false, false, false]);
  manager.addEventHandler("my_event", new EventHandler(hello));
  assert.deepEqual(found(), [true, true, false, false]);
  assert.ok(manager.hasEventHandler(hello));
});

Deno.test("removing takes every equal handler from one event, or throws", () => {
  const manager = new EventManager();
  const other = () => {};
  for (const event of ["my_event", "my_event", "kept"]) manager.addEventHandler(event, hello);
  manager.addEventHandler("my_event", other);
  manager.removeEventHandler("my_event", new EventHandler(hello));
  assert.ok(!manager.hasEventHandler(hello, "my_event"));
  assert.ok(manager.hasEventHandler(hello, "kept") && manager.hasEventHandler(other, "my_event"));
  assert.throws(() => manager.removeEventHandler("my_event", hello), /no handler equal to/);
  manager.removeEventHandler("my_event", other);
  assert.throws(() => manager.removeEventHandler("my_event", other), /"my_event" has no handlers/);
});

Deno.test("a typed payload reaches plain and conditional handlers", () => {
  interface Events {
    batch: [rows: number];
  }
  const manager = new EventManager<Events>();
  const all: number[] = [];
  const some: number[] = [];
  manager.addEventHandler("batch", (rows) => all.push(rows));
  manager.addEventHandler(
    "batch",
    new ConditionalEventHandler((rows: number) => some.push(rows), new PeriodicCondition(2)),
  );
  manager.addEventHandler("batch", new EventHandler(hello));
  for (const rows of [1, 2, 3]) manager.triggerEvent("batch", rows);
  assert.deepEqual([all, some], [[1, 2, 3], [1, 3]]);
});

Deno.test("changes made by a handler count from the next trigger", () => {
  const manager = new EventManager();
  const log: string[] = [];
  const once = () => {
    manager.removeEventHandler("tick", once);
    manager.addEventHandler("tick", () => log.push("late"));
  };
  manager.addEventHandler("tick", once);
  manager.addEventHandler("tick", () => log.push("steady"));
  manager.triggerEvent("tick");
  manager.triggerEvent("tick");
  assert.deepEqual(log, ["steady", "steady", "late"]);
});

Deno.test("an error in a handler reaches the caller and skips the rest", () => {
  const manager = new EventManager();
  manager.addEventHandler("tick", () => assert.fail("first"));
  manager.addEventHandler("tick", () => assert.fail("second"));
  assert.throws(() => manager.triggerEvent("tick"), /first/);
});

Deno.test("a manager prints its handlers", () => {
  const manager = new EventManager();
  manager.addEventHandler("tick", hello);
  manager.triggerEvent("tick");
  assert.deepEqual(String(manager).split("\n"), [
    "EventManager(",
    "  (tick):",
    "    EventHandler(",
    "      (handler): [Function: hello]",
    "      (args): []",
    "    )",
    "  (lastTriggeredEvent): tick",
    ")",
  ]);
});
