/**
 * What lets a sampler be written once for constant and generated parameters. Constants become
 * float64 scalars, so all that derives from them is worked out exactly, and before the run.
 */
import { bounds, commonType, knownValue, lift, type Operand, type Sym } from "../graph/mod.ts";
import type { DType } from "../tensor/dtype.ts";
import type { Shape } from "../tensor/tensor.ts";
import { uniform, uniform64 } from "./basic.ts";
import type { Stream } from "./stream.ts";

/** A constant, or a tensor that broadcasts to the shape of the draw. Samplers do not check it. */
export type Parameter = number | Sym;

/** The dtype of a draw with these parameters: float32, unless the stream or a tensor is wider. */
export function drawnType(stream: Stream, ...parameters: Parameter[]): DType {
  return stream.widened ? "float64" : commonType([0.5, ...parameters]);
}

/** The parameters as tensors of one float dtype. */
export function lifted(stream: Stream, ...parameters: Parameter[]): Sym[] {
  const fixed = parameters.every((x) => typeof x === "number");
  return parameters.map((x) => lift(x, fixed ? "float64" : drawnType(stream, ...parameters)));
}

/** `x` as a number if it is known, which spares the ops that it would leave unchanged. */
export function settled(x: Parameter, dtype: DType): Operand {
  return typeof x === "number" ? x : knownValue(x) ?? x.cast(dtype);
}

/** `x * scale + shift`, in the dtype of `x`. */
export function affine(x: Sym, scale: Parameter, shift: Parameter = 0): Sym {
  return x.mul(settled(scale, x.dtype)).add(settled(shift, x.dtype));
}

/** The greatest magnitude that any of `tensors` may have. */
export function reach(...tensors: Sym[]): number {
  return Math.max(...tensors.flatMap(bounds).map(Math.abs));
}

/** Uniform between 0 and 1, as finely as `dtype` deserves. Widening a stream keeps its values. */
export function unit(stream: Stream, shape: Shape, dtype: DType): Sym {
  if (stream.widened) return uniform(stream, shape).cast("float64");
  return dtype === "float64" ? uniform64(stream, shape) : uniform(stream, shape);
}

/** Times a float's magnitude, this is more than half of its spacing and less than one and a half. */
function spacing(dtype: DType): number {
  return 1.25 * (dtype === "float64" ? 2 ** -53 : 2 ** -24);
}

/** The greatest float32 that is below `x`, or equal to it unless `strictly`. */
function roundedDown(x: number, strictly: boolean): number {
  const near = Math.fround(x);
  if (near < x || (near === x && !strictly)) return near;
  if (near === Infinity) return x;
  return Math.fround(near - Math.max(Math.abs(near) * spacing("float32"), 2 ** -149));
}

/** The least and greatest float of `dtype` in `[low, high]`, or in `[low, high)` if `open`. */
export function inward(
  low: Parameter,
  high: Parameter,
  dtype: DType,
  open: boolean,
): [Parameter, Parameter] {
  if (typeof low === "number" && typeof high === "number" && dtype === "float32") {
    const first = 0 - roundedDown(-low, false);
    const last = roundedDown(high, open);
    return first <= last ? [first, last] : [Math.fround(low), Math.fround(low)];
  }
  const top = lift(high, dtype);
  return [lift(low, dtype), open ? top.sub(top.abs().mul(spacing(dtype))) : top];
}

/** `x` as `dtype`, with whatever rounding has pushed out of the interval moved back in. */
export function confined(x: Sym, dtype: DType, low: Parameter, high: Parameter, open = false): Sym {
  const [first, last] = inward(low, high, dtype, open);
  return x.cast(dtype).minimum(last).maximum(first);
}
