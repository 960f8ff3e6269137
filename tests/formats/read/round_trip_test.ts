import assert from "node:assert/strict";
import { concat } from "../../../lib/formats/bytes.ts";
import { type FormatName, loadFormat, type WriteSpec } from "../../../lib/formats/mod.ts";
import { openReader, recut } from "../../../lib/formats/read/mod.ts";
import { tableOf } from "../../../lib/formats/table/mod.ts";
import type { DType } from "../../../lib/tensor/dtype.ts";
import { fromValues, sizeOf, sliceRows, type Tensor } from "../../../lib/tensor/tensor.ts";
import { describe, readAll, withFile } from "./support.ts";

function ramp(dtype: DType, shape: number[], masked = false): Tensor {
  const values = Array.from({ length: sizeOf(shape) }, (_, i) => i * 7 % 101 / 3);
  const mask = masked ? Uint8Array.from(values, (_, i) => Number(i % 4 === 1)) : undefined;
  return { ...fromValues(values, dtype, shape), mask };
}

async function written(format: FormatName, tensors: Record<string, Tensor>, more = {}) {
  const all = Object.values(tensors);
  const rows = all[0].shape[0];
  const parts: Uint8Array[] = [];
  const fields = Object.entries(tensors).map(([name, { dtype, shape, mask }]) => (
    { name, dtype, shape: shape.slice(1), masked: mask !== undefined }
  ));
  const spec: WriteSpec = {
    ...{ format, fields, rows, timed: true, piped: true, layout: "long", columns: [] },
    ...more,
  };
  const { check, encoder, writer } = await loadFormat(format);
  check(spec);
  const encode = await encoder(spec);
  const output = await writer(spec, {
    write: (bytes) => Promise.resolve(void parts.push(new Uint8Array(bytes))),
  });
  for (let firstRow = 0; firstRow < rows; firstRow += 2000) {
    const stop = Math.min(rows, firstRow + 2000);
    const tensors = all.map((tensor) => sliceRows(tensor, firstRow, stop));
    const chunk = { firstRow, rows: stop - firstRow, tensors };
    await output.write(encode(chunk, { take: (length) => new Uint8Array(length) }));
  }
  await output.finish();
  return { spec, bytes: concat(parts) };
}

const described = (tensors: Record<string, Tensor>) =>
  Object.entries(tensors).map(([name, tensor]) => [name, describe(tensor)]);

const SERIES = {
  label: ramp("int64", [5]),
  value: ramp("float32", [5, 4, 3]),
  '=a,"b"': ramp("float64", [5, 4, 1]),
  half: ramp("float16", [5, 4]),
  count: ramp("uint8", [5, 4, 2, 2], true),
  flag: ramp("bool", [5, 4, 1]),
};

Deno.test("every table gives back the tensors that were written to it", async (t) => {
  const variants = [
    {},
    { layout: "series" },
    { timed: false },
    {
      index: { calendar: { kind: "range" }, timelines: [], columns: [] },
      columns: [["series", "unique_id"], ["step", null]],
    },
  ];
  for (const format of ["parquet", "arrow", "csv", "jsonl"] as const) {
    for (const more of variants) {
      await t.step(`${format} ${JSON.stringify(more)}`, async () => {
        const { spec, bytes } = await written(format, SERIES, more);
        const options = ["csv", "jsonl"].includes(format) ? tableOf(spec) : {};
        const file = await withFile("table", bytes, (path) => readAll(path, options));
        assert.deepEqual(described(file.tensors), described(SERIES));
        assert.deepEqual(
          [file.format, file.rows, file.timed, file.fields],
          [format, 5, spec.timed, spec.fields],
        );
      });
    }
  }
});

Deno.test("npz gives back its arrays and the masks beside them", async () => {
  for (const compression of ["none", "deflate"]) {
    const { bytes } = await written("npz", SERIES, { compression });
    const { tensors } = await withFile("x.npz", bytes, readAll);
    assert.deepEqual(described(tensors), described(SERIES));
  }
});

Deno.test("text folds back into series without metadata", async () => {
  const value = ramp("float64", [5, 4, 3]);
  for (const format of ["csv", "jsonl"] as const) {
    const { tensors } = await withFile("x", (await written(format, { value })).bytes, readAll);
    assert.deepEqual(described(tensors), described({ value }));
  }
});

Deno.test("an Arrow stream of ours that stops between two batches has lost rows", async () => {
  const { bytes } = await written("arrow", SERIES);
  await assert.rejects(withFile("x", bytes.subarray(0, -8), readAll), /truncated/);
});

Deno.test("chunks are bounded, and recut gives exact counts", async () => {
  const data = ramp("float64", [5000, 50, 2]);
  for (const format of ["npy", "npz", "parquet", "arrow"] as const) {
    await withFile("x", (await written(format, { data })).bytes, async (path) => {
      const file = await openReader(path);
      const sizes = await Array.fromAsync(file.chunks(), (c) => c.tensors[0].data.byteLength);
      assert.ok(Math.max(...sizes) <= 1 << 20);
      const chunks = await Array.fromAsync(recut(file, 2048));
      file.close();
      assert.deepEqual(chunks.map((c) => [c.firstRow, c.rows]), [[0, 2048], [2048, 2048], [
        4096,
        904,
      ]]);
      assert.equal(describe(chunks[1].tensors[0]), describe(sliceRows(data, 2048, 4096)));
    });
  }
});
