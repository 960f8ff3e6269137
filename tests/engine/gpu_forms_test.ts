/** What a GPU run does differently, run on the CPU, where values can be checked. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { setTimeout } from "node:timers/promises";
import { fromBinary } from "@bufbuild/protobuf";
import { ModelProtoSchema } from "onnx-buf";
import { Session } from "../../lib/engine/session.ts";
import { encode, feed } from "../../lib/graph/mod.ts";
import { readSettings } from "../../lib/plan/keys/settings.ts";
import { makePlan } from "../../lib/plan/plan.ts";
import { spawnWorker } from "../../lib/run/chunks.ts";
import { gpuChunks } from "../../lib/run/gpu_chunks.ts";
import { fromValues, sizeOf } from "../../lib/tensor/tensor.ts";
import { sequence } from "../generators/configs.ts";
import { missingOnCuda } from "../generators/cuda.ts";
import { numbers, registry, rowsOf, seeded } from "../support.ts";

Deno.test("a running sum in blocks has the values of a plain one", () => {
  const random = seeded(1);
  // The shape, the axis, and how many levels of blocks that takes.
  const cases = [[[3, 256], 1, 1], [[3, 257], 1, 2], [[2, 320, 5], 1, 2], [
    [20_001, 2],
    0,
    3,
  ]] as const;
  for (const [shape, axis, levels] of cases) {
    for (const dtype of ["float64", "int32"] as const) {
      const values = Array.from({ length: sizeOf(shape) }, () => Math.floor(random() * 99) - 40);
      const feeds = new Map([["x", fromValues(values, dtype, shape)]]);
      const sum = feed("x", { dtype, shape }).cumsum(axis);
      const [plain, blocked] = [false, true].map((gpu) => Session.open(encode([sum], { gpu })));
      assert.deepEqual(numbers(blocked.run(feeds)[0]), numbers(plain.run(feeds)[0]));
      const { node } = fromBinary(ModelProtoSchema, blocked.model.bytes).graph!;
      assert.equal(node.filter(({ opType }) => opType === "CumSum").length, levels);
      assert.deepEqual(missingOnCuda(blocked.model), []);
      plain.close();
      blocked.close();
    }
  }
});

Deno.test("workers encode the rows of one session, and no chunk is overwritten", async () => {
  const config: Record<string, unknown> = {
    generator: sequence("RandNormal", {}),
    batch_size: 1000,
    seq_len: 4,
  };
  const { rows, files } = await makePlan(readSettings(registry, (key) => config[key]), "cpu", "x");
  const setup = { specs: [files[0].spec], statistics: false, program: rows.program! };
  let replies = 0;
  const spawn = () => {
    const worker = spawnWorker();
    worker.addEventListener("message", ({ data }) => replies += data.result ? 1 : 0);
    return worker;
  };
  // The ranges go round until workers have taken part.
  function* ranges() {
    for (let i = 0; replies < 20; i++) yield { firstRow: i % 100 * 10, rows: 10 };
  }
  const [{ data }] = Object.values(await rowsOf(config));
  const pool = { spawn, threads: 2, count: 1e6 };
  let row = 0;
  for await (const { encoded } of gpuChunks(ranges(), { ...setup, device: "cpu" }, pool)) {
    await setTimeout(1);
    const bytes = new Uint8Array(Buffer.concat(encoded[0].parts));
    assert.deepEqual(new Float32Array(bytes.buffer), data.subarray(row * 4, (row + 10) * 4));
    row = (row + 10) % 1000;
  }
});
