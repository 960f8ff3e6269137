/** Picks values by index, with whichever of ONNX Runtime's kernels is fastest for the shapes. */
import { type Shape, sizeOf } from "../tensor/tensor.ts";
import { compact, elementwise, expand, reshape } from "./layout.ts";
import { integers, type Node } from "./node.ts";
import { broadcastShapes } from "./shapes.ts";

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
    const line = reshape(table, [table.shape[axis]]);
    const flat = takeAlong(line, reshape(picks, [sizeOf(shape)]), 0);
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
    const slices = reshape(table, [lines * length, inner]);
    const taken = take(slices, places, 0);
    return expand(reshape(taken, shape), whole);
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
