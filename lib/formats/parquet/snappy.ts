import { concat, lengthOf, pack, varint } from "../bytes.ts";
import type { Scratch } from "../format.ts";
import * as kernel from "./snappy.wasm";

const BLOCK = 1 << 16;
const LONGEST_STRIDE = 8 * BLOCK;
/** The tag of a literal whose length follows in four bytes. */
const LONG_LITERAL = 63 << 2;

/** A copy of 64 bytes takes three. */
export const SNAPPY_BEST_RATIO = 22;

/** `parts` as one Snappy stream. Stretches that don't shrink, such as noise, are not copied. */
export function snappy(parts: readonly Uint8Array[], scratch: Scratch): Uint8Array[] {
  const memory = new Uint8Array(kernel.memory.buffer);
  const output = kernel.output();
  const stream: Uint8Array[] = [Uint8Array.from(varint(lengthOf(parts)))];
  const putLiteral = (bytes: Uint8Array): void => {
    if (bytes.length) stream.push(pack([1, LONG_LITERAL], [4, bytes.length - 1]), bytes);
  };
  for (const part of parts) {
    let pending = 0;
    let stride = BLOCK;
    for (let at = 0; at < part.length; at += stride) {
      const block = part.subarray(at, at + BLOCK);
      memory.set(block, kernel.input());
      const length = kernel.compress(block.length);
      const shrank = length < block.length * 0.98;
      // Noise is mostly followed by more, so ever fewer of its blocks are tried.
      stride = shrank ? BLOCK : Math.min(2 * stride, LONGEST_STRIDE);
      if (!shrank) continue;
      putLiteral(part.subarray(pending, at));
      stream.push(concat([memory.subarray(output, output + length)], scratch));
      pending = at + BLOCK;
    }
    putLiteral(part.subarray(pending));
  }
  return stream;
}
