import assert from "node:assert/strict";
import { join } from "node:path";
import { zipSync } from "fflate";
import { InputError } from "../../../lib/errors.ts";
import { concat } from "../../../lib/formats/bytes.ts";
import { npyHeader } from "../../../lib/formats/npy.ts";
import { decompress, lz4 } from "../../../lib/formats/read/codecs.ts";
import { readValues } from "../../../lib/formats/read/parquet/encodings.ts";
import { dataView } from "../../../lib/formats/read/stream.ts";
import { FIXTURES, readAll, throughPipe, withFile } from "./support.ts";

const fixture = (name: string) => Deno.readFileSync(join(FIXTURES, name));

function refuses(path: string, reason: RegExp) {
  return assert.rejects(readAll(path), (error: Error) => {
    assert.ok(error instanceof InputError && error.message.startsWith(path), error.stack);
    assert.match(error.message, reason);
    return true;
  });
}

const refusesBytes = (bytes: Uint8Array | string, reason: RegExp, name = "file") =>
  withFile(name, bytes, (path) => refuses(path, reason));

/** An npz of one entry, whose record in the directory has been through `edit`. */
function forged(content: Uint8Array, edit: (record: DataView) => void) {
  const zip = zipSync({ "x.npy": content });
  const offset = dataView(zip).getUint32(zip.length - 6, true);
  edit(dataView(zip.subarray(offset)));
  return zip;
}

Deno.test("pickles are refused", async () => {
  for (const name of ["objects.npy", "objects.npz", "pickle.npy"]) {
    await refuses(join(FIXTURES, name), /: it (is|holds).* pickle/);
  }
});

Deno.test("what is no data file is named for what it is", async () => {
  await refuses(join(FIXTURES, "absent.npy"), /no such file/);
  await refuses(FIXTURES, /folder/);
  await refusesBytes("", /empty/);
  await refusesBytes("a,b\n", /doesn't start as parquet/, "x.parquet");
  await refusesBytes(Uint8Array.of(0x1f, 0x8b, 8), /gzip/);
  await refusesBytes(new Uint8Array(9), /not npy, npz/);
  await refuses(join(FIXTURES, "uneven.npz"), /vector \(3,\), matrix \(2, 2\), scalar \(\)/);
});

Deno.test("a header that claims more than there is allocates nothing", async () => {
  const before = Deno.memoryUsage().rss;
  const claim = (rows: number, shape: number[]) =>
    concat([npyHeader("float64", [rows, ...shape]), new Uint8Array(64)]);
  const piped = (bytes: Uint8Array, reason: RegExp) =>
    withFile("x", bytes, (path) => throughPipe(path, (pipe) => refuses(pipe, reason)));
  await refusesBytes(claim(1e12, [8]), /truncated.*takes 64000000000000 bytes, but has 64/);
  await refusesBytes(claim(1e12, [1e12]), /impossible shape/);
  await refusesBytes(claim(1, [2]), /damaged.*takes 16 bytes, but has 64/);
  await piped(claim(1e12, [8]), /truncated/);
  await piped(claim(2, [1e8]), /truncated/);
  await piped(claim(2, [1e11]), /may take 1 GiB/);
  await refusesBytes(zipSync({ "x.npy": claim(1e12, [8]) }), /truncated/);
  await refusesBytes(
    forged(claim(5e8, []), (record) => record.setUint32(24, 4e9 + 128, true)),
    /claims to hold 4000000128 bytes/,
  );
  const parquet = fixture("long.parquet");
  dataView(parquet).setUint32(parquet.length - 8, 4e9, true);
  await refusesBytes(parquet, /footer claims/);
  assert.ok(Deno.memoryUsage().rss - before < 100e6);
});

Deno.test("a zip that inflates beyond its listing, or to other bytes, is refused", async () => {
  const header = npyHeader("uint8", [8]);
  const bomb = concat([header, new Uint8Array(1 << 22)]);
  await refusesBytes(
    forged(bomb, (record) => record.setUint32(24, header.length + 8, true)),
    /inflates beyond/,
  );
  const honest = bomb.subarray(0, header.length + 8);
  await refusesBytes(forged(honest, (record) => record.setUint32(16, 1)), /checksum/);
  const twice = zipSync({ "x.npy": honest, "y.npy": honest });
  dataView(twice).setUint32(twice.length - 22 - "y.npy".length - 4, 0);
  await refusesBytes(twice, /overlap/);
});

Deno.test("a compressed block that holds less than it claims is refused", () => {
  const twoLiterals = Uint8Array.of(2 << 4, 7, 8);
  assert.deepEqual(decompress(lz4, twoLiterals, 2), Uint8Array.of(7, 8));
  assert.throws(() => decompress(lz4, twoLiterals, 3), /damaged.*holds 2 bytes, but claims 3/);
});

Deno.test("a Parquet page that points past its dictionary is refused", () => {
  // Indices of two bits, in one run of three.
  const read = (index: number) =>
    readValues("RLE_DICTIONARY", "int32", Uint8Array.of(2, 3 << 1, index), 3, Int32Array.of(7, 8));
  assert.deepEqual(read(1), Int32Array.of(8, 8, 8));
  assert.throws(() => read(2), /damaged.*outside its dictionary/);
});

const BINARY = ["fortran.npy", "compressed.npz", "stored.npz", "zstd_v2.parquet", "zstd.arrow"];

Deno.test("a file that is cut anywhere is refused as truncated", async () => {
  for (const name of BINARY) {
    const bytes = fixture(name);
    for (const length of [8, 9, 60, 200, bytes.length >> 1, bytes.length - 9, bytes.length - 1]) {
      await refusesBytes(bytes.subarray(0, length), /truncated/);
    }
  }
});

Deno.test("a damaged byte gives values or an InputError, never a crash", async () => {
  let state = 1;
  let refused = 0;
  const random = (below: number) => (state = state * 48271 % 2147483647) % below;
  const trials = 20;
  for (
    const name of [...BINARY, "encodings.parquet", "lz4.parquet", "lz4.feather", "table.jsonl"]
  ) {
    for (let trial = 0; trial < trials; trial++) {
      const bytes = fixture(name);
      bytes[random(bytes.length)] = [0, 0x7f, 0xff, random(256)][trial % 4];
      await withFile(name, bytes, readAll).catch((error) => {
        assert.ok(error instanceof InputError, error.stack);
        refused++;
      });
    }
  }
  assert.ok(refused > trials);
});
