/** Turns nodes into ONNX operations, sharing whatever is computed twice. */
import { bytesOf, type DType } from "../tensor/dtype.ts";
import { fromValues, sameShape, type Shape, sizeOf, type Tensor } from "../tensor/tensor.ts";
import {
  type Attributes,
  type Body,
  type Node,
  reachable,
  type Source,
  type Type,
} from "./node.ts";
import { ONNX_TYPES } from "./onnx_types.ts";
import type { Graph } from "./protobuf.ts";
import { spreadOperands } from "./spread.ts";

/** An input of a model, and how to fill it. */
export interface ModelInput extends Type {
  readonly name: string;
  readonly source: Source;
}

/** An ONNX value. Its shape may differ from its node's: reshapes are put off until needed. */
interface Value {
  readonly name: string;
  readonly shape: Shape;
  /** How many bodies deep it is computed. */
  readonly depth: number;
  readonly tensor?: Tensor;
}

/** Kernels whose vector body and scalar tail round differently. */
const TAIL_SENSITIVE = new Set(["Sin", "Cos", "Log", "Exp", "Sqrt", "Tanh", "Sigmoid", "Erf"]);
/** The dtypes that `Tile` takes on both the CPU and CUDA. */
const TILED = new Set(["float32", "float64", "int32", "int64"]);
/** The floats in the widest vector register. */
const LANES = 16;
/** Constants up to this size are compared by content. */
const SMALL = 16;

/** The dtype in which the elementwise `op` is done, where the CPU or CUDA lacks it for `dtype`. */
function workingType(op: string, dtype: DType): DType {
  if (op === "Cast") return dtype;
  if (/int(8|16)$/.test(dtype)) return "int32";
  return dtype.startsWith("uint") && (op === "Where" || op === "Neg") ? "int64" : dtype;
}

function emptyGraph(): Graph {
  return { operations: [], constants: new Map(), inputs: [], outputs: [] };
}

export class Lowering {
  readonly graph: Graph = emptyGraph();
  readonly inputs: ModelInput[] = [];
  /** The main graph, then the bodies being lowered, with the depths of the values that each uses. */
  readonly #scopes = [{ graph: this.graph, uses: new Set<number>() }];
  readonly #values = new Map<Node, Value>();
  readonly #shared = new Map<string, Value>();
  #count = 0;

  /**
   * Makes `node` the output `name`. Unless `exact`, it may come in another shape with the same
   * elements, which saves a copy.
   */
  output(name: string, node: Node, exact: boolean): void {
    this.#lowerInOrder([node]);
    this.#result(name, node, exact ? this.#as(node) : this.#value(node));
  }

  /** So that a long chain does not recurse. Bodies are lowered with their own ops. */
  #lowerInOrder(roots: readonly Node[]): void {
    const needs = (node: Node): readonly Node[] => this.#values.has(node) ? [] : node.inputs;
    for (const node of reachable(roots, needs)) this.#value(node);
  }

  #name(): string {
    const name = `_${this.#count}`;
    this.#count += 1;
    return name;
  }

  /** ONNX Runtime removes the `Identity` wherever it can. */
  #result(name: string, { dtype }: Node, value: Value): void {
    const { graph, uses } = this.#scopes.at(-1)!;
    uses.add(value.depth);
    graph.operations.push({ op: "Identity", inputs: [value.name], outputs: [name] });
    graph.outputs.push({ name, dtype, shape: value.shape });
  }

  #once(key: string, make: () => Value): Value {
    if (!this.#shared.has(key)) this.#shared.set(key, make());
    return this.#shared.get(key)!;
  }

  #constant(tensor: Tensor): Value {
    const make = (): Value => {
      const name = this.#name();
      this.graph.constants.set(name, tensor);
      return { name, shape: tensor.shape, depth: 0, tensor };
    };
    if (tensor.data.length > SMALL) return make();
    return this.#once(`${tensor.dtype} ${tensor.shape} ${bytesOf(tensor.data)}`, make);
  }

  #integers(values: readonly number[]): Value {
    return this.#constant(fromValues(values, "int64"));
  }

  /** Adds an op to the outermost graph that has all it needs. Output `i > 0` is named `NAME.i`. */
  #emit(
    op: string,
    inputs: readonly Value[],
    shape: Shape,
    attributes?: Attributes,
    more: { outputs?: number; body?: Graph; depth?: number } = {},
  ): Value {
    const names = inputs.map((value) => value.name);
    const make = (): Value => {
      const name = this.#name();
      const depth = Math.max(more.depth ?? 0, ...inputs.map((x) => x.depth));
      const outputs = Array.from(
        { length: more.outputs ?? 1 },
        (_, i) => i ? `${name}.${i}` : name,
      );
      const { graph, uses } = this.#scopes[depth];
      for (const input of inputs) uses.add(input.depth);
      graph.operations.push({ op, inputs: names, outputs, attributes, body: more.body });
      return { name, shape, depth };
    };
    return more.depth !== undefined
      ? make()
      : this.#once(`${op} ${names} ${JSON.stringify(attributes)}`, make);
  }

  #reshape(value: Value, shape: Shape): Value {
    if (sameShape(value.shape, shape)) return value;
    if (value.tensor && sizeOf(shape) <= SMALL) return this.#constant({ ...value.tensor, shape });
    const attributes = shape.includes(0) ? { allowzero: 1 } : undefined;
    return this.#emit("Reshape", [value, this.#integers(shape)], shape, attributes);
  }

  #as(node: Node, shape: Shape = node.shape): Value {
    return this.#reshape(this.#value(node), shape);
  }

  /** The first `length` along `axis`. */
  #head(value: Value, axis: number, length: number): Value {
    if (value.shape[axis] === length) return value;
    const bounds = [0, length, axis].map((bound) => this.#integers([bound]));
    return this.#emit("Slice", [value, ...bounds], value.shape.with(axis, length));
  }

  #value(node: Node): Value {
    if (!this.#values.has(node)) this.#values.set(node, this.#lower(node));
    return this.#values.get(node)!;
  }

  #lower(node: Node): Value {
    const { op, inputs, attributes, shape, outputs } = node;
    // Axes of 1 slow ONNX Runtime's broadcasting and copying tenfold, so these ops never see them.
    const squeezed = (x: Node): Shape => x.shape.filter((_, axis) => shape[axis] !== 1);
    switch (op) {
      case "Constant":
        return this.#constant(node.value!);
      case "Input":
        return this.#input(node);
      case "Iota": {
        const bounds = [0, sizeOf(shape), 1].map((n) =>
          this.#constant(fromValues([n], "int64", []))
        );
        return this.#emit("Range", bounds, [sizeOf(shape)]);
      }
      case "Reshape":
      case "Within":
      case "Seldom":
        return this.#value(inputs[0]);
      case "Inside": {
        const [value, { name, depth }] = inputs.map((x) => this.#value(x));
        return this.#once(
          `${op} ${value.name} ${name}`,
          () => this.#emit("Identity", [value], value.shape, undefined, { depth }),
        );
      }
      case "Pick": {
        const { name, depth } = this.#value(inputs[0]);
        const { index } = attributes!;
        return { name: index ? `${name}.${index}` : name, shape, depth };
      }
      case "Expand": {
        const operands = [this.#as(inputs[0], squeezed(inputs[0])), this.#integers(squeezed(node))];
        return this.#emit(op, operands, squeezed(node));
      }
      case "Transpose": {
        const kept = (attributes!.perm as readonly number[]).filter((_, i) => shape[i] !== 1);
        const perm = kept.map((axis) => kept.filter((other) => other < axis).length);
        const operand = this.#as(inputs[0], inputs[0].shape.filter((length) => length !== 1));
        return this.#emit(op, [operand], squeezed(node), { perm });
      }
      case "Cycle":
        return this.#cycle(inputs[0], attributes!.axis as number, shape);
    }
    if (TAIL_SENSITIVE.has(op) && sizeOf(shape) % LANES) return this.#padded(node);
    if (node.elementwise) {
      const operands = spreadOperands(node)
        .map((x) => this.#as(x, sizeOf(x.shape) === 1 ? [] : squeezed(x)));
      return this.#elementwise(node, operands, squeezed(node));
    }
    const operands = inputs.map((x) => this.#as(x));
    return this.#emit(op, operands, shape, attributes, {
      outputs,
      ...node.body && this.#body(node.body),
    });
  }

  #cast(value: Value, dtype: DType): Value {
    return this.#emit("Cast", [value], value.shape, { to: ONNX_TYPES[dtype] });
  }

  /** Integers wrap around on their way back from a wider dtype, as they would have in their own. */
  #elementwise({ op, inputs, attributes, dtype }: Node, operands: Value[], shape: Shape): Value {
    const own = inputs.at(-1)!.dtype;
    const working = workingType(op, own);
    if (working === own) return this.#emit(op, operands, shape, attributes);
    const widened = operands.map((x, i) => inputs[i].dtype === own ? this.#cast(x, working) : x);
    const result = this.#emit(op, widened, shape, attributes);
    return dtype === own ? this.#cast(result, own) : result;
  }

  #input({ source, dtype, shape }: Node): Value {
    return this.#once(JSON.stringify([source, dtype, shape]), () => {
      const name = source!.kind === "first_row"
        ? source!.kind
        : `${source!.kind}_${this.inputs.filter((x) => x.source.kind === source!.kind).length}`;
      this.inputs.push({ name, source: source!, dtype, shape });
      this.graph.inputs.push({ name, dtype, shape });
      return { name, shape, depth: 0 };
    });
  }

  #cycle(period: Node, axis: number, shape: Shape): Value {
    const outer = sizeOf(shape.slice(0, axis));
    const inner = sizeOf(period.shape.slice(axis));
    const length = sizeOf(shape.slice(axis));
    const times = Math.ceil(length / inner);
    const repeated = (op: string, from: Shape, counts: Shape): Value =>
      this.#emit(
        op,
        [this.#as(period, from), this.#integers(counts)],
        from.map((n, i) => n * counts[i]),
      );
    const whole = TILED.has(period.dtype)
      ? repeated("Tile", [outer, inner], [1, times])
      : repeated("Expand", [outer, 1, inner], [1, times, 1]);
    return this.#head(this.#reshape(whole, [outer, inner * times]), 1, length);
  }

  /** Runs the op on whole vectors, so that a value does not depend on where it lies in a tile. */
  #padded({ op, inputs, dtype, shape }: Node): Value {
    const size = sizeOf(shape);
    const padding = LANES - size % LANES;
    const ones = this.#constant(fromValues(Array<number>(padding).fill(1), dtype));
    const whole = this.#emit("Concat", [this.#as(inputs[0], [size]), ones], [size + padding], {
      axis: 0,
    });
    return this.#head(this.#emit(op, [whole], whole.shape), 0, size);
  }

  /** A body's graph, and the depth of the innermost value that it takes from outside. */
  #body({ parameters, results }: Body): { body: Graph; depth: number } {
    const scope = { graph: emptyGraph(), uses: new Set([0]) };
    const own = this.#scopes.push(scope) - 1;
    for (const node of parameters) {
      const name = this.#name();
      this.#values.set(node, { name, shape: node.shape, depth: own });
      scope.graph.inputs.push({ name, dtype: node.dtype, shape: node.shape });
    }
    this.#lowerInOrder(results);
    for (const node of results) this.#result(this.#name(), node, this.#as(node));
    this.#scopes.pop();
    scope.uses.delete(own);
    for (const depth of scope.uses) this.#scopes.at(-1)!.uses.add(depth);
    return { body: scope.graph, depth: Math.max(...scope.uses) };
  }
}
