import assert from "node:assert/strict";
import { crc32 } from "node:zlib";
import { unzipSync } from "fflate";
import npyjs from "npyjs";
import { formatOf, loadFormat, safeFileName } from "../../lib/formats/mod.ts";
import { entryName, fieldName } from "../../lib/formats/names.ts";
import { joinCrc } from "../../lib/formats/npz/crc.ts";
import { directory } from "../../lib/formats/npz/zip.ts";
import { bytesOf } from "../../lib/tensor/dtype.ts";
import { fromNested } from "../../lib/tensor/tensor.ts";
import { encoded, sample, specOf, words } from "./support.ts";

const parse = (bytes: Uint8Array) => new npyjs().load(bytes.slice().buffer);

Deno.test("extensions name formats", () => {
  const paths = ["a.npy", "b/A.NPZ", "a.parquet", "a.arrows", "a.csv", "a.ndjson", "a.txt", "npy"];
  assert.deepEqual(
    paths.map(formatOf),
    ["npy", "npz", "parquet", "arrow", "csv", "jsonl", undefined, undefined],
  );
});

Deno.test("npyjs reads npy, whatever the chunks", async () => {
  for (const dtype of ["float32", "float64", "int64", "int16", "uint8"] as const) {
    const data = sample(dtype, [11, 7, 2]);
    const bytes = await encoded("npy", { data });
    const read = await parse(bytes);
    assert.deepEqual([read.shape, read.data], [data.shape, data.data]);
    assert.deepEqual(await encoded("npy", { data }, { chunkRows: 3, piped: true }), bytes);
  }
});

Deno.test("an endless run leaves the bytes of a run of that length", async () => {
  const data = sample("float32", [1234, 3]);
  for (const format of ["npy", "npz", "parquet", "arrow", "csv", "jsonl"] as const) {
    const endless = await encoded(format, { data }, { rows: null });
    assert.deepEqual(endless, await encoded(format, { data }));
  }
});

Deno.test("npy and npz can be piped where the rows are only counted at the end", async () => {
  for (const data of [sample("float32", [5, 3]), sample("float32", [1200, 1000])]) {
    for (const format of ["npy", "npz"] as const) {
      const piped = await encoded(format, { data }, { rows: null, piped: true });
      assert.ok(Buffer.from(piped).equals(await encoded(format, { data }, { rows: null })));
    }
  }
});

Deno.test("npy and npz refuse what they can't write", async () => {
  const data = sample("float32", [2, 2]);
  const ints = sample("int64", [2, 2], true);
  for (const format of ["npy", "npz"] as const) {
    const endless = { rows: null, endless: true, piped: true };
    await assert.rejects(encoded(format, { data }, endless), /format=arrow/);
    await assert.rejects(encoded(format, { data }, { compression: "zstd" }), /: compression: /);
  }
  await assert.rejects(encoded("npy", { data }, { rows: 3, piped: true }), /promised 3/);
  await assert.rejects(encoded("npz", { data }, { rows: 1e6 }), /promised 1000000/);
  await assert.rejects(encoded("npy", { data, other: data }), /format=npz/);
  await assert.rejects(encoded("npy", { ints }), /masked values of the int64 field "ints"/);
  await assert.rejects(encoded("npz", { ints, ints_mask: data }), /"ints_mask"/);
});

Deno.test("masked floats become NaN, and other types store their mask", async () => {
  const floats = fromNested([[1.5, null]]);
  const ints = fromNested([[7n, null]]);
  ints.data[1] = 9n;
  const files = unzipSync(await encoded("npz", { floats, ints }));
  assert.deepEqual(Object.keys(files), ["floats.npy", "ints.npy", "ints_mask.npy"]);
  assert.deepEqual((await parse(files["floats.npy"])).data, Float32Array.of(1.5, NaN));
  assert.deepEqual((await parse(files["ints.npy"])).data, BigInt64Array.of(7n, 0n));
  assert.deepEqual([...files["ints_mask.npy"].subarray(-2)], [0, 1]);
  assert.equal(floats.data[1], 0);
});

Deno.test("a masked field's chunk that brings no mask has nothing masked", async () => {
  const ints = sample("int8", [2, 2]);
  const { fields } = specOf("npz", { ints: sample("int8", [2, 2], true) });
  const files = unzipSync(await encoded("npz", { ints }, { fields }));
  assert.deepEqual([...files["ints_mask.npy"].subarray(-4)], [0, 0, 0, 0]);
});

Deno.test("npz holds each field's npy, also when streamed and spooled to disk", async () => {
  for (const rows of [5, 3000]) {
    const a = sample("int8", [rows, 9]);
    const b = { dtype: "uint32", shape: [rows, 200], data: words(rows * 200) } as const;
    const { chunkRows } = await loadFormat("npz");
    assert.equal(chunkRows(specOf("npz", { a, b })) < rows, rows > 5);
    for (const compression of ["none", "deflate"]) {
      const files = unzipSync(await encoded("npz", { a, b }, { compression, piped: true }));
      assert.deepEqual(files["a.npy"], await encoded("npy", { a }));
      assert.deepEqual(files["b.npy"], await encoded("npy", { b }));
    }
  }
});

Deno.test("joined CRCs are the CRC of the whole", () => {
  const bytes = bytesOf(words(5000));
  for (const cut of [0, 1, 7777, bytes.length]) {
    const [first, second] = [bytes.subarray(0, cut), bytes.subarray(cut)];
    assert.equal(joinCrc(crc32(first), crc32(second), second.length), crc32(bytes));
  }
});

Deno.test("sizes and offsets past 4 GiB go into zip64 records", () => {
  const sums = { crc: 0, size: 6e9, packedSize: 5e9 };
  const entry = { name: "a", deflated: true, streamed: false, wide: true, offset: 7e9, sums };
  const view = new DataView(directory([entry], 12e9).buffer);
  const long = (at: number) => Number(view.getBigUint64(at, true));
  assert.deepEqual([20, 24, 42].map((at) => view.getInt32(at, true)), [-1, -1, -1]);
  assert.deepEqual([51, 59, 67].map(long), [6e9, 5e9, 7e9]);
  assert.equal(view.getUint32(75, true), 0x06064b50);
  assert.deepEqual([75 + 48, 75 + 56 + 8].map(long), [12e9, 12e9 + 75]);
});

/** An npz of one array that is said to take `size` bytes, of which none is written. */
async function hollowNpz(size: number, rows: number | null) {
  const parts: Uint8Array[] = [];
  const write = (bytes: Uint8Array) => Promise.resolve(void parts.push(bytes.slice()));
  const spec = specOf("npz", { a: sample("uint8", [1]) }, { rows });
  const writer = await (await loadFormat("npz")).writer(spec, { write });
  const note = [{ crc: 0, size, packedSize: size }];
  await writer.write({ rows: size, parts: [new Uint8Array()], note });
  await writer.finish();
  return Buffer.concat(parts);
}

Deno.test("npz takes zip64 for an array past 4 GiB, streamed or spooled, and not for a small one", async () => {
  for (const [size, wide] of [[1e9, false], [2 ** 32 - 128, true], [5e9, true]] as const) {
    for (const rows of [size, null]) {
      const zip = await hollowNpz(size, rows);
      const listing = zip.subarray(zip.indexOf("PK\x01\x02"));
      const versions = [zip.readUInt16LE(4), listing.readUInt16LE(6)];
      assert.deepEqual(versions, wide ? [45, 45] : [20, 20]);
      const withHeader = size + 128;
      assert.equal(listing.readUInt32LE(24), wide ? 0xffffffff : withHeader);
      if (wide) assert.equal(listing.readBigUInt64LE(46 + "a.npy".length + 4), BigInt(withHeader));
    }
  }
});

Deno.test("field names stay inside their folder, and apart", () => {
  const names = ["../x", "/x", "a/../../x", "..\\x", "C:x", "..%2Fx", "a\0", "a/b", 'a,"<=é', "5%"];
  for (const name of names) {
    assert.doesNotMatch(safeFileName(name), /[/\\:"<\0]/);
    assert.doesNotMatch(entryName(name), /\.\.\/|^\/|[\\:\0]/);
    assert.equal(fieldName(entryName(name)), name);
  }
  assert.equal(new Set(names.map(safeFileName)).size, names.length);
  assert.deepEqual(names.slice(-3).map(entryName), names.slice(-3));
  assert.equal(fieldName("a%20b"), "a%20b");
});
