/** Decompression that never gives more than a block claims. */
import { brotliDecompressSync, gunzipSync, zstdDecompressSync } from "node:zlib";
import { checkExpansion, damaged } from "./data_file.ts";
import { dataView, startsWith } from "./stream.ts";

/** Gives the bytes of `input`, which should be `length` of them. */
export type Codec = (input: Uint8Array, length: number) => Uint8Array;

/** Decodes one LZ4 block into `output` from `at`, and returns where it stopped. */
function lz4Block(input: Uint8Array, output: Uint8Array, at: number): number {
  let i = 0;
  const extend = (length: number): number => {
    if (length === 15) { do length += input[i]; while (input[i++] === 255); }
    return length;
  };
  while (i < input.length) {
    const token = input[i++];
    const literals = extend(token >> 4);
    output.set(input.subarray(i, i += literals), at);
    at += literals;
    if (!(i < input.length)) break;
    const distance = input[i++] | input[i++] << 8;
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
  const checksum = flags & 16 ? 4 : 0;
  let i = 7 + (flags & 8 ? 8 : 0) + (flags & 1 ? 4 : 0);
  let at = 0;
  for (let word; (word = view.getInt32(i, true)); i += checksum) {
    const block = input.subarray(i += 4, i += word & 0x7fffffff);
    if (word < 0) output.set(block, at);
    at = word < 0 ? at + block.length : lz4Block(block, output, at);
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
