import type { Sym } from "../graph/mod.ts";
import type { Shape } from "../tensor/tensor.ts";
import { normal } from "./basic.ts";
import { affine, drawnType, type Parameter, settled } from "./parameters.ts";
import type { Stream } from "./stream.ts";

/** Normal with any mean and deviation. */
export function gaussian(stream: Stream, shape: Shape, mean: Parameter, std: Parameter): Sym {
  const dtype = drawnType(stream, mean, std);
  const spread = settled(std, dtype);
  return typeof spread === "number" && dtype === "float32"
    ? affine(normal(stream, shape, spread), 1, mean)
    : affine(normal(stream, shape).cast(dtype), std, mean);
}
