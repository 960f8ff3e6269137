/** The codecs of `node:zlib`, at their fastest level: higher ones gain nothing on noisy numbers. */
import { Buffer } from "node:buffer";
import { nodeZlib } from "../builtins.ts";
import { concat } from "./bytes.ts";
import type { Scratch } from "./format.ts";

/** A block of 128 KiB takes at least four bytes. */
export const ZSTD_BEST_RATIO = 32768;
export const DEFLATE_BEST_RATIO = 1032;

/** With room for nearly the worst case, a result is made in one piece. */
function roomFor({ length }: Uint8Array): number {
  return length + (length >> 7) + 128;
}

/** Moves a result into `scratch`. Left to the collector, each thread would hoard dozens of them. */
function moveTo(scratch: Scratch, result: Uint8Array): Uint8Array {
  const moved = concat([result], scratch);
  const buffer = result.buffer as ArrayBuffer;
  // A small result lies in a pool that others share.
  if (buffer.byteLength > 2 * Buffer.poolSize) buffer.transfer(0);
  return moved;
}

/** One zstd frame. */
export function zstd(bytes: Uint8Array, scratch: Scratch): Uint8Array {
  const { constants, zstdCompressSync } = nodeZlib();
  const params = { [constants.ZSTD_c_compressionLevel]: 1 };
  return moveTo(scratch, zstdCompressSync(bytes, { chunkSize: roomFor(bytes), params }));
}

/** Deflate blocks that end on a whole byte and leave the stream open, so that more can follow. */
export function deflatePiece(bytes: Uint8Array, scratch: Scratch, portable = false): Uint8Array {
  const { constants, deflateRawSync } = nodeZlib();
  // At this level noise can grow by an eighth.
  const chunkSize = roomFor(bytes) + (bytes.length >> 3);
  // zlib finds matches by a hash that differs between CPUs. Runs of one byte need none.
  const strategy = portable ? constants.Z_RLE : constants.Z_DEFAULT_STRATEGY;
  const options = { level: 1, strategy, chunkSize, finishFlush: constants.Z_SYNC_FLUSH };
  return moveTo(scratch, deflateRawSync(bytes, options));
}
