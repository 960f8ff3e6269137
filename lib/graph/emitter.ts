/** Collects ONNX operations into a graph and its bodies, sharing whatever is computed twice. */
import { bytesOf, type DType } from "../tensor/dtype.ts";
import { fromValues, sameShape, type Shape, sizeOf, type Tensor } from "../tensor/tensor.ts";
import type { Attributes, Type } from "./node.ts";
import { ONNX_TYPES } from "./onnx_types.ts";
import type { Graph } from "./protobuf.ts";

/** An ONNX value. Its shape may differ from its node's: reshapes are put off until needed. */
export interface Value {
  readonly name: string;
  readonly shape: Shape;
  /** How many bodies deep it is computed. */
  readonly depth: number;
  readonly tensor?: Tensor;
}

interface EmitOptions {
  /** How many outputs the op has, where not one. */
  readonly outputs?: number;
  readonly body?: Graph;
  /** The least depth at which the op may be computed. An op that gives one is never shared. */
  readonly depth?: number;
}

/** A graph being written, and the depths of the values that it uses. */
interface Scope {
  readonly graph: Graph;
  readonly uses: Set<number>;
}

/** Constants up to this size are compared by content. */
const SMALL = 16;

function emptyGraph(): Graph {
  return { operations: [], constants: new Map(), inputs: [], outputs: [] };
}

/** The name of output `index` of the op whose first output is `name`. */
export function outputName(name: string, index: number): string {
  return index === 0 ? name : `${name}.${index}`;
}

export class Emitter {
  readonly graph: Graph = emptyGraph();
  /** The main graph, then the bodies that are open. */
  readonly #scopes: Scope[] = [{ graph: this.graph, uses: new Set() }];
  readonly #shared = new Map<string, Value>();
  #namesGiven = 0;

  get #innermost(): Scope {
    return this.#scopes.at(-1)!;
  }

  newName(): string {
    const name = `_${this.#namesGiven}`;
    this.#namesGiven += 1;
    return name;
  }

  /** What `make` gave the first time that `key` was asked for. */
  once(key: string, make: () => Value): Value {
    if (!this.#shared.has(key)) this.#shared.set(key, make());
    return this.#shared.get(key)!;
  }

  constant(tensor: Tensor): Value {
    const make = (): Value => {
      const name = this.newName();
      this.graph.constants.set(name, tensor);
      return { name, shape: tensor.shape, depth: 0, tensor };
    };
    if (tensor.data.length > SMALL) return make();
    return this.once(`${tensor.dtype} ${tensor.shape} ${bytesOf(tensor.data)}`, make);
  }

  integers(values: readonly number[]): Value {
    return this.constant(fromValues(values, "int64"));
  }

  /** Adds an op to the outermost graph that has all it needs, and gives its first output. */
  emit(
    op: string,
    inputs: readonly Value[],
    shape: Shape,
    attributes?: Attributes,
    options: EmitOptions = {},
  ): Value {
    const names = inputs.map((value) => value.name);
    const make = (): Value => {
      const name = this.newName();
      const depth = Math.max(options.depth ?? 0, ...inputs.map((x) => x.depth));
      const outputs = Array.from({ length: options.outputs ?? 1 }, (_, i) => outputName(name, i));
      const { graph, uses } = this.#scopes[depth];
      for (const input of inputs) uses.add(input.depth);
      graph.operations.push({ op, inputs: names, outputs, attributes, body: options.body });
      return { name, shape, depth };
    };
    if (options.depth !== undefined) return make();
    return this.once(`${op} ${names} ${JSON.stringify(attributes)}`, make);
  }

  reshape(value: Value, shape: Shape): Value {
    if (sameShape(value.shape, shape)) return value;
    if (value.tensor && sizeOf(shape) <= SMALL) return this.constant({ ...value.tensor, shape });
    const attributes = shape.includes(0) ? { allowzero: 1 } : undefined;
    return this.emit("Reshape", [value, this.integers(shape)], shape, attributes);
  }

  cast(value: Value, dtype: DType): Value {
    return this.emit("Cast", [value], value.shape, { to: ONNX_TYPES[dtype] });
  }

  /** The first `length` along `axis`. */
  head(value: Value, axis: number, length: number): Value {
    if (value.shape[axis] === length) return value;
    const bounds = [0, length, axis].map((bound) => this.integers([bound]));
    return this.emit("Slice", [value, ...bounds], value.shape.with(axis, length));
  }

  /** Adds an input to the open body. */
  parameter({ dtype, shape }: Type): Value {
    const name = this.newName();
    this.#innermost.graph.inputs.push({ name, dtype, shape });
    return { name, shape, depth: this.#scopes.length - 1 };
  }

  /** Adds an output to the innermost graph. ONNX Runtime removes the `Identity` wherever it can. */
  output(name: string, dtype: DType, value: Value): void {
    const { graph, uses } = this.#innermost;
    uses.add(value.depth);
    graph.operations.push({ op: "Identity", inputs: [value.name], outputs: [name] });
    graph.outputs.push({ name, dtype, shape: value.shape });
  }

  /** The body that `write` fills, and the depth of the innermost value that it takes from outside. */
  body(write: () => void): { body: Graph; depth: number } {
    const scope: Scope = { graph: emptyGraph(), uses: new Set([0]) };
    const ownDepth = this.#scopes.length;
    this.#scopes.push(scope);
    write();
    this.#scopes.pop();
    scope.uses.delete(ownDepth);
    for (const depth of scope.uses) this.#innermost.uses.add(depth);
    return { body: scope.graph, depth: Math.max(...scope.uses) };
  }
}
