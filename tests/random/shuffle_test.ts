import assert from "node:assert/strict";
import { fuse } from "../../lib/engine/kernel/fuse.ts";
import { Session } from "../../lib/engine/session.ts";
import { encode, iota } from "../../lib/graph/mod.ts";
import { Runner } from "../../lib/engine/runner.ts";
import { permuted, Stream } from "../../lib/random/mod.ts";
import { compiledOf, numbers } from "../support.ts";

const ROWS = 1024;

Deno.test("a shuffle by tables has the order of one by hashing, wherever a tile starts", () => {
  const cases = [[65, 65, 0], [81, 81, 80], [82, 80, 3], [1000, 1000, 1999], [5003, 5000, 4500]];
  for (const [count, batchSize, firstRow] of cases) {
    const stream = Stream.of(5n, ROWS, { every: batchSize, cycle: 0 });
    const place = iota(ROWS).add(firstRow).fmod(batchSize);
    const batches = { size: batchSize, first: place.slice(0, 0, 1) };
    const both = [permuted(stream, place, count), permuted(stream, place, count, batches)];
    for (const model of [encode(both), fuse(both, "cpu")]) {
      const session = Session.open(model);
      const [hashed, tabled] = session.run(undefined, firstRow).map(numbers);
      session.close();
      assert.deepEqual(tabled, hashed, `${count} places`);
    }
  }
});

Deno.test("a batch far into a run still has each of its examples once", async () => {
  const size = 1001;
  const generator = { _target_: "startorch.example.MoonsClassificationExampleGenerator" };
  const { program } = compiledOf({ generator, batch_size: size });
  const runner = Runner.open(program, "cpu");
  const pointsOf = async (batch: number) => {
    const [, features] = await runner.rows(batch * size, size);
    return numbers(features).filter((_, i) => i % 2 === 0);
  };
  const first = await pointsOf(0);
  const late = await pointsOf(2 ** 42);
  runner.close();
  assert.notDeepEqual(late, first);
  assert.deepEqual(late.sort(), first.sort());
});
