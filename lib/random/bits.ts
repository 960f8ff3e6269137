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
/** Single blocks go before this address, so that they never disturb a tile's draws. */
export const SCRATCH_START = 64;

/** The room for a result of `bytes`. Whole vectors are stored, so it needs some after its end. */
export function withSlack(bytes: number): number {
  return Math.ceil(bytes / 64) * 64 + 256;
}

/** The memory in which this thread makes all its bits and draws. */
class Scratch {
  readonly memory = kernel.memory as WebAssembly.Memory;
  #user?: object;

  /** Makes room up to `end`. Gives whether the memory still holds what `user` last left there. */
  take(end: number, user?: object): boolean {
    const isKept = user !== undefined && user === this.#user;
    this.#user = user;
    const missing = end - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
    return isKept;
  }
}

export const scratch: Scratch = new Scratch();
const { memory } = scratch;
scratch.take(SCRATCH_START);

/** One block of Threefry4x32-13. */
export function threefry([k0, k1, k2, k3]: Key, [c0, c1, c2, c3]: Key): Key {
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

/** Writes the bits for rows from `firstRow` on, `at` an address of the scratch memory. */
export function writeBits(at: number, request: BitsRequest, firstRow: number): void {
  const { source: { key: [k0, k1, k2, k3], counter, width }, rows, count } = request;
  const { every, cycle, formerRows } = counter;
  const first = formerRows ? firstRow / formerRows * rows : firstRow;
  kernel.fill(at, k0, k1, k2, k3, first, rows, every, cycle, count, 32 - width);
}

/** The bits for rows from `firstRow` on, in memory that the thread's next draws reuse. */
export function fillBits(requests: readonly BitsRequest[], firstRow: number): Int32Array[] {
  if (requests.length === 0) return [];
  let end = SCRATCH_START;
  const offsets = requests.map(({ rows, count }) => {
    const offset = end;
    end += withSlack(4 * rows * count);
    return offset;
  });
  scratch.take(end);
  return requests.map((request, i) => {
    writeBits(offsets[i], request, firstRow);
    return new Int32Array(memory.buffer, offsets[i], request.rows * request.count);
  });
}
