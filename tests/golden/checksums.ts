/** The bytes that `device=portable` gives for each golden entry, on any CPU. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { bytesOf } from "../../lib/tensor/dtype.ts";
import type { Tensor } from "../../lib/tensor/tensor.ts";
import { rowsFor } from "./golden.ts";

export const CHECKSUMS_FILE = join(import.meta.dirname!, "checksums.json");

export function checksums(): Record<string, string> {
  return JSON.parse(readFileSync(CHECKSUMS_FILE, "utf8"));
}

export function hashOf(parts: readonly Uint8Array[]) {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex").slice(0, 16);
}

export function hashOfTensors(tensors: readonly Tensor[]) {
  return hashOf(tensors.flatMap(({ data, mask }) => [bytesOf(data), mask ?? new Uint8Array()]));
}

export async function portableRows(config: string) {
  const rows = await rowsFor(config, { device: "portable" });
  return { rows, checksum: hashOfTensors(Object.values(rows)) };
}
