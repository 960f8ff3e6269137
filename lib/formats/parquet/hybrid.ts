/** Parquet's mix of run-length and bit-packed encoding, for levels and dictionary indices. */
import { pack, varint } from "../bytes.ts";
import type { Scratch } from "../format.ts";

/** A shorter run is bit-packed: it would save less than its header and the next one cost. */
const SHORTEST_RUN = 24;

export function bitWidth(most: number): number {
  return 32 - Math.clz32(most);
}

/** `value`, `count` times. */
export function run(value: number, count: number, width: number): Uint8Array {
  const bytes = pack([4, value]).subarray(0, Math.ceil(width / 8));
  return Uint8Array.of(...varint(2 * count), ...bytes);
}

/** The `count` numbers of `width` bits, at most 24, that `valueAt` gives. */
export function hybrid(
  count: number,
  width: number,
  valueAt: (i: number) => number,
  scratch: Scratch,
): Uint8Array {
  const out = scratch.take(Math.ceil(count / 8) * (width + 1) + 16);
  let length = 0;
  let pending = 0;

  function put(bytes: ArrayLike<number>): void {
    out.set(bytes, length);
    length += bytes.length;
  }

  function packUpTo(end: number): void {
    const groups = Math.ceil((end - pending) / 8);
    if (groups <= 0) return;
    put(varint(2 * groups + 1));
    let bits = 0;
    let held = 0;
    for (let i = pending; i < pending + 8 * groups; i++) {
      if (i < end) bits |= valueAt(i) << held;
      held += width;
      while (held >= 8) {
        out[length] = bits;
        length += 1;
        bits >>>= 8;
        held -= 8;
      }
    }
  }

  // Packed values come in eights, so a run can only start a multiple of eight after the last.
  for (let at = 0; at < count;) {
    const value = valueAt(at);
    let end = at + 1;
    while (end < count && valueAt(end) === value) end++;
    if (end - at < SHORTEST_RUN) at += 8;
    else {
      packUpTo(at);
      put(run(value, end - at, width));
      at = end;
      pending = end;
    }
  }
  packUpTo(count);
  return out.subarray(0, length);
}
