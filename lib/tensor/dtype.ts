/** The typed array that holds each dtype. A bool is a byte, 0 or 1. */
const ARRAYS = {
  bool: Uint8Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float16: Float16Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

/** An element type, under numpy's name for it. */
export type DType =
  | "bool"
  | `${"int" | "uint"}${8 | 16 | 32 | 64}`
  | `float${16 | 32 | 64}`;

/** The elements of a tensor, in row-major order. */
export type Data =
  | Int8Array
  | Int16Array
  | Int32Array
  | BigInt64Array
  | Uint8Array
  | Uint16Array
  | Uint32Array
  | BigUint64Array
  | Float16Array
  | Float32Array
  | Float64Array;

export const DTYPES = Object.keys(ARRAYS) as readonly DType[];

export function isFloat(dtype: DType): boolean {
  return dtype.startsWith("float");
}

export function itemSize(dtype: DType): number {
  return ARRAYS[dtype].BYTES_PER_ELEMENT;
}

/** `length` zeros. */
export function allocate(dtype: DType, length: number): Data {
  return new ARRAYS[dtype](length);
}

/** `length` elements of `buffer` from byte `offset`, without a copy. */
export function view(dtype: DType, buffer: ArrayBufferLike, offset: number, length: number): Data {
  return new ARRAYS[dtype](buffer as ArrayBuffer, offset, length);
}

export function bytesOf(data: ArrayBufferView): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}

/** Below this many bytes, taking a pointer costs more than it saves. */
const LONG_COPY = 4096;

/** Copies `from` to the start of `to`. Into shared memory, `set` can go as slowly as a byte at a time. */
export function copyBytes(from: Uint8Array, to: Uint8Array): void {
  if (from.length < LONG_COPY || from.length > to.length) return to.set(from);
  const source = Deno.UnsafePointer.of(from as Uint8Array<ArrayBuffer>)!;
  Deno.UnsafePointerView.copyInto(source, to.subarray(0, from.length) as Uint8Array<ArrayBuffer>);
}

/**
 * Copies `from` into `block` a piece at a time, and yields each piece's bytes. It is `copyBytes`
 * for each, but takes the pointer only once, which costs as much as copying a piece.
 */
export function* copiedInBlocks(from: Uint8Array, block: Uint8Array): Generator<number> {
  const source = from.length > block.length &&
    Deno.UnsafePointer.of(from as Uint8Array<ArrayBuffer>);
  for (let start = 0; start < from.length; start += block.length) {
    const length = Math.min(block.length, from.length - start);
    if (!source || length < block.length) copyBytes(from.subarray(start), block);
    else Deno.UnsafePointerView.copyInto(source, block as Uint8Array<ArrayBuffer>, start);
    yield length;
  }
}
