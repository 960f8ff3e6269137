/** Counter-based random bits. Their definition is part of every release: see docs/randomness.md. */
import type { Source } from "../graph/node.ts";
import * as kernel from "./threefry.wasm";

/** Four 32-bit words. */
export type Key = readonly number[];

export type BitsSource = Extract<Source, { kind: "bits" }>;

/** `count` words for each of `rows` rows. */
export interface BitsRequest {
  readonly source: BitsSource;
  readonly rows: number;
  readonly count: number;
}

const PAGE = 65536;
/** The kernel stores whole vectors, so it needs room after each result. */
const SLACK = 256;
/** Single blocks go before this, so that they never disturb the results of `fillBits`. */
const START = 64;
const memory = kernel.memory as WebAssembly.Memory;

function reserve(bytes: number): void {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
}

/** One block of Threefry4x32-13. */
export function threefry([k0, k1, k2, k3]: Key, [c0, c1, c2, c3]: Key): Key {
  reserve(START);
  kernel.block(0, k0, k1, k2, k3, c0, c1, c2, c3);
  return [...new Uint32Array(memory.buffer, 0, 4)];
}

export function seedKey(seed: bigint): Key {
  const low = Number(seed & 0xffffffffn);
  const high = Number((seed >> 32n) & 0xffffffffn);
  return [low, high, 0, 0];
}

/** The key named `label` under `key`. */
export function splitKey(key: Key, label: string): Key {
  const text = new TextEncoder().encode(label);
  const bytes = new Uint8Array(Math.ceil((text.length + 1) / 12) * 12);
  bytes.set(text);
  // No UTF-8 text holds this byte, so no label is a prefix of another.
  bytes[text.length] = 0xff;
  const words = new Uint32Array(bytes.buffer);
  // Data blocks end in 0, so a key is never also data.
  for (let i = 0; i < words.length; i += 3) {
    const block = [...words.subarray(i, i + 3), 1];
    key = threefry(key, block);
  }
  return key;
}

/** The bits for rows from `firstRow` on, in memory that the next call reuses. */
export function fillBits(requests: readonly BitsRequest[], firstRow: number): Int32Array[] {
  let end = START;
  const offsets = requests.map(({ rows, count }) => {
    const offset = end;
    end += Math.ceil(rows * count / 16) * 64 + SLACK;
    return offset;
  });
  reserve(end);
  return requests.map(({ source: { key, counter, width }, rows, count }, i) => {
    const [k0, k1, k2, k3] = key;
    const { every, cycle, formerRows } = counter;
    const first = formerRows ? firstRow / formerRows * rows : firstRow;
    kernel.fill(offsets[i], k0, k1, k2, k3, first, rows, every, cycle, count, 32 - width);
    return new Int32Array(memory.buffer, offsets[i], rows * count);
  });
}
