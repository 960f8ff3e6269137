import assert from "node:assert/strict";
import { Runner } from "../../lib/engine/runner.ts";
import { compiledOf } from "../support.ts";

const std = { _target_: "sequence.RandUniform", low: -0.1, high: 1 };
const SHAPE = { seq_len: 1, batch_size: 64, seed: 3 };

Deno.test("only the rows asked for can fail a run, though their tile has others", async () => {
  const generator = { _target_: "sequence.Normal", mean: std, std };
  const { program } = compiledOf({ ...SHAPE, generator });
  const runner = Runner.open(program, "cpu");
  try {
    const bad: number[] = [];
    for (let row = 0; row < 64; row++) {
      await runner.rows(row, 1).catch((error) => {
        assert.match(error.message, new RegExp(`at row ${row}\\)`));
        bad.push(row);
      });
    }
    assert.ok(program.tileRows >= 64 && bad.length > 1 && bad.length < 20, `${bad}`);
    await runner.rows(bad[0] + 1, bad[1] - bad[0] - 1);
    await assert.rejects(runner.rows(bad[0] + 1, 64), new RegExp(`at row ${bad[1]}\\)`));
  } finally {
    runner.close();
  }
});
