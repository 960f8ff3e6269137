/** Moving elements about without knowing what they mean. */
import { type Data, type DType, itemSize, view } from "../../tensor/dtype.ts";
import { wordsOf } from "../table/cells.ts";

/** A function that copies element `from` of `source` to element `to` of `target`. */
export function mover(source: Data, target: Data): (from: number, to: number) => void {
  const input = wordsOf(source);
  const output = wordsOf(target);
  if (source.BYTES_PER_ELEMENT < 8) {
    return (from, to) => {
      output[to] = input[from];
    };
  }
  return (from, to) => {
    output[2 * to] = input[2 * from];
    output[2 * to + 1] = input[2 * from + 1];
  };
}

/** The first `length` elements in `bytes`, which are copied only if they are not aligned. */
export function elementsOf(dtype: DType, bytes: Uint8Array, length: number): Data {
  const size = itemSize(dtype);
  if (length * size > bytes.length) throw new RangeError("a buffer is shorter than its values");
  if (bytes.byteOffset % size === 0) return view(dtype, bytes.buffer, bytes.byteOffset, length);
  return view(dtype, new Uint8Array(bytes.subarray(0, length * size)).buffer, 0, length);
}

/** The first `length` bits, lowest first, a byte each; `flip` 1 inverts them. */
export function unpackBits(bytes: Uint8Array, length: number, flip: 0 | 1 = 0): Uint8Array {
  if (length > bytes.length * 8) throw new RangeError("a bitmap is shorter than its values");
  const bits = new Uint8Array(length);
  for (let i = 0; i < length; i++) {
    const bit = (bytes[i >>> 3] >> (i & 7)) & 1;
    bits[i] = bit ^ flip;
  }
  return bits;
}
