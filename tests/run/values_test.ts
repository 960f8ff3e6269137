/** A row depends on the config, the seed and its index, however it is written. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { FORMAT_NAMES } from "../../lib/formats/mod.ts";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import { spawnWorker } from "../../lib/run/chunks.ts";
import { readRuns, withPlan } from "../../lib/run/run.ts";
import { Staging } from "../../lib/run/staging.ts";
import { writePlan } from "../../lib/run/write.ts";
import { concatRows } from "../../lib/tensor/rows.ts";
import { generate, run } from "../../mod.ts";
import { numbers } from "../support.ts";
import { inFolder, read, SINE } from "./support.ts";

async function sine(folder: string, name: string, ...overrides: string[]) {
  return (await read((await run(SINE, [`output=${join(folder, name)}`, ...overrides]))[0])).data;
}

Deno.test("64 rows are a prefix of 1,000, at awkward lengths too", () =>
  inFolder(async (folder) => {
    for (const length of [1, 7, 256, 1001]) {
      const few = await sine(folder, "a.npy", `seq_len=${length}`, "batch_size=64");
      const many = await sine(
        folder,
        "b.npy",
        `seq_len=${length}`,
        "batch_size=125",
        "num_batches=8",
      );
      assert.deepEqual(many.data.subarray(0, few.data.length), few.data);
    }
  }));

Deno.test("the bytes are the same on any number of threads", () =>
  inFolder(async (folder) => {
    for (const [name, rows] of [["x.npy", 60_000], ["x.parquet", 30_000]]) {
      const digests = [];
      for (const threads of [1, 3]) {
        let workers = 0;
        // A tester hides the run's length, so that workers start however fast this machine is.
        const overrides = [
          `output=${folder}/${name}`,
          "seq_len=1001",
          `batch_size=${rows}`,
          "until.count=1",
          `threads=${threads}`,
        ];
        const [run] = await readRuns(jobsOf({ file: SINE, overrides }));
        using staging = new Staging();
        const spawn = () => (workers++, spawnWorker());
        const { files, statistics } = await withPlan(run, (plan) =>
          writePlan(plan, { staging, measure: true, spawn }));
        assert.equal(workers, threads - 1);
        digests.push([files, statistics]);
      }
      assert.deepEqual(digests[0], digests[1]);
    }
  }));

Deno.test("every format holds the same values", () =>
  inFolder(async (folder) => {
    const want = numbers(await sine(folder, "x.npy", "seq_len=7"));
    for (const format of FORMAT_NAMES) {
      assert.deepEqual(
        numbers(await sine(folder, `x.${format}`, "seq_len=7")).map(Math.fround),
        want,
        format,
      );
    }
  }));

Deno.test("shards in order are the unsharded rows, also after a batch step", () =>
  inFolder(async (folder) => {
    for (
      const steps of ["[]", "[{_target_:shuffle_along_batch},{_target_:slice_along_batch,stop:90}]"]
    ) {
      const size = ["seq_len=1001", "batch_size=101", "num_batches=3", `transforms=${steps}`];
      const parts = [];
      for (let i = 0; i < 7; i++) {
        parts.push(await sine(folder, "part.npy", ...size, `shard=${i}/7`));
      }
      assert.deepEqual(concatRows(parts).data, (await sine(folder, "x.npy", ...size)).data);
    }
  }));

Deno.test("a shard far into a run costs only its own rows", () =>
  inFolder(async (folder) => {
    const last = await sine(
      folder,
      "x.npy",
      "batch_size=1000000000000000",
      "shard=499999999999999/500000000000000",
    );
    assert.deepEqual(last.shape, [2, 256, 1]);
    assert.notDeepEqual(last.data, (await sine(folder, "x.npy", "batch_size=2")).data);
  }));

Deno.test("editing one branch leaves the draws of another, and twins draw apart", async () => {
  const noise = { _target_: "sequence.RandNormal" };
  const series = (other: object) =>
    generate({ _target_: "SequenceTimeSeries", generators: { other, noise } }, {
      seqLen: 7,
      batchSize: 9,
    });
  const [twins, edited] = [
    await series(noise),
    await series({ _target_: "sequence.RandUniform", feature_size: 9999 }),
  ];
  assert.deepEqual(edited.noise, twins.noise);
  assert.notDeepEqual(twins.other.data, twins.noise.data);
});

Deno.test("all 64 bits of a seed count", async () => {
  const first = async (seed: bigint) =>
    (await generate({ _target_: "tensor.RandUniform" }, { size: [1], seed })).data.data[0];
  assert.equal(
    new Set(await Promise.all([0n, 1n, 2n ** 32n, 2n ** 64n - 2n, 2n ** 64n - 1n].map(first))).size,
    5,
  );
  await assert.rejects(first(2n ** 64n), /seed: must be at most/);
});
