import assert from "node:assert/strict";
import { Session } from "../../lib/engine/session.ts";
import { bounds, encode, iota, type Model, scan, type Sym } from "../../lib/graph/mod.ts";
import { normal } from "../../lib/random/mod.ts";
import { Stream } from "../../lib/random/stream.ts";

function valuesOf(model: Model) {
  const session = Session.open(model);
  try {
    return session.run();
  } finally {
    session.close();
  }
}

/** Bodies that read from outside, a skipped branch, masks, and results that are empty or constant. */
function results(): Sym[] {
  const stream = Stream.of(1n, 2);
  const [a, b, c] = ["a", "b", "c"].map((label) => normal(stream.split(label), [5]));
  const { outputs: [walk] } = scan([a.select(0, 0)], [b], ([last], [next]) => {
    const value = last.mul(c.select(0, 1)).add(next).sin().add(0.5);
    return { state: [value], outputs: [value] };
  });
  const chosen = a.gt(0).seldom().where(walk.exp(), b);
  return [a.maskedWhere(b.lt(0)), chosen, c.slice(1, 0, 0), iota(3), walk.cast("float16"), a];
}

Deno.test("a graph gives the same values wherever it is cut into stages", async () => {
  const whole = encode(results());
  const expected = await valuesOf(whole);
  for (const stage of [1, 2, 3, 7, 20]) {
    const staged = encode(results(), { stageSizes: { whole: stage, stage } });
    assert.ok(staged.bytes.length > whole.bytes.length);
    assert.deepEqual(await valuesOf(staged), expected);
  }
});

Deno.test("the bounds of a node are worked out once", () => {
  const x = iota(4).mul(2);
  assert.equal(bounds(x), bounds(x));
  assert.deepEqual(bounds(x.add(1)), [1, 7]);
});
