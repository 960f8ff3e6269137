import assert from "node:assert/strict";
import { Session } from "../../lib/engine/session.ts";
import { encode, iota } from "../../lib/graph/mod.ts";
import { permuted, Stream } from "../../lib/random/mod.ts";
import { numbers } from "../support.ts";

const ROWS = 1024;

Deno.test("a shuffle by tables has the order of one by hashing, wherever a tile starts", () => {
  const cases = [[65, 65, 0], [81, 81, 80], [82, 80, 3], [1000, 1000, 1999], [5003, 5000, 4500]];
  for (const [count, batchSize, firstRow] of cases) {
    const stream = Stream.of(5n, ROWS, { every: batchSize, cycle: 0 });
    const place = iota(ROWS).add(firstRow).fmod(batchSize);
    const both = [permuted(stream, place, count), permuted(stream, place, count, batchSize)];
    const session = Session.open(encode(both));
    const [hashed, tabled] = session.run(undefined, firstRow).map(numbers);
    session.close();
    assert.deepEqual(tabled, hashed, `${count} places`);
  }
});
