/** Turns nodes into the ONNX operations that compute them, in the forms that run fastest. */
import type { DType } from "../tensor/dtype.ts";
import { fromValues, type Shape, sizeOf } from "../tensor/tensor.ts";
import { Emitter, outputName, type Value } from "./emitter.ts";
import { type Body, type Node, reachable, type Source, type Type } from "./node.ts";
import type { Graph } from "./protobuf.ts";
import { sumInBlocks } from "./running_sum.ts";
import { quickExpand, spreadOperands } from "./spread.ts";
import { squeezed, withoutUnitAxes, workingAxis } from "./squeeze.ts";

/** An input of a model, and how to fill it. */
export interface ModelInput extends Type {
  readonly name: string;
  readonly source: Source;
}

/** Kernels whose vector body and scalar tail round differently. */
const TAIL_SENSITIVE = new Set(["Sin", "Cos", "Log", "Exp", "Sqrt", "Tanh", "Sigmoid", "Erf"]);
/** The dtypes that `Tile` takes on both the CPU and CUDA. */
export const TILED = new Set(["float32", "float64", "int32", "int64"]);
/** A cycle that ends inside a repeat is joined from about this many pieces. */
const CYCLE_PIECES = 8;
/** The floats in the widest vector register. */
const LANES = 16;

/** The dtype in which the elementwise `op` is done, where the CPU or CUDA lacks it for `dtype`. */
function workingType(op: string, dtype: DType): DType {
  if (op === "Cast") return dtype;
  if (/int(8|16)$/.test(dtype)) return "int32";
  return dtype.startsWith("uint") && (op === "Where" || op === "Neg") ? "int64" : dtype;
}

export class Lowering {
  readonly #out = new Emitter();
  readonly #values = new Map<Node, Value>();
  readonly #inputCounts = new Map<Source["kind"], number>();
  readonly graph: Graph = this.#out.graph;
  readonly inputs: ModelInput[] = [];

  constructor(private readonly gpu: boolean = false) {}

  /**
   * Makes `node` the output `name`. Unless `exact`, it may come in another shape with the same
   * elements, which saves a copy. Gives the shape that it comes in.
   */
  output(name: string, node: Node, exact: boolean): Shape {
    this.#lowerInOrder([node]);
    const value = exact ? this.#as(node) : this.#value(node);
    this.#out.output(name, node.dtype, value);
    return value.shape;
  }

  /** So that a long chain does not recurse. Bodies are lowered with their own ops. */
  #lowerInOrder(roots: readonly Node[]): void {
    const needs = (node: Node): readonly Node[] => this.#values.has(node) ? [] : node.inputs;
    for (const node of reachable(roots, needs)) this.#value(node);
  }

  /** The value of `node`, in `shape`. */
  #as(node: Node, shape: Shape = node.shape): Value {
    return this.#out.reshape(this.#value(node), shape);
  }

  #value(node: Node): Value {
    if (!this.#values.has(node)) this.#values.set(node, this.#lower(node));
    return this.#values.get(node)!;
  }

  #lower(node: Node): Value {
    const { op, inputs, attributes, shape, outputs } = node;
    switch (op) {
      case "Constant":
        return this.#out.constant(node.value!);
      case "Input":
        return this.#input(node);
      case "Iota":
        return this.#iota(sizeOf(shape));
      case "Reshape":
      case "Within":
      case "Seldom":
        return this.#value(inputs[0]);
      case "Inside":
        return this.#inside(node);
      case "Pick":
        return this.#pick(node);
      case "Expand":
        return this.#expand(node);
      case "Transpose":
        return this.#transpose(node);
      case "CycleHead":
        return this.#cycleHead(node);
      case "Cycle":
        return this.#cycle(inputs[0], attributes!.axis as number, shape);
    }
    const narrower = withoutUnitAxes(node);
    if (narrower) return this.#value(narrower);
    if (op === "CumSum" && this.gpu) {
      return sumInBlocks(this.#out, this.#as(inputs[0]), node.dtype, workingAxis(node)!);
    }
    if (TAIL_SENSITIVE.has(op) && sizeOf(shape) % LANES !== 0) return this.#padded(node);
    if (node.elementwise) return this.#elementwise(node);
    const operands = inputs.map((x) => this.#as(x));
    const body = node.body && this.#body(node.body);
    return this.#out.emit(op, operands, shape, attributes, { outputs, ...body });
  }

  #iota(length: number): Value {
    const scalar = (n: number): Value => this.#out.constant(fromValues([n], "int64", []));
    return this.#out.emit("Range", [scalar(0), scalar(length), scalar(1)], [length]);
  }

  /** A copy of a value in the body that has the given parameter, so that what follows stays there. */
  #inside({ inputs }: Node): Value {
    const [value, parameter] = inputs.map((x) => this.#value(x));
    const copy = (): Value =>
      this.#out.emit("Identity", [value], value.shape, undefined, { depth: parameter.depth });
    return this.#out.once(`Inside ${value.name} ${parameter.name}`, copy);
  }

  #pick({ inputs, attributes, shape }: Node): Value {
    const { name, depth } = this.#value(inputs[0]);
    return { name: outputName(name, attributes!.index as number), shape, depth };
  }

  #expand(node: Node): Value {
    const quicker = quickExpand(node);
    if (quicker) return this.#value(quicker);
    const { inputs: [core], shape } = node;
    const operand = this.#as(core, squeezed(core.shape, shape));
    const target = squeezed(shape);
    return this.#out.emit("Expand", [operand, this.#out.integers(target)], target);
  }

  #transpose({ inputs: [source], attributes, shape }: Node): Value {
    const order = attributes!.perm as readonly number[];
    const kept = order.filter((_, i) => shape[i] !== 1);
    const perm = kept.map((axis) => kept.filter((other) => other < axis).length);
    const operand = this.#as(source, squeezed(source.shape));
    return this.#out.emit("Transpose", [operand], squeezed(shape), { perm });
  }

  /** Integers wrap around on their way back from a wider dtype, as they would have in their own. */
  #elementwise(node: Node): Value {
    const { op, inputs, attributes, dtype } = node;
    const shape = squeezed(node.shape);
    const operands = spreadOperands(node).map((x) => {
      const isScalar = sizeOf(x.shape) === 1;
      return this.#as(x, isScalar ? [] : squeezed(x.shape, node.shape));
    });
    const own = inputs.at(-1)!.dtype;
    const working = workingType(op, own);
    if (working === own) return this.#out.emit(op, operands, shape, attributes);
    const widened = operands.map((x, i) =>
      inputs[i].dtype === own ? this.#out.cast(x, working) : x
    );
    const result = this.#out.emit(op, widened, shape, attributes);
    return dtype === own ? this.#out.cast(result, own) : result;
  }

  #input({ source, dtype, shape }: Node): Value {
    return this.#out.once(JSON.stringify([source, dtype, shape]), () => {
      const { kind } = source!;
      const earlier = this.#inputCounts.get(kind) ?? 0;
      this.#inputCounts.set(kind, earlier + 1);
      const name = kind === "first_row" ? kind : `${kind}_${earlier}`;
      this.inputs.push({ name, source: source!, dtype, shape });
      this.graph.inputs.push({ name, dtype, shape });
      return { name, shape, depth: 0 };
    });
  }

  #cycle(period: Node, axis: number, shape: Shape): Value {
    const outer = sizeOf(shape.slice(0, axis));
    const inner = sizeOf(period.shape.slice(axis));
    const length = sizeOf(shape.slice(axis));
    // A last repeat that is cut short takes a second copy, so only a piece is repeated at first.
    const times = Math.ceil(length / inner / (length % inner === 0 ? 1 : CYCLE_PIECES));
    const repeated = (op: string, from: Shape, counts: Shape): Value => {
      const operands = [this.#as(period, from), this.#out.integers(counts)];
      return this.#out.emit(op, operands, from.map((n, i) => n * counts[i]));
    };
    const whole = TILED.has(period.dtype)
      ? repeated("Tile", [outer, inner], [1, times])
      : repeated("Expand", [outer, 1, inner], [1, times, 1]);
    const width = inner * times;
    const piece = this.#out.reshape(whole, [outer, width]);
    if (width >= length) return this.#out.head(piece, 1, length);
    const parts = Array.from(
      { length: Math.ceil(length / width) },
      (_, i) => this.#out.head(piece, 1, Math.min(width, length - i * width)),
    );
    return this.#out.emit("Concat", parts, [outer, length], { axis: 1 });
  }

  /** Takes lines, how many values of each to repeat, and how often. Only the result's shape is fixed. */
  #cycleHead({ inputs, shape }: Node): Value {
    const [lines, length, times] = inputs.map((x) => this.#as(x));
    const [zero, one, end] = [0, 1, shape[1]].map((n) => this.#out.integers([n]));
    const counts = this.#out.emit("Concat", [one, times], [2], { axis: 0 });
    const head = this.#out.emit("Slice", [lines, zero, length, one], shape);
    const whole = this.#out.emit("Tile", [head, counts], shape);
    return this.#out.emit("Slice", [whole, zero, end, one], shape);
  }

  /** Runs the op on whole vectors, so that a value does not depend on where it lies in a tile. */
  #padded({ op, inputs, dtype, shape }: Node): Value {
    const size = sizeOf(shape);
    const padding = LANES - size % LANES;
    const ones = this.#out.constant(fromValues(Array<number>(padding).fill(1), dtype));
    const flat = this.#as(inputs[0], [size]);
    const whole = this.#out.emit("Concat", [flat, ones], [size + padding], { axis: 0 });
    const result = this.#out.emit(op, [whole], whole.shape);
    return this.#out.head(result, 0, size);
  }

  #body({ parameters, results }: Body): { body: Graph; depth: number } {
    return this.#out.body(() => {
      for (const node of parameters) this.#values.set(node, this.#out.parameter(node));
      this.#lowerInOrder(results);
      for (const node of results) {
        const name = this.#out.newName();
        this.#out.output(name, node.dtype, this.#as(node));
      }
    });
  }
}
