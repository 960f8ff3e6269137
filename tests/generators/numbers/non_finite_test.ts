import assert from "node:assert/strict";
import { nonFiniteTallies } from "../../../lib/tensor/non_finite.ts";
import { fromValues } from "../../../lib/tensor/tensor.ts";
import { ARANGE, datagen, filled, sequence } from "../configs.ts";
import { warned } from "./warned.ts";

Deno.test("one NaN or infinity is found wherever it lies, unless it is masked", () => {
  const greatest = { float16: 65504, float32: 3.4e38, float64: Number.MAX_VALUE };
  for (const dtype of ["float16", "float32", "float64"] as const) {
    for (const place of [0, 1, 2, 3, 13, 4095, 8192, 9000]) {
      const tensor = fromValues(Array(9001).fill(-greatest[dtype]), dtype);
      const found = (mask?: Uint8Array) =>
        nonFiniteTallies([{ name: "y" }], [{ ...tensor, mask }]).map((
          x,
        ) => [x.count, x.reason.split(" ").at(-1)]);
      assert.deepEqual(found(), []);
      tensor.data[place] = NaN;
      assert.deepEqual(found(), [[1, "NaN"]]);
      tensor.data[place] = -Infinity;
      assert.deepEqual(found(), [[1, "infinite"]]);
      assert.deepEqual(found(new Uint8Array(9001).with(place, 1)), []);
    }
  }
});

Deno.test("rows in memory warn of NaN and of float16's overflow", async () => {
  const nan = sequence("Log", { generator: filled(-1) });
  assert.match(await warned(nan), /100 of the values of the field "data" are NaN/);
  assert.equal(await warned(datagen("MissingValues", { generator: nan, probability: 1 })), "");
  const large = sequence("MulScalar", { generator: ARANGE, value: 1000.5 });
  assert.match(await warned(large, { dtype: "float16" }), /34 of .* infinite[^]*ends at 65504/);
});

Deno.test("a pipe, a file and a folder of parts each warn once, with the whole count", async () => {
  const folder = await Deno.makeTempDir();
  const generator = sequence("Log", { generator: filled(-1) });
  const config = { generator, seq_len: 10, batch_size: 2, num_batches: 3 };
  await Deno.writeTextFile(`${folder}/nan.yaml`, JSON.stringify(config));
  const main = new URL("../../../cli/main.ts", import.meta.url).href;
  try {
    for (
      const keys of [
        "output=- format=csv",
        "output=a.npy manifest=false",
        "output=parts format=npy launcher.shards=3",
      ]
    ) {
      const args = ["run", "-A", main, "run", "nan.yaml", ...keys.split(" ")];
      const { stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: folder }).output();
      const text = new TextDecoder().decode(stderr);
      assert.deepEqual(text.match(/\d+(?= of the values .* NaN)/g), ["60"], text);
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});
