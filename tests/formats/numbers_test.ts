import assert from "node:assert/strict";
import { fromValues, type Tensor } from "../../lib/tensor/tensor.ts";
import { text, words } from "./support.ts";

async function spelt(data: Tensor) {
  return (await text("csv", { data }, { columns: [["series", null]] })).split("\n").slice(1, -1);
}

function digitsOf(number: string) {
  return number.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "").length;
}

async function assertShortest(data: Float16Array | Float32Array, round: (x: number) => number) {
  const dtype = data instanceof Float16Array ? "float16" : "float32";
  for (const [i, number] of (await spelt({ dtype, shape: [data.length], data })).entries()) {
    if (!Number.isFinite(data[i])) continue;
    assert.equal(round(Number(number)), data[i]);
    const fewer = digitsOf(number) - 1;
    if (fewer > 0) assert.notEqual(round(Number(data[i].toPrecision(fewer))), data[i], number);
  }
}

Deno.test("floats round-trip in the fewest digits", async () => {
  const bits = words(10000);
  await assertShortest(new Float32Array(bits.buffer), Math.fround);
  await assertShortest(Float32Array.from(bits, (n, i) => n / 10 ** (i % 11 + 3)), Math.fround);
  await assertShortest(new Float16Array(bits.buffer, 0, 5000), Math.f16round);
  const doubles = new Float64Array(bits.buffer).filter(Number.isFinite);
  assert.deepEqual((await spelt(fromValues(doubles, "float64"))).map(Number), [...doubles]);
});

Deno.test("a float always looks like one", async () => {
  const floats = "0.0 -0.0 1.0 -0.1 0.00025 100000.0 16777216.0 1e-5 1e+16 NaN".split(" ");
  for (const dtype of ["float32", "float64"] as const) {
    const values = [...floats.map(Number), Infinity, -Infinity];
    assert.deepEqual(await spelt(fromValues(values, dtype)), [...floats, "inf", "-inf"]);
  }
});

Deno.test("a float32 reads back whether it is rounded once or twice", async () => {
  const data = new Float32Array(Uint32Array.of(0x15ae43fd, 0x15ae43fe).buffer);
  assert.deepEqual(await spelt(fromValues(data, "float32")), ["7.0385307e-26", "7.0385313e-26"]);
});

Deno.test("integers keep every digit", async () => {
  const values = [0n, -1n, 10n, 2n ** 31n - 1n, -(2n ** 31n), 2n ** 63n - 1n, -(2n ** 63n)];
  assert.deepEqual(await spelt(fromValues(values, "int64")), values.map(String));
});

Deno.test("JSON Lines stays valid JSON beyond the finite", async () => {
  const data = fromValues([NaN, Infinity, -Infinity], "float32", [1, 3]);
  const line = await text("jsonl", { data }, { layout: "series" });
  assert.deepEqual(JSON.parse(line).data, [null, Infinity, -Infinity]);
});
