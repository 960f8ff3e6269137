/**
 * Rewrites a graph so that ONNX Runtime gives the same bytes on every CPU. What is left are moves,
 * integer arithmetic, and float operations that IEEE 754 fixes, in an order that the graph fixes.
 */
import { InputError } from "../../errors.ts";
import { apply, lift, pointwise, Sym, topK } from "../../graph/mod.ts";
import type { Node } from "../../graph/node.ts";
import { isFloat } from "../../tensor/dtype.ts";
import { exponential, logarithm, power, sinusoid } from "./functions.ts";
import { withNodes } from "./nodes.ts";
import { folded, product } from "./sums.ts";

type Rule = (operands: Sym[], node: Node) => Sym;

/** Ops that give or move values, and compute none. */
const MOVES = new Set([
  ...["Constant", "Input", "Parameter", "Iota", "Within", "Seldom", "Pick", "Scan", "Loop"],
  ...["Reshape", "Expand", "Cycle", "CycleHead", "Transpose", "Slice", "Concat"],
  ...["Gather", "GatherElements", "ScatterElements", "ScatterND"],
]);

/** Ops whose kernels are exact. A running sum can only be added in order. `Pick` mends `TopK`. */
const EXACT = new Set([
  ...["Add", "Sub", "Mul", "Div", "Mod", "Neg", "Abs", "CumSum", "TopK", "Where"],
  ...["Equal", "Less", "LessOrEqual", "Greater", "GreaterOrEqual", "And", "Or", "Not"],
]);

/** Ops that need a rule only for floats. */
const EXACT_ON_INTEGERS = new Set(["Cast", "Min", "Max", "ReduceSum", "ReduceMin", "ReduceMax"]);

/** Kernels disagree on the sign of a zero, so it is dropped. The optimiser would remove `x + 0`. */
function unsignedZero(x: Sym): Sym {
  return lift(0, x.dtype).sub(x.neg());
}

const withUnsignedZero: Rule = (_, node) => unsignedZero(new Sym(node));

function reduction(combine: (a: Sym, b: Sym) => Sym): Rule {
  return ([x], node) => {
    const axis = Number(node.inputs[1].value!.data[0]);
    return unsignedZero(x.shape[axis] === 0 ? new Sym(node) : folded(x, axis, combine));
  };
}

/** As on x64, NaN and a value out of range give the least integer. arm64 would saturate. */
function truncated(x: Sym, dtype: "int32" | "int64"): Sym {
  const limit = dtype === "int32" ? 2 ** 31 : 2 ** 63;
  return x.abs().lt(limit).where(x, -limit).cast(dtype);
}

const cast: Rule = ([x], { dtype }) => {
  if (isFloat(dtype) || dtype === "bool") return x.cast(dtype);
  if (dtype === "uint64") return truncated(x.ge(2 ** 63).where(x.sub(2 ** 64), x), "int64");
  return truncated(x, dtype === "int64" || dtype === "uint32" ? "int64" : "int32");
};

/** Each gives a node's values from its float32 or float64 operands, in any dtype that holds them. */
const RULES: Readonly<Record<string, Rule>> = {
  Cast: cast,
  Min: withUnsignedZero,
  Max: withUnsignedZero,
  Floor: withUnsignedZero,
  Ceil: withUnsignedZero,
  Round: withUnsignedZero,
  // The float32 kernels of these two may refine an estimate, which each CPU makes in its own way.
  Sqrt: ([x]) => x.cast("float64").sqrt(),
  Reciprocal: ([x]) => lift(1, x.dtype).div(x),
  Log: ([x]) => logarithm(x),
  Exp: ([x]) => exponential(x),
  Sin: ([x]) => sinusoid(x).sin,
  Cos: ([x]) => sinusoid(x).cos,
  Pow: ([base, exponent]) => power(base, exponent),
  MatMul: ([a, b]) => unsignedZero(product(a, b)),
  ReduceSum: reduction((a, b) => a.add(b)),
  ReduceMin: reduction((a, b) => pointwise("Min", [a, b])),
  ReduceMax: reduction((a, b) => pointwise("Max", [a, b])),
};

/** An output of `TopK`. Left unsorted, or with NaN among them, the order is the C++ library's. */
function ranked({ inputs: [whole], attributes: picked, shape }: Node): Node {
  const { axis, largest } = whole.attributes as Record<string, number>;
  const x = new Sym(whole.inputs[0]);
  const keys = isFloat(x.dtype) ? widened(x).isNaN().where(Infinity, widened(x)) : x;
  const { indices } = topK(keys, shape[axis], axis, largest !== 0);
  if (picked!.index === 1) return indices.node;
  return apply("GatherElements", [x, indices], { dtype: x.dtype, shape }, { axis }).node;
}

function widened(x: Sym): Sym {
  return x.dtype === "float16" ? x.cast("float32") : x;
}

/** Some CPUs have float16 kernels, and the others round once for a whole chain of operations. */
function inFloat32(node: Node): Node {
  const inputs = node.inputs.map((x) => widened(new Sym(x)).node);
  if (node.op === "Cast") return portableNode(new Sym(inputs[0]).cast(node.dtype).node);
  const dtype = node.dtype === "float16" ? "float32" : node.dtype;
  return new Sym(portableNode({ ...node, inputs, dtype })).cast(node.dtype).node;
}

function portableNode(node: Node): Node {
  const { op, inputs, dtype } = node;
  if (op === "Pick" && inputs[0].op === "TopK") return ranked(node);
  // A scatter may also add or pick as it goes.
  const isReduced = node.attributes?.reduction !== undefined;
  if ((MOVES.has(op) && !isReduced) || op === "TopK") return node;
  if (op === "Cast" && isFloat(dtype)) return node;
  if (inputs.some((x) => x.dtype === "float16")) return inFloat32(node);
  if (EXACT.has(op)) return node;
  const takesFloats = inputs.some((x) => isFloat(x.dtype));
  if (!takesFloats && EXACT_ON_INTEGERS.has(op)) return node;
  if (takesFloats && Object.hasOwn(RULES, op)) {
    return RULES[op](inputs.map((x) => new Sym(x)), node).cast(dtype).node;
  }
  throw new InputError(`the operator ${op} is not known to give the same bytes on every CPU`, {
    key: ["device"],
    hint: "build it from the methods of a tensor, or use device=cpu",
  });
}

/** The same tensors, but for rounding. Their NaNs may still differ in sign and payload. */
export function portable(results: readonly Sym[]): Sym[] {
  return withNodes(results, portableNode);
}
