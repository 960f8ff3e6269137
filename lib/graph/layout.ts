/**
 * Ops that move values without changing them. Broadcasts (`Expand`) and repeats (`Cycle`) are kept
 * outermost, so that the math under them runs once for each distinct value.
 */
import { InputError } from "../errors.ts";
import type { DType } from "../tensor/dtype.ts";
import { formatShape, sameShape, type Shape, sizeOf } from "../tensor/tensor.ts";
import { type Attributes, integers, type Node } from "./node.ts";
import { broadcastShapes, padRank } from "./shapes.ts";

/** The node without its outer broadcast: same rank, with 1 on the axes that only repeat. */
export function compact(node: Node): Node {
  return node.op === "Expand" ? node.inputs[0] : node;
}

export function expand(node: Node, shape: Shape): Node {
  if (sameShape(node.shape, shape)) return node;
  if (!sameShape(broadcastShapes([node.shape, shape]), shape)) {
    throw new InputError(`cannot broadcast ${formatShape(node.shape)} to ${formatShape(shape)}`);
  }
  const core = reshape(compact(node), padRank(compact(node).shape, shape.length));
  return sameShape(core.shape, shape)
    ? core
    : { op: "Expand", inputs: [core], dtype: node.dtype, shape };
}

/** The shape that does to `inner` what `shape` does to its broadcast `outer`, if there is one. */
function reshapedCore(inner: Shape, outer: Shape, shape: Shape): Shape | undefined {
  const core: number[] = [];
  let from = 0;
  let to = 0;
  while (to < shape.length) {
    // Takes axes from both shapes until the two groups hold as many elements.
    const first = from;
    const start = to;
    let have = 1;
    let want = shape[to];
    to += 1;
    while (have !== want) {
      if (have < want) {
        have *= outer[from];
        from += 1;
      } else {
        want *= shape[to];
        to += 1;
      }
    }
    const size = sizeOf(inner.slice(first, from));
    if (size !== 1 && size !== have) return undefined;
    core.push(...shape.slice(start, to).map((length) => size === 1 ? 1 : length));
  }
  return core;
}

export function reshape(node: Node, shape: Shape): Node {
  if (sameShape(node.shape, shape)) return node;
  if (sizeOf(node.shape) !== sizeOf(shape)) {
    throw new InputError(`cannot reshape ${formatShape(node.shape)} to ${formatShape(shape)}`);
  }
  if (node.op === "Reshape") return reshape(node.inputs[0], shape);
  if (node.op === "Expand" && sizeOf(shape) > 0) {
    const core = compact(node);
    const coreShape = reshapedCore(core.shape, node.shape, shape);
    if (coreShape) return expand(reshape(core, coreShape), shape);
  }
  return { op: "Reshape", inputs: [node], dtype: node.dtype, shape };
}

/** Applies `op`, which works along `axis` alone, under the broadcasts of the other axes. */
export function along(node: Node, axis: number, op: (node: Node) => Node): Node {
  const core = compact(node);
  const wholeAxis = expand(core, core.shape.with(axis, node.shape[axis]));
  const result = op(wholeAxis);
  return expand(result, node.shape.with(axis, result.shape[axis]));
}

/** `length` elements along `axis`, from `start`, `step` apart. They must all exist. */
export function slice(node: Node, axis: number, start: number, length: number, step = 1): Node {
  if (length === node.shape[axis] && step === 1) return node;
  if (length && compact(node).shape[axis] === 1) {
    return expand(compact(node), node.shape.with(axis, length));
  }
  // ONNX Runtime would slice before it transposes, a value at a time. A reshape keeps it from that.
  const isTransposed = (node.op === "Reshape" ? node.inputs[0] : node).op === "Transpose";
  if (isTransposed && node.shape.length === 2 && axis === 0 && step === 1 && length) {
    const [, width] = node.shape;
    const flat = reshape(node, [sizeOf(node.shape)]);
    return reshape(slice(flat, 0, start * width, length * width), [length, width]);
  }
  // ONNX reads a negative end as counted from the back, so "before the first" is far below 0.
  const past = start + length * step;
  const end = past < 0 ? -(2 ** 53) : past;
  const bounds = length ? [start, end, axis, step] : [0, 0, axis, 1];
  return along(node, axis, (core) => ({
    op: "Slice",
    inputs: [core, ...bounds.map((bound) => integers([bound]))],
    dtype: node.dtype,
    shape: core.shape.with(axis, length),
  }));
}

/** Repeats the elements along `axis`, over and over, to `length`. */
export function cycle(node: Node, axis: number, length: number): Node {
  if (length <= node.shape[axis] || compact(node).shape[axis] === 1) {
    return slice(node, axis, 0, length);
  }
  return along(node, axis, (core) => ({
    op: "Cycle",
    inputs: [core],
    attributes: { axis },
    dtype: node.dtype,
    shape: core.shape.with(axis, length),
  }));
}

export function transpose(node: Node, order: readonly number[]): Node {
  const core = compact(node);
  const shape = order.map((axis) => core.shape[axis]);
  const moved = order.filter((axis) => core.shape[axis] !== 1);
  const keepsOrder = moved.every((axis, i) => i === 0 || moved[i - 1] < axis);
  const result: Node = keepsOrder
    ? reshape(core, shape)
    : { op: "Transpose", inputs: [core], attributes: { perm: order }, dtype: node.dtype, shape };
  return expand(result, order.map((axis) => node.shape[axis]));
}

/** Joins nodes of one dtype, whose shapes differ on `axis` at most. */
export function concat(nodes: readonly Node[], axis: number): Node {
  const parts = nodes.filter((node) => node.shape[axis] > 0);
  if (parts.length <= 1) return parts[0] ?? nodes[0];
  const shared = broadcastShapes(parts.map((node) => compact(node).shape.with(axis, 1)));
  const length = parts.reduce((sum, node) => sum + node.shape[axis], 0);
  return expand({
    op: "Concat",
    inputs: parts.map((node) => expand(compact(node), shared.with(axis, node.shape[axis]))),
    attributes: { axis },
    dtype: parts[0].dtype,
    shape: shared.with(axis, length),
  }, parts[0].shape.with(axis, length));
}

/** An op on each element of the broadcast `operands`. */
export function elementwise(
  op: string,
  operands: readonly Node[],
  dtype: DType,
  attributes?: Attributes,
): Node {
  const whole = broadcastShapes(operands.map((node) => node.shape));
  const inputs = operands.map(compact)
    .map((node) => reshape(node, padRank(node.shape, whole.length)));
  const shape = broadcastShapes(inputs.map((node) => node.shape));

  const repeat = inputs.find((node) => node.op === "Cycle");
  if (repeat) {
    const axis = repeat.attributes!.axis as number;
    const period = repeat.inputs[0].shape[axis];
    const periods = inputs.map((node) =>
      node.op === "Cycle" && node.attributes!.axis === axis ? node.inputs[0] : node
    );
    if (periods.every((node) => node.shape[axis] === period || node.shape[axis] === 1)) {
      const onePeriod = elementwise(op, periods, dtype, attributes);
      return expand(cycle(onePeriod, axis, shape[axis]), whole);
    }
  }
  return expand({ op, inputs, attributes, elementwise: true, dtype, shape }, whole);
}
