/**
 * ONNX Runtime broadcasts one run of adjacent values at a time, and each run costs as much as about
 * a hundred additions. Where the runs are short, it is faster to write the operands out in full.
 */
import { sameShape, type Shape, sizeOf } from "../tensor/tensor.ts";
import { reshape } from "./layout.ts";
import type { Node } from "./node.ts";

const SHORT_RUN = 16;
/** Below this many runs, the added ops cost more than they save. */
const MANY_RUNS = 128;

/** The first of the last axes of `shape`, along which each operand either always or never repeats. */
function runStart(operands: readonly Node[], shape: Shape): number {
  const axes = [...shape.keys()].filter((axis) => shape[axis] !== 1);
  const repeats = (axis: number): string => operands.map((x) => x.shape[axis] === 1).join();
  const lastUnlike = axes.findLast((axis) => repeats(axis) !== repeats(axes.at(-1)!));
  return lastUnlike === undefined ? 0 : lastUnlike + 1;
}

function expanded(node: Node, shape: Shape): Node {
  return sameShape(node.shape, shape)
    ? node
    : { op: "Expand", inputs: [node], dtype: node.dtype, shape };
}

/** `Expand` is itself slow along the last axis, so each value is repeated by a transposition. */
function repeatEach(node: Node, times: number): Node {
  const size = sizeOf(node.shape);
  const copies = expanded(reshape(node, [1, size]), [times, size]);
  const attributes = { perm: [1, 0] };
  return { op: "Transpose", inputs: [copies], attributes, dtype: node.dtype, shape: [size, times] };
}

/** An `Expand` along short runs at the end of its shape, in a quicker form. Others have none. */
export function quickExpand({ inputs: [core], shape }: Node): Node | undefined {
  const start = core.shape.findLastIndex((length) => length !== 1) + 1;
  const last = shape.slice(start);
  const run = sizeOf(last);
  if (run <= 1 || run > SHORT_RUN || sizeOf(core.shape) < MANY_RUNS) return undefined;
  const runs = reshape(repeatEach(core, run), [...core.shape.slice(0, start), ...last]);
  return expanded(runs, shape);
}

/** The operands of an elementwise node, written out to its shape where that pays. */
export function spreadOperands({ inputs, shape }: Node): readonly Node[] {
  const start = runStart(inputs, shape);
  const last = shape.slice(start);
  const run = sizeOf(last);
  if (run > SHORT_RUN || sizeOf(shape.slice(0, start)) < MANY_RUNS) return inputs;
  return inputs.map((x) => {
    if (sizeOf(x.shape) === 1) return x;
    const runs = sizeOf(x.shape.slice(start)) === run ? x : repeatEach(x, run);
    return expanded(reshape(runs, [...x.shape.slice(0, start), ...last]), shape);
  });
}
