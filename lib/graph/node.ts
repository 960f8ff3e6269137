import type { DType } from "../tensor/dtype.ts";
import { fromValues, type Shape, type Tensor } from "../tensor/tensor.ts";

/** Shapes are static: a graph is traced for one tile size. */
export interface Type {
  readonly dtype: DType;
  readonly shape: Shape;
}

/** ONNX attributes. Numbers are integers. */
export type Attributes = Readonly<Record<string, number | string | readonly number[]>>;

/** Maps a row's index to the counter that keys its draws: `floor(row / every) % cycle`. */
export interface Counter {
  readonly every: number;
  /** 0 for no wrapping. */
  readonly cycle: number;
  /** Where steps have changed a tile's rows: how many it had. Rows are then counted anew. */
  readonly formerRows?: number;
}

/** How the engine fills an input of the model. */
export type Source =
  /** Random int32 in `[0, 2^width)`, of shape `[rows, count]`. `label` is the stream's path. */
  | {
    readonly kind: "bits";
    readonly label: string;
    readonly key: readonly number[];
    readonly counter: Counter;
    readonly width: number;
  }
  /** The index of the tile's first row, an int64 scalar. */
  | { readonly kind: "first_row" }
  /** A tensor that the caller gives. */
  | { readonly kind: "feed"; readonly name: string };

/** The subgraph of a `Scan` or `Loop`. It may use any node from outside. */
export interface Body {
  readonly parameters: readonly Node[];
  readonly results: readonly Node[];
}

/**
 * One immutable step of a graph. `op` is an ONNX operator, or one of ours that the encoder lowers:
 * `Input`, `Parameter`, `Constant`, `Iota`, `Pick`, `Within`, `Seldom`, `Inside`, `Reshape`,
 * `Expand`, `Cycle` and `CycleHead`.
 */
export interface Node extends Type {
  readonly op: string;
  readonly inputs: readonly Node[];
  readonly attributes?: Attributes;
  /** Set where the op works element by element, broadcasting its inputs. */
  readonly elementwise?: boolean;
  readonly value?: Tensor;
  readonly source?: Source;
  /** For bits that are cut into equal runs: bool `[runs]`, false where a run will not be read. */
  readonly wanted?: Node;
  readonly body?: Body;
  /** How many outputs the op has, where not one. `Pick` nodes stand for them. */
  readonly outputs?: number;
}

export function constantNode(value: Tensor): Node {
  return { op: "Constant", inputs: [], dtype: value.dtype, shape: value.shape, value };
}

/** A list of integers, as ONNX takes shapes, axes and bounds. */
export function integers(values: readonly number[]): Node {
  return constantNode(fromValues(values, "int64"));
}

/** The outputs of an op that has several. */
export function picks(
  node: Pick<Node, "op" | "inputs" | "attributes" | "body">,
  types: readonly Type[],
): Node[] {
  const whole: Node = { ...node, dtype: types[0].dtype, shape: [], outputs: types.length };
  return types.map(({ dtype, shape }, index) => (
    { op: "Pick", inputs: [whole], attributes: { index }, dtype, shape }
  ));
}

/** A node's inputs, and the results of its body. */
export function needsOf({ inputs, body }: Node): readonly Node[] {
  return body ? [...inputs, ...body.results] : inputs;
}

/** Every node that `roots` need, each after those that it needs. */
export function reachable(roots: readonly Node[], needs: typeof needsOf = needsOf): Node[] {
  const seen = new Set<Node>();
  const order: Node[] = [];
  const stack = roots.map((node) => ({ node, ready: false })).reverse();
  while (stack.length) {
    const { node, ready } = stack.pop()!;
    if (ready) order.push(node);
    if (seen.has(node)) continue;
    seen.add(node);
    stack.push({ node, ready: true });
    for (const input of needs(node).toReversed()) {
      stack.push({ node: input, ready: false });
    }
  }
  return order;
}
