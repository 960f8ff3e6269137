/**
 * The few ONNX messages that we write, by their field numbers in onnx.proto. Generated bindings
 * take 20 ms to load, a tenth of a small run; the tests decode our models with them instead.
 */
import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { bytesOf } from "../tensor/dtype.ts";
import type { Tensor } from "../tensor/tensor.ts";
import type { Attributes, Type } from "./node.ts";
import { ONNX_TYPES, OPSET } from "./onnx_types.ts";

export interface Port extends Type {
  readonly name: string;
  readonly doc?: string;
}

export interface Operation {
  readonly op: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly attributes?: Attributes;
  readonly body?: Graph;
}

export interface Graph {
  readonly operations: Operation[];
  readonly constants: Map<string, Tensor>;
  readonly inputs: Port[];
  /** A body may leave their types for ONNX Runtime to infer. */
  readonly outputs: (Port | { readonly name: string })[];
}

const IR_VERSION = 8;
const ATTRIBUTE = { int: 2, string: 3, graph: 5, ints: 7 };

class Writer extends BinaryWriter {
  integer(field: number, value: number): void {
    this.tag(field, WireType.Varint);
    // The 32-bit writer gives the same bytes, several times faster.
    const fitsInt32 = value === (value | 0);
    if (fitsInt32) this.int32(value);
    else this.int64(BigInt(value));
  }
  text(field: number, value: string): void {
    this.tag(field, WireType.LengthDelimited).string(value);
  }
  message(field: number, write: () => void): void {
    this.tag(field, WireType.LengthDelimited).fork();
    write();
    this.join();
  }
}

function writeTensorType(out: Writer, { dtype, shape }: Type): void {
  out.integer(1, ONNX_TYPES[dtype]);
  out.message(2, () => {
    for (const length of shape) out.message(1, () => out.integer(1, length));
  });
}

function writePort(out: Writer, port: Graph["outputs"][number]): void {
  out.text(1, port.name);
  if (!("dtype" in port)) return;
  out.message(2, () => out.message(1, () => writeTensorType(out, port)));
  if (port.doc) out.text(3, port.doc);
}

function writeTensor(out: Writer, name: string, { dtype, shape, data }: Tensor): void {
  for (const length of shape) out.integer(1, length);
  out.integer(2, ONNX_TYPES[dtype]);
  out.text(8, name);
  out.tag(9, WireType.LengthDelimited).bytes(bytesOf(data));
}

function writeOperation(out: Writer, { op, inputs, outputs, attributes, body }: Operation): void {
  const attribute = (name: string, type: number, write: () => void): void =>
    out.message(5, () => {
      out.text(1, name);
      write();
      out.integer(20, type);
    });
  for (const name of inputs) out.text(1, name);
  for (const name of outputs) out.text(2, name);
  out.text(4, op);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "number") attribute(name, ATTRIBUTE.int, () => out.integer(3, value));
    else if (typeof value === "string") attribute(name, ATTRIBUTE.string, () => out.text(4, value));
    else attribute(name, ATTRIBUTE.ints, () => value.forEach((item) => out.integer(8, item)));
  }
  if (body) attribute("body", ATTRIBUTE.graph, () => out.message(6, () => writeGraph(out, body)));
}

function writeGraph(out: Writer, graph: Graph): void {
  for (const operation of graph.operations) out.message(1, () => writeOperation(out, operation));
  out.text(2, "datagen");
  for (const [name, tensor] of graph.constants) {
    out.message(5, () => writeTensor(out, name, tensor));
  }
  for (const port of graph.inputs) out.message(11, () => writePort(out, port));
  for (const port of graph.outputs) out.message(12, () => writePort(out, port));
}

/** The bytes of a `.onnx` file. */
export function serialize(
  graph: Graph,
  metadata: Readonly<Record<string, string>> = {},
): Uint8Array {
  const out = new Writer();
  out.integer(1, IR_VERSION);
  out.text(2, "datagen");
  out.message(7, () => writeGraph(out, graph));
  out.message(8, () => out.integer(2, OPSET));
  for (const [key, value] of Object.entries(metadata)) {
    out.message(14, () => {
      out.text(1, key);
      out.text(2, value);
    });
  }
  return out.finish();
}
