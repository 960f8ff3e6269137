import assert from "node:assert/strict";
import { join } from "node:path";
import { fromBinary } from "@bufbuild/protobuf";
import { ModelProtoSchema } from "onnx-buf";
import { Session } from "../../lib/engine/session.ts";
import type { ModelInput } from "../../lib/graph/lower.ts";
import { assertClose } from "../generators/configs.ts";
import { numbers, rowsOf } from "../support.ts";
import { datagen, filesIn, inFolder } from "./support.ts";

const CONFIG = {
  batch_size: 3,
  seq_len: 20,
  generator: { _target_: "datagen.MissingValues", generator: { _target_: "datagen.RedNoise" } },
};

function exporting(folder: string, config: object, ...args: string[]) {
  Deno.writeTextFileSync(join(folder, "c.yaml"), JSON.stringify(config));
  return datagen(folder, "export", "c.yaml", ...args);
}

Deno.test("export writes a model whose metadata is enough to make a later batch", () =>
  inFolder(async (folder) => {
    const { code, stdout } = await exporting(folder, CONFIG, "seed=7", "-o", "models/m.onnx");
    assert.deepEqual([code, stdout], [0, "models/m.onnx\n"]);
    const bytes = Deno.readFileSync(join(folder, "models/m.onnx"));
    const { graph, metadataProps } = fromBinary(ModelProtoSchema, bytes);
    const metadata = Object.fromEntries(metadataProps.map(({ key, value }) => [key, value]));
    assert.deepEqual([metadata["datagen.seed"], metadata["datagen.batch_size"]], ["7", "3"]);
    assert.deepEqual(graph!.output.map(({ name }) => name), ["data", "data.mask"]);

    const inputs: ModelInput[] = [];
    for (const stream of JSON.parse(metadata["datagen.streams"])) {
      const { name, shape, key, width, path: label, every, cycle } = stream;
      const source = { kind: "bits", label, key, width, counter: { every, cycle } } as const;
      inputs.push({ name, shape, dtype: "int32", source });
    }
    const output = {
      name: "data",
      mask: "data.mask",
      dtype: "float32",
      shape: [3, 20, 1],
    } as const;
    const session = Session.open({ bytes, inputs, outputs: [output] });
    const [made] = session.run(undefined, 6);
    session.close();
    const { data } = await rowsOf({ ...CONFIG, seed: 7, num_batches: 3 }, 6);
    assertClose(numbers(made), numbers(data));
    assert.deepEqual([...made.mask!], [...data.mask!]);

    const piped = await exporting(folder, CONFIG, "seed=7", "-o", "-");
    assert.deepEqual(piped.bytes, bytes);
    assert.deepEqual(filesIn(folder), ["c.yaml", "models/m.onnx"]);
  }));

Deno.test("export refuses what it cannot write, and leaves no file", () =>
  inFolder(async (folder) => {
    const generators = { bits_0: CONFIG.generator };
    const cases: [object, string[], RegExp][] = [
      [{}, [], /--output/],
      [{ seq_len: null }, ["-o", "m.onnx"], /seq_len: is required/],
      [
        { generator: { _target_: "SequenceTimeSeries", generators } },
        ["-o", "m.onnx"],
        /c\.yaml:1:\d+: generator: has a field "bits_0"/,
      ],
      [{ generator: { _target_: "datagen.Load", path: "x.npy" } }, ["-o", "m.onnx"], /no graph/],
    ];
    for (const [change, args, message] of cases) {
      const { code, stderr } = await exporting(folder, { ...CONFIG, ...change }, ...args);
      assert.equal(code, 2, stderr);
      assert.match(stderr, message);
    }
    assert.deepEqual(filesIn(folder), ["c.yaml"]);
  }));
