import { constants, zstdCompressSync } from "node:zlib";

/** A block of 128 KiB takes at least four bytes. */
export const ZSTD_BEST_RATIO = 32768;

/** One frame, at level 1 as in pyarrow: higher levels gain nothing on noisy numbers. */
export function zstd(bytes: Uint8Array): Uint8Array {
  return zstdCompressSync(bytes, {
    // With room for the worst case the result is made in one piece.
    chunkSize: bytes.length + (bytes.length >> 7) + 128,
    params: { [constants.ZSTD_c_compressionLevel]: 1 },
  });
}
