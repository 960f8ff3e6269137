import assert from "node:assert/strict";
import { numbers, rowsOf } from "../../support.ts";

const STEPS = 40;

Deno.test("an anomaly avoids NaN, and takes its size from the other values", async () => {
  const uniform = { _target_: "startorch.sequence.RandUniform", low: -3, high: 1 };
  const generator = {
    _target_: "datagen.Anomalies",
    generator: { _target_: "startorch.sequence.Log", generator: uniform },
    anomalies: [{ kind: "mean", length: 1n }],
  };
  const made = await rowsOf({ generator, seq_len: STEPS, batch_size: 30 });
  for (let row = 0; row < 30; row++) {
    const [value, clean, labels] = [made.value, made.clean, made.is_anomaly]
      .map((field) => numbers(field).slice(row * STEPS, (row + 1) * STEPS));
    const real = clean.filter(Number.isFinite);
    const average = (list: number[]) => list.reduce((sum, x) => sum + x) / list.length;
    const deviation = Math.sqrt(average(real.map((x) => (x - average(real)) ** 2)));
    const step = labels.indexOf(1);
    assert.ok(real.length < STEPS);
    assert.ok(Math.abs(value[step] - clean[step] - 3 * deviation) < 1e-4, `row ${row}`);
  }
});
