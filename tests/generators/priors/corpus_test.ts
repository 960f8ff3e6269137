import assert from "node:assert/strict";
import { join } from "node:path";
import { jobsOf } from "../../../lib/manifest/jobs.ts";
import { lookupOf } from "../../../lib/plan/keys/settings.ts";
import { numbers, registry, rowsOf } from "../../support.ts";
import { warned } from "../numbers/warned.ts";

const file = join(import.meta.dirname!, "../../../conf/pretraining.yaml");
const [job] = jobsOf({ file, overrides: [] });
const generator = lookupOf(job, registry)("generator") as object;

for (const [seq_len, batch_size] of [[1, 64], [8, 64], [100_000, 2]]) {
  Deno.test(`the corpus has one feature of finite values at ${seq_len} steps`, async () => {
    const { data, ...others } = await rowsOf({ generator, seq_len, batch_size });
    assert.deepEqual([data.shape, data.mask, others], [[batch_size, seq_len, 1], undefined, {}]);
    assert(numbers(data).every(Number.isFinite));
    assert(new Set(numbers(data)).size > batch_size / 2);
  });
}

Deno.test("the corpus gives no warning", async () => {
  assert.equal(await warned(generator, { batch_size: 256 }), "");
});

Deno.test("in float64 the corpus has more digits", async () => {
  const { data } = await rowsOf({ generator, seq_len: 40, batch_size: 16, dtype: "float64" });
  assert(numbers(data).every(Number.isFinite));
  assert(numbers(data).some((x) => x !== Math.fround(x)));
});
