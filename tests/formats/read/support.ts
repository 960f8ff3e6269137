import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { spell } from "../../../lib/formats/read/meanings.ts";
import { openReader, openTable, type ReadOptions, recut } from "../../../lib/formats/read/mod.ts";
import { allocate, bytesOf, itemSize } from "../../../lib/tensor/dtype.ts";
import type { Tensor } from "../../../lib/tensor/tensor.ts";

export const FIXTURES = join(import.meta.dirname!, "fixtures");

/** A file's reader, closed, and the whole of each field. */
export async function readAll(path: string, options?: ReadOptions) {
  const file = await openReader(path, options);
  try {
    const [chunk] = await Array.fromAsync(recut(file, Infinity));
    const tensors = Object.fromEntries(file.fields.map(({ name, dtype, shape }, i) => [
      name,
      chunk?.tensors[i] ?? { dtype, shape: [0, ...shape], data: allocate(dtype, 0) },
    ]));
    return { ...file, tensors };
  } finally {
    file.close();
  }
}

/** Runs `use` on a temporary file that holds `content`. */
export async function withFile<T>(
  name: string,
  content: Uint8Array | string,
  use: (path: string) => Promise<T>,
) {
  const folder = Deno.makeTempDirSync();
  const path = join(folder, name);
  Deno.writeFileSync(
    path,
    typeof content === "string" ? new TextEncoder().encode(content) : content,
  );
  try {
    return await use(path);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** Runs `use` on a named pipe through which the file at `path` comes. */
export async function throughPipe<T>(path: string, use: (path: string) => Promise<T>) {
  const folder = Deno.makeTempDirSync();
  const pipe = join(folder, "pipe");
  new Deno.Command("mkfifo", { args: [pipe] }).outputSync();
  const feeder = new Deno.Command("sh", { args: ["-c", 'cat "$0" > "$1"', path, pipe] }).output();
  try {
    return await use(pipe);
  } finally {
    await feeder;
    Deno.removeSync(folder, { recursive: true });
  }
}

/** As make.py describes an array. */
export function describe({ dtype, shape, data, mask = new Uint8Array(data.length) }: Tensor) {
  const bytes = bytesOf(data).slice();
  const size = itemSize(dtype);
  mask.forEach((hidden, i) => hidden && bytes.fill(0, i * size, (i + 1) * size));
  const hash = createHash("sha256").update(bytes).update(mask).digest("hex");
  return `${dtype} [${shape.join(", ")}] ${hash.slice(0, 12)}`;
}

/** Checks each file that make.py has saved in `folder`, as a file and through a pipe. */
export async function checkFolder(t: Deno.TestContext, folder: string) {
  const all = JSON.parse(Deno.readTextFileSync(join(folder, "expected.json")));
  assert.ok(Object.keys(all).length > 20);
  for (const [name, expected] of Object.entries(all)) {
    await t.step(name, async () => {
      const path = join(folder, name);
      for (const file of [await readAll(path), await throughPipe(path, readAll)]) {
        const fields = Object.entries(file.tensors).map(([key, value]) => [key, describe(value)]);
        const skipped = file.skipped.map(({ name }) => name);
        assert.deepEqual({ fields: Object.fromEntries(fields), skipped }, expected);
      }
    });
  }
}

/** Each column of a table: its type, and its elements as text. `_` is null, and `~` absent. */
export async function columnsIn(path: string, options?: ReadOptions) {
  const table = await openTable(path, options);
  try {
    const batches = await Array.fromAsync(table.batches(table.columns));
    return Object.fromEntries(table.columns.map(({ name, dtype, meaning }, i) => {
      const cells = batches.flatMap((batch) => {
        const { data, mask } = batch[i];
        return [...data].map((value, j) => mask?.[j] ? " _~"[mask[j]] : spell(value, meaning));
      });
      return [name, `${meaning?.kind ?? dtype}: ${cells.join("|")}`];
    }));
  } finally {
    table.close();
  }
}
