/** What the examples of registry_test.ts leave out: masks, narrow dtypes and the eager API. */
import assert from "node:assert/strict";
import { mock } from "node:test";
import { Session } from "../../lib/engine/session.ts";
import { apply } from "../../lib/graph/build.ts";
import { encode, feed, scan } from "../../lib/graph/mod.ts";
import { run } from "../batch/cases.ts";
import { compiledOf } from "../support.ts";
import { datagen, fixed, given, rows, sequence, typedRow, UNIFORM } from "./configs.ts";
import { missingOnCuda } from "./cuda.ts";

Deno.test("an operator or a dtype that the table lacks is found, also in a body", () => {
  const x = feed("x", { dtype: "float32", shape: [4, 16] });
  const { outputs } = scan([], [x], (_, [step]) => ({
    state: [],
    outputs: [apply("Tan", [step], step), step.cast("int16").cumsum(0)],
  }));
  assert.deepEqual(missingOnCuda(encode(outputs)), ["Tan float32", "CumSum int16"]);
});

Deno.test("bools and masks are repeated with kernels that CUDA has", async () => {
  const repeated = (inner: object) => sequence("Periodic", { sequence: inner, period: fixed(3n) });
  const flags = repeated(given([true, false, false]));
  for (const generator of [flags, repeated(datagen("MissingValues", { generator: UNIFORM }))]) {
    assert.deepEqual(missingOnCuda(compiledOf({ generator, seq_len: 7 }).program.model), []);
  }
  assert.deepEqual(await rows(flags, 7), [[1, 0, 0, 1, 0, 0, 1]]);
});

Deno.test("narrow and unsigned integers wrap around, with kernels that CUDA has", async () => {
  const cases = {
    int8: [-56, -100],
    uint8: [200, 156],
    int16: [200, -100],
    uint32: [200, 2 ** 32 - 100],
  };
  for (const [dtype, [sum, negative]] of Object.entries(cases)) {
    const x = sequence("VanillaSequenceGenerator", { data: { values: [[100n]], dtype } });
    const twice = { generator: sequence("Add", { sequences: [x, x] }) };
    const chosen = sequence("MultinomialChoice", { sequences: [twice, twice] });
    for (
      const [generator, value] of [[chosen, sum], [
        sequence("Neg", { generator: x }),
        negative,
      ]] as const
    ) {
      assert.deepEqual(await typedRow(generator, 1), [dtype, [value]]);
      assert.deepEqual(missingOnCuda(compiledOf({ generator, seq_len: 1 }).program.model), []);
    }
  }
});

Deno.test("the documented calls of the eager API need only kernels that CUDA has", async () => {
  const text = await Deno.readTextFile(
    new URL("../batch/fixtures/examples.jsonl", import.meta.url),
  );
  const runs = mock.method(Session.prototype, "run");
  for (const line of text.trim().split("\n")) run(JSON.parse(line).run);
  runs.mock.restore();
  const models = new Set(runs.mock.calls.map((call) => (call.this as Session).model));
  assert(models.size > 100);
  assert.deepEqual([...new Set([...models].flatMap(missingOnCuda))], []);
});
