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
  for (let from = 0, to = 0; to < shape.length;) {
    const first = from;
    const start = to;
    let have = 1;
    let want = shape[to++];
    while (have !== want) have < want ? have *= outer[from++] : want *= shape[to++];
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
  const core = node.op === "Expand" && sizeOf(shape) > 0 &&
    reshapedCore(node.inputs[0].shape, node.shape, shape);
  if (core) return expand(reshape(node.inputs[0], core), shape);
  return { op: "Reshape", inputs: [node], dtype: node.dtype, shape };
}

/** Applies `op`, which works along `axis` alone, under the broadcasts of the other axes. */
export function along(node: Node, axis: number, op: (node: Node) => Node): Node {
  const result = op(expand(compact(node), compact(node).shape.with(axis, node.shape[axis])));
  return expand(result, node.shape.with(axis, result.shape[axis]));
}

/** `length` elements along `axis`, from `start`, `step` apart. They must all exist. */
export function slice(node: Node, axis: number, start: number, length: number, step = 1): Node {
  if (length === node.shape[axis] && step === 1) return node;
  if (length && compact(node).shape[axis] === 1) {
    return expand(compact(node), node.shape.with(axis, length));
  }
  // ONNX reads a negative end as counted from the back, so "before the first" is far below 0.
  const end = start + length * step;
  const bounds = length ? [start, end < 0 ? -(2 ** 53) : end, axis, step] : [0, 0, axis, 1];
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
  const result: Node = moved.every((axis, i) => i === 0 || moved[i - 1] < axis)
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

/** torch's `gather`. On the other axes, `node` and `indices` broadcast against each other. */
export function takeAlong(node: Node, indices: Node, axis: number): Node {
  const others = (a: Node, b: Node): Shape =>
    broadcastShapes([a.shape.with(axis, 1), b.shape.with(axis, 1)]);
  const table = compact(node);
  const picks = compact(indices);
  const shared = others(table, picks);
  const shape = shared.with(axis, picks.shape[axis]);
  const whole = others(node, indices).with(axis, indices.shape[axis]);
  if (table.shape[axis] === 1) return expand(table, whole);
  // One table for all the indices needs no copy of it for each row.
  if (sizeOf(table.shape) === table.shape[axis] && shape.length > 1) {
    const flat = takeAlong(reshape(table, [table.shape[axis]]), reshape(picks, [sizeOf(shape)]), 0);
    return expand(reshape(flat, shape), whole);
  }
  // A last axis of 1 would slow the kernel tenfold.
  if (axis < shape.length - 1 && shape.at(-1) === 1) {
    const [a, b] = [table, picks].map((x) => reshape(x, x.shape.slice(0, -1)));
    return expand(reshape(takeAlong(a, b, axis), shape), whole);
  }
  // Where the later axes share an index, copying slices costs less than writing it out for each.
  const inner = sizeOf(shape.slice(axis + 1));
  if (inner > 1 && sizeOf(picks.shape.slice(axis + 1)) === 1 && sizeOf(shape) > 0) {
    const lines = sizeOf(table.shape.slice(0, axis));
    const length = table.shape[axis];
    const line: Node = { op: "Iota", inputs: [], dtype: "int64", shape: [lines] };
    const starts = elementwise("Mul", [line, integers([length])], "int64");
    const places = elementwise("Add", [
      reshape(starts, [...table.shape.slice(0, axis), 1]),
      reshape(picks, picks.shape.slice(0, axis + 1)),
    ], "int64");
    return expand(reshape(take(reshape(table, [lines * length, inner]), places, 0), shape), whole);
  }
  return expand({
    op: "GatherElements",
    inputs: [expand(table, shared.with(axis, table.shape[axis])), expand(picks, shape)],
    attributes: { axis },
    dtype: node.dtype,
    shape,
  }, whole);
}

/** numpy's `take`: the axes of `indices` take the place of `axis`. */
export function take(node: Node, indices: Node, axis: number): Node {
  const shape = node.shape.toSpliced(axis, 1, ...indices.shape);
  if (sizeOf(node.shape.slice(axis + 1)) > 1 || sizeOf(shape) === 0) {
    return {
      op: "Gather",
      inputs: [node, indices],
      attributes: { axis },
      dtype: node.dtype,
      shape,
    };
  }
  // `Gather` copies one slice at a time, which is several times slower for single elements.
  const line = node.shape.map(() => 1).with(axis, sizeOf(indices.shape));
  return reshape(takeAlong(node, reshape(indices, line), axis), shape);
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
      return expand(cycle(elementwise(op, periods, dtype, attributes), axis, shape[axis]), whole);
    }
  }
  return expand({ op, inputs, attributes, elementwise: true, dtype, shape }, whole);
}
