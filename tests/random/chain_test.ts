import assert from "node:assert/strict";
import { fuse } from "../../lib/engine/kernel/fuse.ts";
import { Session } from "../../lib/engine/session.ts";
import { constant, encode } from "../../lib/graph/mod.ts";
import { integers, markovStates, Stream, uniform64 } from "../../lib/random/mod.ts";
import { fromValues } from "../../lib/tensor/tensor.ts";
import { numbers } from "../support.ts";
import { rowsIn } from "./laws.ts";

/** The state that `u` picks by `weights`. */
function picked(weights: number[], u: number) {
  const total = weights.reduce((a, b) => a + b);
  let state = 0;
  for (let sum = weights[0]; u >= sum / total; sum += weights[state]) state += 1;
  return state;
}

Deno.test("a chain has the states of one that is followed a step at a time", () => {
  const shapes = [[1, 1], [1, 2], [3, 8], [2, 9], [1, 27], [5, 28], [4, 1000], [2, 1096]];
  for (const states of [1, 2, 3, 4, 5]) {
    const each = [...Array(states).keys()];
    const weights = each.map((from) => each.map((to) => from === to ? 3 : (from + 2 * to) % 3));
    const transition = constant(fromValues(weights.flat(), "float64", [states, states]));
    for (const [rows, steps] of shapes) {
      const stream = Stream.of(3n, rows);
      const first = integers(stream.split("first"), [], 0, states);
      const draws = uniform64(stream, [steps]);
      const results = [first, draws, markovStates(transition, first, draws, steps)];
      for (const model of [encode(results), fuse(results, "cpu")]) {
        const session = Session.open(model);
        const [firsts, uniforms, got] = session.run().map(numbers);
        session.close();
        const wanted = rowsIn(uniforms, steps).flatMap((row, i) => {
          const path = [firsts[i]];
          for (const u of row.slice(0, -1)) path.push(picked(weights[path.at(-1)!], u));
          return path;
        });
        assert.deepEqual(got, wanted, `${states} states, ${rows} x ${steps}`);
      }
    }
  }
});
