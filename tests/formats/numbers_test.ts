import assert from "node:assert/strict";
import { fromValues, type Tensor } from "../../lib/tensor/tensor.ts";
import { PLAIN } from "./plain_numbers.ts";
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

async function assertPlain(dtype: keyof typeof PLAIN, values: ArrayLike<number>) {
  const tensor = fromValues(values, dtype);
  const expected = Array.from(tensor.data as Float64Array, PLAIN[dtype]);
  const found = await spelt(tensor);
  assert.equal(found.length, expected.length);
  for (const [i, number] of found.entries()) assert.equal(number, expected[i]);
}

const range = (start: number, end: number) =>
  Array.from({ length: end - start }, (_, i) => start + i);

/** Every power of two and of ten, short decimals, halves that tie, and large whole numbers. */
const EDGES = [
  ...range(-1074, 1024).map((power) => 2 ** power),
  ...range(-324, 309).flatMap((power) => [1, 5, 9.5].map((head) => Number(`${head}e${power}`))),
  ...range(0, 2000).flatMap((i) => [i / 1000, 1 + i / 2048, 2 ** 21 + i / 4, 2 ** 25 + 4 * i]),
  ...range(0, 200).flatMap((i) => [2 ** 50 + i / 4, 2 ** 54 + 4 * i, i * 5e-324, i * 2 ** -149]),
  Number.MAX_VALUE,
];

Deno.test("every float16 is spelt as in release 1", async () => {
  await assertPlain("float16", new Float16Array(Uint16Array.from(range(0, 0x8400)).buffer));
});

Deno.test("float32s are spelt as in release 1, at the edges too", async () => {
  const edges = [...new Set(new Uint32Array(Float32Array.from(EDGES).buffer))];
  const around = Uint32Array.from(edges.flatMap((bits) => [bits - 1, bits, bits + 1]));
  await assertPlain("float32", new Float32Array(around.buffer));
  await assertPlain("float32", new Float32Array(words(10000, 2).buffer));
  await assertPlain("float32", [...words(10000, 3)].map((n, i) => -n / 10 ** (i % 12 + 3)));
});

Deno.test("float64s are spelt as in release 1, at the edges too", async () => {
  const edges = [...new BigUint64Array(Float64Array.from(EDGES).buffer)];
  const around = BigUint64Array.from(edges.flatMap((bits) => [bits - 1n, bits, bits + 1n]));
  await assertPlain("float64", new Float64Array(around.buffer));
  await assertPlain("float64", new Float64Array(words(40000, 2).buffer));
  await assertPlain("float64", [...words(10000, 3)].map((n, i) => -n / 7 ** (i % 30 - 10)));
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
  const tens = range(0, 20).map((power) => 10n ** BigInt(power));
  const unsigned = [...tens, ...tens.map((ten) => ten - 1n), 2n ** 64n - 1n];
  assert.deepEqual(await spelt(fromValues(unsigned, "uint64")), unsigned.map(String));
  for (const bits of [8, 16, 32] as const) {
    const ends = [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1];
    const top = [2 ** bits - 1, 0];
    assert.deepEqual(await spelt(fromValues(ends, `int${bits}`)), ends.map(String));
    assert.deepEqual(await spelt(fromValues(top, `uint${bits}`)), top.map(String));
  }
});

Deno.test("JSON Lines stays valid JSON beyond the finite", async () => {
  const data = fromValues([NaN, Infinity, -Infinity], "float32", [1, 3]);
  const line = await text("jsonl", { data }, { layout: "series" });
  assert.deepEqual(JSON.parse(line).data, [null, Infinity, -Infinity]);
});
