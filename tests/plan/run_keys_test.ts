import assert from "node:assert/strict";
import { verifyFile } from "../../lib/manifest/verdict.ts";
import { generate, run } from "../../mod.ts";
import { configIn, inFolder, read, SINE } from "../run/support.ts";

async function bytesOf(folder: string, config: string, ...overrides: string[]) {
  const [path] = await run(configIn(folder, config), [`output=${folder}/x.npz`, ...overrides]);
  assert.equal((await verifyFile(path)).fault, undefined);
  return Deno.readFileSync(path);
}

Deno.test("a root _target_ keeps the parameters that are named as run keys", () =>
  inFolder(async (folder) => {
    const noise = "{_target_: sequence.RandNormal}";
    const values = "{a: {_target_: tensor.RandNormal}}";
    const period = "{_target_: tensor.RandInt, low: 2, high: 5}";
    for (
      const [generator, keys] of [
        [`_target_: sequence.Periodic, sequence: ${noise}, period: ${period}`, "seq_len: 9"],
        [`_target_: TensorExampleGenerator, generators: ${values}, size: [3]`, "batch_size: 2"],
        ["_target_: tensor.Full, value: 2, dtype: int64", "size: [2]"],
        ["_target_: datagen.MackeyGlass, n: 6", "seq_len: 99"],
      ]
    ) {
      assert.deepEqual(
        await bytesOf(folder, `{${generator}, ${keys}}`),
        await bytesOf(folder, `{generator: {${generator}}, ${keys}}`),
      );
    }
  }));

Deno.test("a root _target_ has variables, and still refuses a slip", () =>
  inFolder(async (folder) => {
    const root = "_target_: sequence.RandNormal\nseq_len: 4\n";
    assert.deepEqual(
      await bytesOf(folder, root + "noise: {level: 1}\nstd: ${noise.level}", "noise.level=3"),
      await bytesOf(folder, root + "std: 3"),
    );
    await assert.rejects(bytesOf(folder, root + "sdt: 3"), /yaml:3:.*unknown parameter "sdt"/);
  }));

Deno.test("an error in a root _target_ that has a parameter named generator gives its line", () =>
  inFolder(async (folder) => {
    const root = "_target_: sequence.Abs\nseq_len: 4\ngenerator:\n  _target_: RandNormal\n";
    await assert.rejects(bytesOf(folder, root + "  std: -1"), /yaml:5:.*std/);
    await assert.rejects(bytesOf(folder, root + "slip: 1"), /yaml:5:.*"slip"/);
  }));

Deno.test("size: [] is a 0-d array, and a row where there are rows", () =>
  inFolder(async (folder) => {
    const config = configIn(folder, "{_target_: tensor.RandNormal, size: []}");
    const shapeIn = async (name: string, ...overrides: string[]) => {
      const [path] = await run(config, [`output=${folder}/${name}`, ...overrides]);
      assert.equal((await verifyFile(path)).fault, undefined);
      return JSON.parse(Deno.readTextFileSync(`${path}.manifest.json`)).fields[0].shape;
    };
    for (const name of ["x.npy", "x.npz"]) {
      assert.deepEqual(await shapeIn(name), []);
      assert.match(Deno.readTextFileSync(`${folder}/${name}`), /'shape': \(\), /);
    }
    assert.deepEqual(await shapeIn("x.csv"), [1]);
    assert.deepEqual(await shapeIn("y.npy", "shard=1/2"), [1]);
    assert.deepEqual(await shapeIn("y.npy", "num_batches=2"), [2]);
    const { data } = await generate({ _target_: "tensor.RandNormal" }, { size: [] });
    assert.deepEqual([data.shape, data.data], [[], (await read(`${folder}/x.npy`)).data.data]);
  }));

Deno.test("a manifest run to another extension writes that format", () =>
  inFolder(async (folder) => {
    const textOf = async (file: string, name: string) =>
      Deno.readTextFileSync((await run(file, [`output=${folder}/${name}`, "seq_len=2"]))[0]);
    await textOf(SINE, "x.parquet");
    const manifest = `${folder}/x.parquet.manifest.json`;
    assert.equal(await textOf(manifest, "y.csv"), await textOf(SINE, "z.csv"));
    assert.match(await textOf(manifest, "y.bin"), /^PAR1/);
  }));

Deno.test("a file that replaced its own input is verified by its hash", () =>
  inFolder(async (folder) => {
    const [path] = await run(SINE, [`output=${folder}/x.npy`]);
    const steps = "transforms: [{_target_: cumsum_along_seq}]";
    await run(configIn(folder, `{_target_: Load, path: ${path}, output: ${path}, ${steps}}`));
    assert.match((await verifyFile(path)).remark!, /SHA-256 alone/);
    Deno.writeFileSync(path, new Uint8Array(1), { append: true });
    assert.match((await verifyFile(path)).fault!, /SHA-256 is not/);
  }));

Deno.test("until and callbacks say what they lack", async () => {
  const refusal = (override: string) => run(SINE, ["output=/dev/null", override]);
  await assert.rejects(refusal("until={}"), /until: expected \{count: BATCHES\}/);
  await assert.rejects(refusal("callbacks=[{_target_: LogState}]"), /\{event: NAME, handler/);
});
