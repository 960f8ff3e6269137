/** The draws that all others are made from. Each has the shape `[stream.rows, ...shape]`. */
import { concat, type Sym } from "../graph/mod.ts";
import { type Shape, sizeOf } from "../tensor/tensor.ts";
import type { Stream } from "./stream.ts";

/**
 * Uniform float32 in `[0, scale)`, on a grid of 2^24 points, of the shape `[stream.rows, ...shape]`.
 * The same stream gives the same values, so `split` it for each independent draw.
 */
export function uniform(stream: Stream, shape: Shape, scale = 1): Sym {
  return stream.bits(shape, 24).cast("float32").mul(scale * 2 ** -24);
}

/** float32 in `(0, 1]`, with fine steps down to 2^-32, so that its logarithm has a long tail. */
export function positiveUniform(stream: Stream, shape: Shape): Sym {
  return stream.bits(shape, 31).cast("float32").add(0.5).mul(2 ** -31);
}

/** float64 in `(0, 1)`, on a grid of 2^52 points. */
export function uniform64(stream: Stream, shape: Shape): Sym {
  const half = (label: string): Sym => stream.split(label).bits(shape, 26).cast("float64");
  return half("high").mul(2 ** 26).add(half("low")).add(0.5).mul(2 ** -52);
}

/**
 * Normal float32 with mean 0 and deviation `std`, of the shape `[stream.rows, ...shape]`. It is Box
 * and Muller's transform, and reaches 6.66 deviations. The same stream gives the same values.
 */
export function normal(stream: Stream, shape: Shape, std = 1): Sym {
  const count = sizeOf(shape);
  const pairs = [Math.ceil(count / 2)];
  const log = positiveUniform(stream.split("radius"), pairs).log();
  // The variance goes under the root, saving a pass, unless float32 could not hold it.
  const inside = std > 1e-15 && std < 1e15 ? std : 1;
  const radius = log.mul(-2 * inside ** 2).sqrt().mul(std / inside);
  const angle = uniform(stream.split("angle"), pairs, 2 * Math.PI);
  const halves = count > 1 ? [angle.cos(), angle.sin()] : [angle.cos()];
  const values = concat(halves.map((half) => half.mul(radius)), 1);
  return values.slice(1, 0, count).reshape([stream.rows, ...shape]);
}
