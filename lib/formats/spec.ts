/** What every format asks of its `WriteSpec`. */
import { didYouMean, InputError } from "../errors.ts";
import { itemSize } from "../tensor/dtype.ts";
import { type Shape, sizeOf } from "../tensor/tensor.ts";
import type { WriteSpec } from "./format.ts";

/** The codec that `spec` asks for, among `codecs`. The first is the format's usual one. */
export function codecOf<Codec extends string>(spec: WriteSpec, codecs: readonly Codec[]): Codec {
  const wanted = spec.compression?.toLowerCase() ?? codecs[0];
  const codec = codecs.find((name) => name === wanted);
  if (codec) return codec;
  throw new InputError(`${spec.format} has no compression "${spec.compression}"`, {
    key: ["compression"],
    hint: didYouMean(wanted, codecs) ?? `it takes ${codecs.join(", ")}`,
  });
}

/** How many rows of `rowSize` make up `chunkSize`; at least one. */
export function rowsWithin(chunkSize: number, rowSize: number): number {
  return Math.max(1, Math.floor(chunkSize / Math.max(1, rowSize)));
}

/** The bytes of one row of every field, uncompressed. */
export function rowBytes({ fields }: Pick<WriteSpec, "fields">): number {
  return fields.reduce((sum, { dtype, shape }) => sum + itemSize(dtype) * sizeOf(shape), 0);
}

/** The shape of a whole field that has `rows` rows of `shape`. */
export function wholeShape({ scalar }: WriteSpec, rows: number, shape: Shape): Shape {
  return scalar ? shape : [rows, ...shape];
}
