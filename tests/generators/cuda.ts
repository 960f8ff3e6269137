/**
 * The dtypes for which ONNX Runtime's CUDA provider has a kernel at operator set 18. tests/cuda
 * holds this against the provider itself. Only the operators that datagen emits are listed.
 */
import assert from "node:assert/strict";
import { fromBinary } from "@bufbuild/protobuf";
import { type GraphProto, ModelProtoSchema, type NodeProto, type ValueInfoProto } from "onnx-buf";
import type { Model } from "../../lib/graph/mod.ts";
import { ONNX_TYPES } from "../../lib/graph/onnx_types.ts";
import { type DType, DTYPES } from "../../lib/tensor/dtype.ts";

const FLOATS = ["float16", "float32", "float64"];
const USUAL = [...FLOATS, "int32", "int64"];
const WIDE = [...USUAL, "uint32", "uint64"];

const TABLE: [string, readonly string[]][] = [
  ["Cast Concat Expand Gather GatherElements Identity Loop Reshape Scan", DTYPES],
  ["ScatterElements ScatterND Slice Transpose", DTYPES],
  ["Ceil Cos Exp Floor Log MatMul Reciprocal Round Sigmoid Sin Sqrt Tanh", FLOATS],
  ["CumSum Greater GreaterOrEqual Less LessOrEqual Max Min Mod", WIDE],
  ["Pow ReduceSum Tile", USUAL],
  ["And Not Or", ["bool"]],
  ["Abs Add Div Mul Sub", DTYPES.filter((dtype) => dtype !== "bool")],
  ["Equal", [...WIDE, "bool"]],
  ["Neg", [...USUAL, "int8", "int16"]],
  ["Range", ["float32", "float64", "int16", "int32", "int64"]],
  ["ReduceMax ReduceMin", [...USUAL, "int8", "uint8"]],
  ["TopK", [...USUAL, "int8", "int16", "uint8"]],
  ["Where", [...USUAL, "uint8"]],
];

export const OPSET = 18n;

export const KERNELS = new Set(
  TABLE.flatMap(([ops, dtypes]) => ops.split(" ").flatMap((op) => dtypes.map((x) => `${op} ${x}`))),
);

const dtypeOf = (code: number | bigint) => DTYPES.find((x) => ONNX_TYPES[x] === Number(code))!;

function portType({ type }: ValueInfoProto) {
  assert(type?.value.case === "tensorType");
  return dtypeOf(type.value.value.elemType);
}

function resultTypes({ opType, attribute }: NodeProto, operand: DType, body?: GraphProto): DType[] {
  if (body) return body.output.slice(opType === "Loop" ? 1 : 0).map(portType);
  if (opType === "Cast") return [dtypeOf(attribute.find(({ name }) => name === "to")!.i)];
  return /^(Equal|Greater|Less)/.test(opType) ? ["bool"] : [operand, "int64"];
}

/** "OP DTYPE" for each node, those of bodies too. `types` holds the values that are in scope. */
function* kernelsOf(graph: GraphProto, types: Map<string, DType>): Generator<string> {
  for (const port of graph.input) types.set(port.name, portType(port));
  for (const { name, dataType } of graph.initializer) types.set(name, dtypeOf(dataType));
  for (const node of graph.node) {
    const operand = types.get(node.input[node.opType === "Where" ? 1 : 0])!;
    const body = node.attribute.find(({ g }) => g)?.g;
    const results = resultTypes(node, operand, body);
    yield `${node.opType} ${operand}`;
    if (body) yield* kernelsOf(body, types);
    node.output.forEach((name, i) => types.set(name, results[i]));
  }
}

/** The kernels that `model` needs and CUDA lacks, each as "OP DTYPE". */
export function missingOnCuda({ bytes }: Model) {
  const { graph, opsetImport } = fromBinary(ModelProtoSchema, bytes);
  assert.equal(opsetImport[0].version, OPSET, "the table is for another operator set");
  return [...new Set(kernelsOf(graph!, new Map())).difference(KERNELS)];
}
