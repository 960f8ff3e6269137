/** Ways to make a `Sym` that are not methods of one. */
import { InputError } from "../errors.ts";
import type { DType } from "../tensor/dtype.ts";
import { formatShape, sameShape, type Scalar, type Shape, type Tensor } from "../tensor/tensor.ts";
import * as layout from "./layout.ts";
import { type Attributes, constantNode, integers, picks, type Source, type Type } from "./node.ts";
import { axisOf, broadcastShapes } from "./shapes.ts";
import { commonType, lift, Sym } from "./sym.ts";

export function constant(tensor: Tensor): Sym {
  const { shape, mask } = tensor;
  return new Sym(constantNode(tensor), mask && constant({ dtype: "bool", shape, data: mask }));
}

/** By default a bigint fills with int64 and a number with float32. */
export function full(shape: Shape, value: Scalar, dtype?: DType): Sym {
  dtype ??= typeof value === "number" ? "float32" : commonType([value]);
  return lift(value, dtype).broadcastTo(shape);
}

/** 0, 1, 2, ... as int64, along `axis` of a tensor of `rank` whose other axes have length 1. */
export function iota(length: number, axis = 0, rank = axis + 1): Sym {
  const shape = Array<number>(rank).fill(1).with(axis, length);
  return new Sym({ op: "Iota", inputs: [], dtype: "int64", shape });
}

export function input(source: Source, { dtype, shape }: Type): Sym {
  return new Sym({ op: "Input", inputs: [], source, dtype, shape });
}

/** The name under which the mask of the feed `name` is fed. */
export function maskName(name: string): string {
  return `${name}\0mask`;
}

/** A tensor that is given when the graph runs. */
export function feed(name: string, type: Type, masked = false): Sym {
  const mask = masked ? feed(maskName(name), { dtype: "bool", shape: type.shape }) : undefined;
  return new Sym(input({ kind: "feed", name }, type).node, mask);
}

/** Any ONNX op, whose result the caller knows to be of `type`. Masks are not carried. */
export function apply(
  op: string,
  inputs: readonly Sym[],
  { dtype, shape }: Type,
  attributes?: Attributes,
): Sym {
  return new Sym({ op, inputs: inputs.map((x) => x.filled().node), attributes, dtype, shape });
}

export function concat(parts: readonly Sym[], axis: number): Sym {
  const dtype = commonType(parts);
  const [{ shape }] = parts;
  axis = axisOf(axis, shape.length);
  const odd = parts.find((x) =>
    x.rank !== shape.length || !sameShape(x.shape.with(axis, 0), shape.with(axis, 0))
  );
  if (odd) {
    const shapes = `${formatShape(shape)} and ${formatShape(odd.shape)}`;
    throw new InputError(`cannot join shapes ${shapes} along axis ${axis}`);
  }
  const mask = parts.some((x) => x.mask)
    ? concat(parts.map((x) => x.mask ?? full(x.shape, false)), axis)
    : undefined;
  return new Sym(layout.concat(parts.map((x) => x.cast(dtype).node), axis), mask);
}

export function stack(parts: readonly Sym[], axis: number): Sym {
  return concat(parts.map((x) => x.unsqueeze(axis)), axis);
}

/** The matrix product over the last two axes, as floats. The other axes broadcast. */
export function matmul(a: Sym, b: Sym): Sym {
  const dtype = commonType([a.float(), b.float()]);
  if (a.shape.at(-1) !== b.shape.at(-2)) {
    throw new InputError(`cannot multiply ${formatShape(a.shape)} by ${formatShape(b.shape)}`);
  }
  const batch = broadcastShapes([a.shape.slice(0, -2), b.shape.slice(0, -2)]);
  const shape = [...batch, a.shape.at(-2)!, b.shape.at(-1)!];
  return apply("MatMul", [a.cast(dtype), b.cast(dtype)], { dtype, shape });
}

/**
 * The `k` largest or smallest along `axis`. Of equal values the earlier comes first. They are in
 * order unless `sorted` is false, which is several times faster.
 */
export function topK(
  x: Sym,
  k: number,
  axis: number,
  largest: boolean,
  sorted = true,
): { values: Sym; indices: Sym } {
  axis = axisOf(axis, x.rank);
  const shape = x.shape.with(axis, k);
  const inputs = [x.filled().node, integers([k])];
  const attributes = { axis, largest: Number(largest), sorted: Number(sorted) };
  const types: Type[] = [{ dtype: x.dtype, shape }, { dtype: "int64", shape }];
  const [values, indices] = picks({ op: "TopK", inputs, attributes }, types);
  return { values: new Sym(values), indices: new Sym(indices) };
}
