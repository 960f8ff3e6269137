import assert from "node:assert/strict";
import { assertEven } from "../random/laws.ts";
import { ARANGE, assertRefused, between, datagen, firstRow, rows, UNIFORM } from "./configs.ts";

Deno.test("each row of a batch has a period of its own", async () => {
  const repeat = { _target_: "startorch.periodic.sequence.Repeat", generator: UNIFORM };
  for (const generator of [UNIFORM, repeat]) {
    const periodic = datagen("RowPeriodic", { generator, period: between(2, 6) });
    const made = await rows(periodic, 20, { batch_size: 500 });
    const periods = made.map((row) => row.indexOf(row[0], 1));
    assertEven(periods, 5, "periods");
    made.forEach((row, i) => assert.deepEqual(row, row.map((_, t) => row[t % periods[i]])));
  }
  assert.deepEqual(await firstRow("RowPeriodic", { generator: ARANGE, period: 2 }, 3), [0, 1, 0]);
});

Deno.test("a period of 0 is refused by its key", async () => {
  const periodic = datagen("RowPeriodic", { generator: UNIFORM, period: between(0, 0) });
  await assertRefused(periodic, "period");
});
