/** Axes of 1 slow ONNX Runtime's broadcasting and copying tenfold, so most ops never see them. */
import { fromValues, type Shape } from "../tensor/tensor.ts";
import { knownValue } from "./bounds.ts";
import { constantNode, type Node } from "./node.ts";

/** For the ops that work along one axis of their first input, the input that names it. */
const AXIS_INPUT: Readonly<Record<string, number>> = {
  Slice: 3,
  CumSum: 1,
  ReduceSum: 1,
  ReduceMin: 1,
  ReduceMax: 1,
};

/** `shape` without the axes that have length 1 in `result`. */
export function squeezed(shape: Shape, result: Shape = shape): Shape {
  return shape.filter((_, axis) => result[axis] !== 1);
}

/** The axis along which `node` works, if it is an op of one axis. */
export function workingAxis({ op, inputs, attributes }: Node): number | undefined {
  if (op === "Concat") return attributes!.axis as number;
  return op in AXIS_INPUT ? knownValue({ node: inputs[AXIS_INPUT[op]] }) : undefined;
}

/** An op of one axis, with its other axes of 1 taken out. Other nodes have no such form. */
export function withoutUnitAxes(node: Node): Node | undefined {
  const { op, inputs } = node;
  const axis = workingAxis(node);
  if (axis === undefined) return undefined;
  const kept = node.shape.with(axis, 0);
  if (!kept.includes(1)) return undefined;
  const shape = squeezed(node.shape, kept);
  const newAxis = squeezed(kept.slice(0, axis)).length;
  const narrowed = (x: Node): Node => (
    { op: "Reshape", inputs: [x], dtype: x.dtype, shape: squeezed(x.shape, kept) }
  );
  if (op === "Concat") {
    return { ...node, inputs: inputs.map(narrowed), attributes: { axis: newAxis }, shape };
  }
  const named = constantNode(fromValues([newAxis], "int64", inputs[AXIS_INPUT[op]].shape));
  const operands = inputs.with(0, narrowed(inputs[0])).with(AXIS_INPUT[op], named);
  return { ...node, inputs: operands, shape };
}
