import assert from "node:assert/strict";
import { Pace } from "../../lib/run/pace.ts";

/** When each group was given, if every wait overshoots by 3 ms and the taker needs `busy(group)`. */
async function schedule(count: number, rate: number, busy: (group: number[]) => number, most = 99) {
  let time = 500;
  const wait = (milliseconds: number) => Promise.resolve(void (time += milliseconds + 3));
  const given: [number, number[]][] = [];
  for await (
    const group of new Pace(rate, { now: () => time, wait }).groups(Array(count).keys(), most)
  ) {
    given.push([time - 500, group]);
    time += busy(group);
  }
  return given;
}

Deno.test("late timers and slow writes do not add up", async () => {
  const given = await schedule(1000, 10, () => 20);
  assert.deepEqual([given.length, given[0], given[999]], [1000, [0, [0]], [99_903, [999]]]);
});

Deno.test("a taker that fell behind gets what is due, in groups of a bounded size", async () => {
  const given = await schedule(6, 10, ([first]) => first === 0 ? 350 : 0, 2);
  assert.deepEqual(given, [[0, [0]], [350, [1, 2]], [350, [3]], [403, [4]], [503, [5]]]);
});
