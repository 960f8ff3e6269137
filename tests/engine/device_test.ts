import assert from "node:assert/strict";
import { chooseDevice, deviceFault } from "../../lib/engine/device.ts";
import { evaluate } from "../../lib/engine/evaluate.ts";
import { RunError } from "../../lib/errors.ts";
import { disagreements } from "../../lib/engine/diagnose.ts";

const [loads, fails] = [() => Promise.resolve(undefined), () => Promise.resolve("no library")];

Deno.test("auto takes CUDA only where it loads, and cuda never falls back", async () => {
  assert.equal(await chooseDevice("auto", loads), "cuda:0");
  assert.equal(await chooseDevice("cuda:2", loads), "cuda:2");
  assert.equal(await chooseDevice("cpu", loads), "cpu");
  assert.equal(await chooseDevice("auto", fails), "cpu");
  await assert.rejects(
    chooseDevice("cuda", fails),
    (error) =>
      error instanceof RunError &&
      /no library[^]*ONNXRUNTIME_NODE_INSTALL=cuda12/.test(error.message),
  );
});

Deno.test("the real probe passes the CPU, and fails a device that isn't there", async () => {
  assert.equal(await deviceFault("cpu"), undefined);
  assert.match((await deviceFault("cuda:999"))!, /cuda/i);
});

Deno.test("doctor's comparison passes rounding, and names a kernel that is wrong", async () => {
  const skewed = (factor: number): typeof evaluate => async (results) => {
    const tensors = await evaluate(results);
    const sine = tensors[2].data as Float32Array;
    sine.set(sine.map((value) => value * factor));
    return tensors;
  };
  assert.deepEqual(await disagreements("cpu", skewed(1 + 1e-6)), []);
  assert.deepEqual(await disagreements("cpu", skewed(1.001)), ["sine"]);
});

Deno.test("loading the runtime turns telemetry off itself", async () => {
  // The variable is set here too, so that a broken switch uploads nothing: the call is watched.
  const runtime = import.meta.resolve("../../lib/engine/runtime.ts");
  const script = `
    const set = [];
    const real = Deno.env.set;
    Deno.env.set = (name, value) => (set.push(name + "=" + value), real(name, value));
    await import(${JSON.stringify(runtime)});
    console.log(set.join(" "));`;
  const { stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", script],
    env: { ORT_DISABLE_TELEMETRY: "1" },
  }).output();
  assert.match(new TextDecoder().decode(stdout), /\bORT_DISABLE_TELEMETRY=1\b/);
});
