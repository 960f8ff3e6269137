import assert from "node:assert/strict";
import { chooseDevice, deviceFault } from "../../lib/engine/device.ts";
import { evaluate } from "../../lib/engine/evaluate.ts";
import { RunError } from "../../lib/errors.ts";
import { disagreements } from "../../lib/engine/diagnose.ts";

Deno.test("a device that isn't there is refused, and never replaced", () => {
  assert.equal(deviceFault("cpu"), undefined);
  assert.equal(chooseDevice("cpu"), "cpu");
  assert.throws(
    () => chooseDevice("cuda:999"),
    (error) => error instanceof RunError && /cuda:999 cannot[^]*device=cpu/.test(error.message),
  );
});

Deno.test("doctor's comparison passes rounding, and names a kernel that is wrong", () => {
  const skewed = (factor: number): typeof evaluate => (results) => {
    const tensors = evaluate(results);
    const sine = tensors[2].data as Float32Array;
    sine.set(sine.map((value) => value * factor));
    return tensors;
  };
  assert.deepEqual(disagreements("cpu", skewed(1 + 1e-6)), []);
  assert.deepEqual(disagreements("cpu", skewed(1.001)), ["sine"]);
});

Deno.test("loading the runtime turns telemetry off itself", async () => {
  // The variable is set here too, so that a broken switch uploads nothing: the call is watched.
  const runtime = import.meta.resolve("../../lib/engine/native/api.ts");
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
