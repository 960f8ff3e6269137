/** The stand-ins show placement, allocations, copies and errors. They show no values or times. */
import assert from "node:assert/strict";
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CUDA_WHEEL } from "../../cli/build/native.ts";
import { runTool } from "../../cli/build/tools.ts";
import { DTYPES } from "../../lib/tensor/dtype.ts";
import { KERNELS, OPSET } from "../generators/cuda.ts";
import { datagen, FOLDER, PYTHON, STAND_INS, without } from "./machine.ts";

const SMALL = "run conf/sine.yaml batch_size=64 seq_len=256";
/** 2^26 values. A shard of it is quick to make. */
const LARGE = "run conf/sine.yaml batch_size=64 seq_len=256 num_batches=4096";

async function succeed(line: string, env?: Record<string, string>) {
  const result = await datagen(line, env);
  assert.equal(result.code, 0, `${line}: ${result.stderr}`);
  return result;
}

function manifest(file: string) {
  return JSON.parse(readFileSync(join(FOLDER, `${file}.manifest.json`), "utf8"));
}

async function assertRefused(line: string, env: Record<string, string>, message: RegExp) {
  const { code, stderr } = await datagen(`${line} output=refused.npy`, env);
  assert.equal(code, 1);
  assert.match(stderr, message);
  assert.match(stderr, /or use device=cpu/);
  assert.doesNotMatch(stderr, /onnxruntime::|\.cc:/);
  assert.deepEqual(globSync("{.,}refused*", { cwd: FOLDER }), []);
}

Deno.test("the wheel that is tested is the one that a build fetches", () => {
  const pins = readFileSync(join(import.meta.dirname!, "requirements.txt"), "utf8");
  assert(pins.split("\n").includes(CUDA_WHEEL));
});

Deno.test("the stored table of kernels is the provider's", async () => {
  const script = join(import.meta.dirname!, "kernels.py");
  const env = { LD_LIBRARY_PATH: STAND_INS, ORT_DISABLE_TELEMETRY: "1" };
  const real = JSON.parse(await runTool(PYTHON, [script, String(OPSET)], { env }));
  const names: Record<string, string> = { float32: "float", float64: "double" };
  const ops = new Set([...KERNELS].map((kernel) => kernel.split(" ")[0]));
  const kernels = [...ops].flatMap((op) =>
    DTYPES.filter((dtype) => real[op].includes(`tensor(${names[dtype] ?? dtype})`))
      .map((dtype) => `${op} ${dtype}`)
  );
  assert.deepEqual([...KERNELS].sort(), kernels.sort());
});

Deno.test("a missing library is named, by a run and by doctor", async () => {
  for (const library of ["libcublas.so.13", "libcuda.so.1", "libcudnn.so.9"]) {
    const env = without(library);
    const message = new RegExp(`library ${library} was not found[^]*CUDA 13.*LD_LIBRARY_PATH`);
    await assertRefused(`${SMALL} device=cuda`, env, message);
    assert.match((await succeed("doctor", env)).stdout, message);
  }
});

Deno.test("a bad device number, no GPU and an old driver are plain sentences", async () => {
  await assertRefused(`${SMALL} device=cuda:2`, {}, /cuda:2 .* no GPU of that number\n.*doctor/);
  await assertRefused(`${SMALL} device=cuda`, { FAKE_CUDA_ERROR: "100" }, /finds no GPU/);
  await assertRefused(`${SMALL} device=cuda`, { FAKE_CUDA_ERROR: "35" }, /driver is too old/);
  await succeed(`${SMALL} device=cuda:1 output=second.npy`);
});

Deno.test("a full GPU is a plain sentence, at the start and in the middle of a run", async () => {
  const message = /cuda:0 .* out of memory\n.*nvidia-smi/;
  await assertRefused(`${SMALL} device=cuda`, { FAKE_CUDA_BYTES: "1000" }, message);
  const little = { FAKE_CUDA_BYTES: "8000000" };
  await succeed(`${SMALL} device=cuda output=fits.npy`, little);
  await assertRefused(`${LARGE} device=cuda`, little, message);
});

Deno.test("doctor lists each GPU, and sees that the stand-ins compute nothing", async () => {
  const { code, stdout } = await datagen("doctor");
  assert.equal(code, 1);
  assert.match(stdout, /^cuda:0 +differs.*long cumsum.*\ncuda:1 +differs.*\ndevice=auto/m);
});

Deno.test("auto does not load CUDA for a small job", async () => {
  const { calls } = await succeed(`${SMALL} output=small.npy`);
  assert.deepEqual(calls("load"), []);
  assert.equal(manifest("small.npy").device, "cpu");
});

Deno.test("auto takes CUDA for any shard of a large job, unless cuDNN is missing", async () => {
  const shard = `${LARGE} shard=3/4096 output=shard.npy`;
  assert((await succeed(shard)).calls("launch").length > 0);
  assert.equal(manifest("shard.npy").device, "cuda");
  await succeed(shard, without("libcudnn.so.9"));
  assert.equal(manifest("shard.npy").device, "cpu");
});

Deno.test("a tile is no larger than its job, and the same in a shard", async () => {
  for (const shard of ["0/1", "5/8"]) {
    const { calls } = await succeed(`${SMALL} device=cuda shard=${shard} output=tile.npy`);
    assert.equal(Math.max(...calls("download")), 64 * 256 * 4);
  }
});

Deno.test("more threads hold no more of the GPU, and write the same file", async () => {
  const job = "run conf/sine.yaml batch_size=64 seq_len=256 num_batches=256 device=cuda";
  const one = await succeed(`${job} threads=1 output=one.csv`);
  const four = await succeed(`${job} threads=4 output=four.csv`);
  // The sizes of the arena's first blocks vary from run to run. A second session would double it.
  const [peakOfOne, peakOfFour] = [one, four].map(({ calls }) => Math.max(...calls("held")));
  assert(peakOfFour < 1.5 * peakOfOne, `${peakOfFour} bytes against ${peakOfOne}`);
  assert.deepEqual(four.calls("download"), one.calls("download"));
  assert.equal(manifest("four.csv").sha256, manifest("one.csv").sha256);
});

Deno.test("the bundled configs run on the provider", async () => {
  for (const name of ["sine", "periodic", "pretraining_mix", "retail_demand", "series"]) {
    const { calls } = await succeed(`run conf/${name}.yaml device=cuda output=${name}.npz`);
    assert(calls("launch").length > 1, name);
  }
  // Moons follow from their draws alone, so the provider may have nothing left to compute.
  await succeed("run conf/moons.yaml device=cuda output=moons.npz");
});
