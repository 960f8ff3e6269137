import { concat } from "../bytes.ts";
import type { Scratch, WriteSpec } from "../format.ts";
import { codecOf } from "../spec.ts";
import { zstd, ZSTD_BEST_RATIO } from "../compress.ts";
import { snappy, SNAPPY_BEST_RATIO } from "./snappy.ts";

export interface Codec {
  /** Its number in Parquet's `CompressionCodec`. */
  readonly id: number;
  readonly bestRatio: number;
  compress(parts: readonly Uint8Array[], scratch: Scratch): readonly Uint8Array[];
}

const CODECS = {
  snappy: { id: 1, bestRatio: SNAPPY_BEST_RATIO, compress: snappy },
  zstd: {
    id: 6,
    bestRatio: ZSTD_BEST_RATIO,
    compress(parts, scratch) {
      const whole = parts.length === 1 ? parts[0] : concat(parts, scratch);
      return [zstd(whole, scratch)];
    },
  },
  none: { id: 0, bestRatio: 1, compress: (parts) => parts },
} satisfies Record<string, Codec>;

export function parquetCodec(spec: WriteSpec): Codec {
  return CODECS[codecOf(spec, ["snappy", "zstd", "none"])];
}
