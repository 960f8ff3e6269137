import type { Scratch, Sink } from "./format.ts";

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

export function lengthOf(parts: readonly Uint8Array[]): number {
  return parts.reduce((sum, part) => sum + part.length, 0);
}

/** `parts` end to end, in `scratch` if there is one. */
export function concat(parts: readonly Uint8Array[], scratch?: Scratch): Uint8Array {
  const length = lengthOf(parts), whole = scratch?.take(length) ?? new Uint8Array(length);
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

/** `length` bytes of `scratch` that a typed array of any width can view. */
export function takeAligned(scratch: Scratch, length: number): Uint8Array {
  const bytes = scratch.take(length + 7), skip = -bytes.byteOffset & 7;
  return bytes.subarray(skip, skip + length);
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
