/** Decompression that never gives more than a block claims. */
import { brotliDecompressSync, gunzipSync, zstdDecompressSync } from "node:zlib";
import { checkExpansion, damaged } from "./data_file.ts";
import { dataView, startsWith } from "./stream.ts";

/** Gives the bytes of `input`, which should be `length` of them. */
export type Codec = (input: Uint8Array, length: number) => Uint8Array;

/** Decodes one LZ4 block into `output` from `at`, and returns where it stopped. */
function lz4Block(input: Uint8Array, output: Uint8Array, at: number): number {
  let i = 0;
  // A length of 15 goes on in the bytes that follow, up to one that is not 255.
  const extend = (length: number): number => {
    if (length < 15) return length;
    while (true) {
      const more = input[i];
      i += 1;
      length += more;
      if (more !== 255) return length;
    }
  };
  while (i < input.length) {
    const token = input[i];
    i += 1;
    const literals = extend(token >> 4);
    output.set(input.subarray(i, i + literals), at);
    i += literals;
    at += literals;
    if (!(i < input.length)) break;
    const distance = input[i] | input[i + 1] << 8;
    i += 2;
    const end = at + extend(token & 15) + 4;
    if (!distance || distance > at || !(end <= output.length)) throw damaged("bad LZ4 data");
    for (; at < end; at++) output[at] = output[at - distance];
  }
  return at;
}

export function lz4(input: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  return output.subarray(0, lz4Block(input, output, 0));
}

/** The blocks of a frame may refer to earlier ones, so they share one output. */
export function lz4Frame(input: Uint8Array, length: number): Uint8Array {
  if (!startsWith(input, "\x04\x22\x4d\x18")) throw damaged("bad LZ4 data");
  const output = new Uint8Array(length);
  const view = dataView(input);
  const flags = input[4];
  const checksumBytes = flags & 16 ? 4 : 0;
  const contentSizeBytes = flags & 8 ? 8 : 0;
  const dictionaryIdBytes = flags & 1 ? 4 : 0;
  let i = 7 + contentSizeBytes + dictionaryIdBytes;
  let at = 0;
  while (true) {
    const header = view.getInt32(i, true);
    if (header === 0) break;
    const start = i + 4;
    const end = start + (header & 0x7fffffff);
    const block = input.subarray(start, end);
    const uncompressed = header < 0;
    if (uncompressed) {
      output.set(block, at);
      at += block.length;
    } else at = lz4Block(block, output, at);
    i = end + checksumBytes;
  }
  return output.subarray(0, at);
}

export const gzip: Codec = (input, length) => gunzipSync(input, { maxOutputLength: length });
export const zstd: Codec = (input, length) =>
  zstdDecompressSync(input, { maxOutputLength: length });
export const brotli: Codec = (input, length) =>
  brotliDecompressSync(input, { maxOutputLength: length });

export function decompress(codec: Codec, input: Uint8Array, length: number): Uint8Array {
  checkExpansion(input.length, length);
  const output = length ? codec(input, length) : new Uint8Array();
  if (output.length === length) return output;
  throw damaged(`a compressed block holds ${output.length} bytes, but claims ${length}`);
}
