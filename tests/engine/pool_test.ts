import assert from "node:assert/strict";
import { inOrder } from "../../lib/engine/pool.ts";
import { InputError, RunError } from "../../lib/errors.ts";
import { type Fault, open } from "./squares.ts";

function pool(setup: Fault, threads: number, count = Infinity) {
  const seen = { given: 0, spawned: 0 };
  const tasks = (function* () {
    while (seen.given < count) yield seen.given++;
  })();
  const spawn = () => {
    seen.spawned++;
    return new Worker(new URL("./squares.ts", import.meta.url), { type: "module" });
  };
  return { seen, results: inOrder(tasks, { setup, open, spawn, threads, count, depth: 3 }) };
}

async function drain(results: AsyncIterable<unknown>) {
  for await (const _ of results);
}

Deno.test("results come in order from all threads, and the consumer holds them back", async () => {
  const { seen, results } = pool("none", 3);
  let next = 0;
  let fromWorkers = 0;
  for await (const { square, inWorker } of results) {
    assert.equal(square[0], next++ ** 2);
    assert(seen.given <= next + 3 * 3);
    if ((fromWorkers += Number(inWorker)) === 200) break;
  }
  assert.equal(seen.spawned, 2);
});

Deno.test("a slow consumer gets no more than the first few threads", async () => {
  const { seen, results } = pool("none", 64);
  let fromWorkers = 0;
  for await (const { inWorker } of results) {
    await new Promise((resolve) => setTimeout(resolve, 10));
    if ((fromWorkers += Number(inWorker)) === 100) break;
  }
  assert.equal(seen.spawned, 3);
});

Deno.test("threads are added while they fall behind", async () => {
  const { seen, results } = pool("none", 6);
  for await (const _ of results) if (seen.spawned === 5 || seen.given > 1e7) break;
  assert.equal(seen.spawned, 5);
});

Deno.test("one task starts no worker", async () => {
  const { seen, results } = pool("none", 8, 1);
  await drain(results);
  assert.deepEqual(seen, { given: 1, spawned: 0 });
});

Deno.test("a worker's error keeps its kind and key, and its crash fails the run", async () => {
  await assert.rejects(
    drain(pool("bad task", 2).results),
    (error) => error instanceof InputError && /^k: task \d+ is bad$/.test(error.message),
  );
  await assert.rejects(
    drain(pool("bad start", 2).results),
    (error) => error instanceof RunError && error.message === "no device",
  );
  await assert.rejects(
    drain(pool("crash", 2).results),
    (error) => error instanceof RunError && /worker thread crashed/.test(error.message),
  );
});

Deno.test("events are heard in the middle of a task", async () => {
  const { results } = pool("waits for a timer", 1, 2);
  const squares = [];
  for await (const { square } of results) squares.push(square[0]);
  assert.deepEqual(squares, [0, 1]);
});

Deno.test("stopping drops the tasks that workers have begun or queued", async () => {
  const { seen, results } = pool("endless", 2);
  // This thread's results come at once, so only those that the worker took can be outstanding.
  let taken = 0;
  for await (const _ of results) if (seen.given - ++taken >= 3) break;
  assert.equal(seen.spawned, 1);
});
