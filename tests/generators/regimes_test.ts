import assert from "node:assert/strict";
import { assertEven } from "../random/laws.ts";
import { numbers, rowsOf } from "../support.ts";
import {
  ARANGE,
  assertRefused,
  datagen,
  filled,
  firstRow,
  mean,
  rows,
  UNIFORM,
} from "./configs.ts";
import { assertNear, column } from "./statistics.ts";

const LEVELS = [filled(0), filled(1), filled(2)];

async function assertMoves(params: object, wanted: number[][]) {
  const generator = datagen("RegimeSwitch", { generators: LEVELS, ...params });
  const made = await rows(generator, 100, { batch_size: 600 });
  assertEven(column(made, 0), 3, "first regimes");
  for (const [from, chances] of wanted.entries()) {
    const next = made.flatMap((row) => row.slice(1).filter((_, t) => row[t] === from));
    chances.forEach((p, to) => assertNear(mean(next.map((x) => Number(x === to))), p, p && 0.02));
  }
}

Deno.test("regimes switch with a probability, or by a matrix of weights", async () => {
  await assertMoves({ probability: 0.2 }, [[0.8, 0.1, 0.1], [0.1, 0.8, 0.1], [0.1, 0.1, 0.8]]);
  await assertMoves(
    { transition: [[9, 1, 0], [0, 1, 1], [1, 1, 2]] },
    [[0.9, 0.1, 0], [0, 0.5, 0.5], [0.25, 0.25, 0.5]],
  );
});

Deno.test("regimes take turns at changepoints, and are labelled", async () => {
  const generators = [ARANGE, filled(-1)];
  const generator = datagen("Regimes", { generators, changepoints: [2, 5] });
  const { value, regime } = await rowsOf({ generator, seq_len: 7 });
  assert.deepEqual(numbers(value), [0, 1, -1, -1, -1, 5, 6]);
  assert.deepEqual(numbers(regime), [0, 0, 1, 1, 1, 0, 0]);
  assert.deepEqual(await firstRow("RegimeSwitch", { generators, initial: 1 }, 1), [-1]);
});

Deno.test("a bad regime is refused by its key", async () => {
  const generators = LEVELS.slice(1);
  const cases: [string, object, string][] = [
    ["RegimeSwitch", { generators: [UNIFORM] }, "generators"],
    ["RegimeSwitch", { generators, initial: 2 }, "initial"],
    ["RegimeSwitch", { generators, probability: 0.1, changepoints: [1] }, "changepoints"],
    ["RegimeSwitch", { generators, transition: [[1, 0]] }, "transition"],
    ["RegimeSwitch", { generators, transition: [[1, 0], [0, 0]] }, "transition[1]"],
  ];
  for (const [name, params, key] of cases) await assertRefused(datagen(name, params), key);
});
