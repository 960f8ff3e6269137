/** Counter-based random bits. Every release keeps their definition: docs/reference/randomness.md. */
import type { Counter, Source } from "../graph/node.ts";
import { threefry } from "./threefry.ts";
import { ARGUMENT_BYTES, type Fill, loadFill, type RowRun } from "./wasm/blocks.ts";

export { threefry };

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
/** The first address that is free for bits and draws. */
export const SCRATCH_START: number = ARGUMENT_BYTES;

/** The room for a result of `bytes`. Whole vectors are stored, so it needs some after its end. */
export function withSlack(bytes: number): number {
  return Math.ceil(bytes / 64) * 64 + 256;
}

/** The memory in which this thread makes all its bits and draws. */
class Scratch {
  readonly memory: WebAssembly.Memory = new WebAssembly.Memory({ initial: 1 });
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
/** It is built when bits are first asked for. */
let fill: Fill | undefined;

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

/** The longest run of at most `most` rows that starts at `row`. */
function runFrom(row: number, most: number, counter: Counter): RowRun {
  const { every } = counter;
  const cycle = Math.trunc(counter.cycle);
  const count = Math.floor(row / every);
  const first = cycle ? count % cycle : count;
  if (cycle === 1) return { first, rises: false, rows: most };
  if (every > 1) return { first, rises: false, rows: Math.min(most, every - row % every) };
  const untilCarry = 2 ** 32 - first % 2 ** 32;
  const untilWrap = cycle ? cycle - first : Infinity;
  return { first, rises: true, rows: Math.min(most, untilCarry, untilWrap) };
}

/** Copies the row of `size` bytes `at` an address until there are `rows` of it. */
function repeatRow(at: number, size: number, rows: number): void {
  const bytes = new Uint8Array(scratch.memory.buffer, at, size * rows);
  for (let done = size; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done);
}

function firstCounted({ source: { counter }, rows }: BitsRequest, firstRow: number): number {
  return counter.formerRows ? Math.trunc(firstRow / counter.formerRows * rows) : firstRow;
}

/** Writes the bits for rows from `firstRow` on, `at` an address of the scratch memory. */
export function writeBits(at: number, request: BitsRequest, firstRow: number): void {
  const { source: { key, counter, width }, rows, count } = request;
  const first = firstCounted(request, firstRow);
  fill ??= loadFill(scratch.memory);
  for (let done = 0; done < rows && count > 0;) {
    const run = runFrom(first + done, rows - done, counter);
    const start = at + 4 * count * done;
    fill(start, key, run.rises ? run : { ...run, rows: 1 }, count, width);
    if (!run.rises) repeatRow(start, 4 * count, run.rows);
    done += run.rows;
  }
}

/** As `writeBits`, for only the `wanted` ones of equal runs. Each is whole blocks of one row. */
export function writeRuns(
  at: number,
  request: BitsRequest,
  firstRow: number,
  wanted: Int32Array,
): void {
  const { source: { key, counter, width }, rows, count } = request;
  const length = rows * count / wanted.length;
  const first = firstCounted(request, firstRow);
  fill ??= loadFill(scratch.memory);
  for (const [i, isWanted] of wanted.entries()) {
    if (!isWanted) continue;
    const start = i * length;
    const row = runFrom(first + Math.floor(start / count), 1, counter);
    fill(at + 4 * start, key, row, length, width, start % count / 4);
  }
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
    return new Int32Array(scratch.memory.buffer, offsets[i], request.rows * request.count);
  });
}
