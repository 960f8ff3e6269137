import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { test } from "node:test";
import { batches, DatagenError, generate } from "datagen";

const SINE = "conf/sine.yaml";
const formula = (fields) => ({ _target_: "datagen.Formula", seq_len: 3, fields });

/** The elements of the npy file that the command writes. */
function fromCommand(...overrides) {
  const args = ["run", SINE, "output=-", ...overrides];
  const bytes = execFileSync("node_modules/.bin/datagen", args, { maxBuffer: 1e8 });
  return bytes.subarray(10 + bytes.readUInt16LE(8));
}

const children = () => readFileSync(`/proc/self/task/${process.pid}/children`, "utf8");

test("generate gives the command's values", async () => {
  const { data } = await generate(SINE, { batch_size: 5000, seed: 2n ** 63n + 1n });
  assert.deepEqual([data.dtype, data.shape], ["float32", [5000, 256, 1]]);
  const expected = fromCommand("batch_size=5000", "seed=9223372036854775809");
  assert.ok(Buffer.from(data.data.buffer).equals(expected));
});

test("batches resume, take turns among ranks, and end their process at a break", async () => {
  const size = 3 * 256 * 4;
  const expected = fromCommand("batch_size=3", "num_batches=10");
  const wanted = [3, 5, 7, 9];
  const source = batches(SINE, { batch_size: 3, start_batch: 2, rank: 1, world_size: 2 });
  for await (const { data } of source) {
    const at = wanted.shift() * size;
    assert.deepEqual(Buffer.from(data.data.buffer), expected.subarray(at, at + size));
    assert.notEqual(children(), "");
    if (wanted.length === 0) break;
  }
  assert.deepEqual([wanted, children()], [[], ""]);
});

test("kept batches outlast many turns of the ring, which is then closed", async () => {
  const descriptors = readdirSync("/dev/fd").length;
  const kept = [];
  for await (const { data } of batches(SINE, { batch_size: 77, num_batches: 200 })) {
    kept.push(new Uint8Array(data.data.buffer));
  }
  assert.ok(readdirSync("/dev/fd").length <= descriptors);
  assert.ok(Buffer.concat(kept).equals(fromCommand("batch_size=77", "num_batches=200")));
});

test("an object is a config, and each dtype has its array", async () => {
  const config = formula({ half: "t * -0.75", late: "t > 0" });
  const all = [];
  for await (const batch of batches(config, { dtype: "float16", num_batches: 2 })) all.push(batch);
  assert.equal(all.length, 2);
  assert.deepEqual(all[1].half.data, Float32Array.of(-0, -0.75, -1.5));
  assert.deepEqual([all[1].late.dtype, all[1].late.data], ["int64", BigInt64Array.of(0n, 1n, 1n)]);
});

test("faults and warnings are datagen's own", async () => {
  await assert.rejects(generate(SINE, { noise_sdt: 1 }), (error) => {
    assert.match(error.message, /did you mean noise_std/);
    return error instanceof DatagenError && error.exitCode === 2;
  });
  assert.throws(() => batches(SINE, { rank: 1 }), /world_size/);
  const warned = once(process, "warning");
  await generate(formula({ x: "log(t - 1)" }));
  assert.equal((await warned)[0].name, "DatagenWarning");
});

test("it can be required, and batches that are left unread let the program end", () => {
  assert.equal(createRequire(import.meta.url)("datagen").generate, generate);
  const code = `require("datagen").batches("${SINE}").next().then((x) => console.log(x.done))`;
  // The executable shares this stderr, so the call returns only once that has ended too.
  const { error, status, stdout } = spawnSync(process.execPath, ["-e", code], { timeout: 60_000 });
  assert.deepEqual([error, status, String(stdout)], [undefined, 0, "false\n"]);
});
