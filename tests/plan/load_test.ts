import assert from "node:assert/strict";
import { verifyFile } from "../../lib/manifest/verdict.ts";
import { run } from "../../mod.ts";
import { configIn, inFolder, read, SINE } from "../run/support.ts";
import { numbers } from "../support.ts";

const SIZE = ["batch_size=100", "num_batches=3", "seq_len=1001"];

async function loaded(folder: string, source: string, ...overrides: string[]) {
  const config = configIn(folder, `generator: {_target_: datagen.Load, path: ${source}}`);
  const [path] = await run(config, [`output=${folder}/out/x.npy`, ...overrides]);
  return { path, ...(await read(path)).data };
}

Deno.test("steps give on a file what they give on its generator", () =>
  inFolder(async (folder) => {
    const [source] = await run(SINE, [`output=${folder}/in.parquet`, ...SIZE]);
    for (
      const step of [
        "",
        "cumsum_along_seq",
        "shuffle_along_seq",
        "shuffle_along_batch",
        "amax_along_batch",
      ]
    ) {
      const steps = `transforms=[${step && `{_target_:${step}}`}]`;
      const want =
        (await read((await run(SINE, [`output=${folder}/want.npy`, ...SIZE, steps]))[0])).data;
      const got = await loaded(folder, source, "batch_size=100", steps);
      assert.deepEqual([got.shape, got.data], [want.shape, want.data], step);
    }
  }));

Deno.test("a file is one batch unless batch_size cuts it, and the last may be short", () =>
  inFolder(async (folder) => {
    const source = configIn(folder, "x\n1\n2\n3\n4\n5\n", "in.csv");
    const sum = "transforms=[{_target_:sum_along_batch}]";
    assert.deepEqual(numbers(await loaded(folder, source, sum)), [15]);
    assert.deepEqual(numbers(await loaded(folder, source, sum, "batch_size=2")), [3, 7, 5]);
    assert.deepEqual(numbers(await loaded(folder, source, "batch_size=2", "num_batches=2")), [
      1,
      2,
      3,
      4,
    ]);
    assert.deepEqual(numbers(await loaded(folder, source, "batch_size=2", "until.count=1")), [
      1,
      2,
    ]);
    const { path, ...shard } = await loaded(folder, source, "shard=1/2");
    assert.deepEqual(numbers(shard), [3, 4, 5]);
    assert.match(Deno.readTextFileSync(`${path}.manifest.json`), /"path": "\.\.\/in\.csv"/);
    assert.equal((await verifyFile(path)).fault, undefined);
  }));

Deno.test("a missing file, or a Load inside another generator, is refused", () =>
  inFolder(async (folder) => {
    await assert.rejects(loaded(folder, `${folder}/none.npy`), /none\.npy/);
    const nested = configIn(
      folder,
      "{_target_: periodic.timeseries.Repeat, generator: {_target_: Load, path: x}, seq_len: 2, period: 1}",
    );
    await assert.rejects(
      run(nested),
      /generator\.generator: datagen\.Load can only be the whole generator/,
    );
  }));
