import { type Data, type DType, itemSize, view } from "../tensor/dtype.ts";
import type { Scratch, Sink } from "./format.ts";

/** Below this, a copy costs less than a write of its own. */
const SMALL_PART = 1 << 17;

/** Scratch for bytes that are few, or made once. */
export const FRESH: Scratch = { take: (bytes) => new Uint8Array(bytes) };

const ENCODER = new TextEncoder();

export function utf8(text: string): Uint8Array {
  return ENCODER.encode(text);
}

export function lengthOf(parts: readonly Uint8Array[]): number {
  return parts.reduce((sum, part) => sum + part.length, 0);
}

/** `parts` end to end. */
export function concat(parts: readonly Uint8Array[], scratch: Scratch = FRESH): Uint8Array {
  const whole = scratch.take(lengthOf(parts));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Little-endian integers, each given as its width in bytes and its value. */
export function pack(...items: readonly (readonly [1 | 2 | 4 | 8, number])[]): Uint8Array {
  const bytes: number[] = [];
  for (const [width, value] of items) {
    for (let i = 0; i < width; i++) bytes.push(Math.floor(value / 256 ** i) & 255);
  }
  return Uint8Array.from(bytes);
}

/** `length` elements of `scratch`, holding whatever was there before. */
export function takeArray(scratch: Scratch, dtype: DType, length: number): Data {
  const size = itemSize(dtype);
  const { buffer, byteOffset } = scratch.take((length + 1) * size);
  return view(dtype, buffer, Math.ceil(byteOffset / size) * size, length);
}

/**
 * The same bytes in fewer parts, all of which can pass between threads without a copy: what is
 * small, or not yet in shared memory, is joined in `scratch`.
 */
export function coalesce(parts: readonly Uint8Array[], scratch: Scratch): Uint8Array[] {
  const joined: Uint8Array[] = [];
  let start = 0;
  for (let i = 0; i <= parts.length; i++) {
    const part = parts.at(i);
    const passesAlone = part && part.length >= SMALL_PART &&
      part.buffer instanceof SharedArrayBuffer;
    if (part && !passesAlone) continue;
    if (start < i) joined.push(concat(parts.slice(start, i), scratch));
    if (part) joined.push(part);
    start = i + 1;
  }
  return joined;
}

/** An unsigned integer in groups of seven bits, lowest first. */
export function varint(value: number): number[] {
  const bytes: number[] = [];
  for (; value >= 128; value = Math.floor(value / 128)) bytes.push(value % 128 + 128);
  return [...bytes, value];
}

export async function writeAll(
  sink: Pick<Sink, "write">,
  parts: Iterable<Uint8Array>,
): Promise<void> {
  for (const part of parts) await sink.write(part);
}

/** `sink`, with the offset at which its next byte will lie. */
export function counting(sink: Sink): Sink & { position: number } {
  return {
    position: 0,
    write(bytes) {
      this.position += bytes.length;
      return sink.write(bytes);
    },
  };
}
