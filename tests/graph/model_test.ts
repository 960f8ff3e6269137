import assert from "node:assert/strict";
import { fromBinary } from "@bufbuild/protobuf";
import { ModelProtoSchema } from "onnx-buf";
import { encode, feed, iota } from "../../lib/graph/mod.ts";

const x = feed("x", { dtype: "float32", shape: [16, 8, 1] });

Deno.test("ONNX's own schema reads a model back", () => {
  const { bytes } = encode([x.add(2.5).moveAxis(0, 1)], {
    names: ["é"],
    metadata: () => ({ a: "b" }),
  });
  const { graph, opsetImport, metadataProps } = fromBinary(ModelProtoSchema, bytes);
  assert.deepEqual([opsetImport[0].version, metadataProps[0].key, metadataProps[0].value], [
    18n,
    "a",
    "b",
  ]);
  const { name, type } = graph!.output[0];
  assert(type?.value.case === "tensorType");
  assert.deepEqual([name, type.value.value.shape!.dim.map((dim) => dim.value.value)], ["é", [
    8n,
    16n,
    1n,
  ]]);
  assert.deepEqual(graph!.node.find(({ opType }) => opType === "Transpose")!.attribute[0].ints, [
    1n,
    0n,
  ]);
  const scalar = graph!.initializer.find(({ dataType }) => dataType === 1)!;
  assert.equal(new Float32Array(scalar.rawData.slice().buffer)[0], 2.5);
});

Deno.test("what is traced twice is computed once", () => {
  const { graph } = fromBinary(ModelProtoSchema, encode([x.sin().add(x.sin()), x.sin()]).bytes);
  assert.equal(graph!.node.filter(({ opType }) => opType === "Sin").length, 1);
});

Deno.test("a chain of ten thousand ops does not overflow the stack", () => {
  let chain = iota(4);
  for (let i = 0; i < 10_000; i++) chain = chain.neg();
  const whole = encode([chain], { stageSizes: { whole: Infinity, stage: Infinity } });
  assert.equal(fromBinary(ModelProtoSchema, whole.bytes).graph!.node.length, 10_002);
  assert.ok(fromBinary(ModelProtoSchema, encode([chain]).bytes).graph!.node.length < 100);
});
