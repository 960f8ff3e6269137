/**
 * Finds the nodes that a kernel can make: those that follow from random bits, constants and the
 * rows' numbers alone, element by element. That depends only on what a node is made from, never on
 * what uses it.
 */
import { bounds, knownFinite } from "../../graph/mod.ts";
import type { Node } from "../../graph/node.ts";
import { FLOATS, type FloatType } from "../../ops/elementary.ts";
import type { BitsRequest } from "../../random/bits.ts";
import { bytesOf, type DType, isFloat, itemSize } from "../../tensor/dtype.ts";
import { type Shape, sizeOf } from "../../tensor/tensor.ts";
import { hasOperator, type Operator } from "./operators.ts";

/**
 * How an operand is repeated: not at all, to all values, along each row, or down the rows. A table
 * is read wherever the other operand says.
 */
export type Spread = "none" | "all" | "along" | "down" | "table";

/** `length` values from `start`, of each row of an input. */
export interface Piece {
  readonly start: number;
  readonly length: number;
}

type Work =
  | {
    readonly kind: "bits";
    readonly request: BitsRequest;
    /** The place of the flags that say which runs to make, unless all are made. */
    readonly wanted?: number;
  }
  | { readonly kind: "constant"; readonly bytes: Uint8Array }
  | { readonly kind: "iota" }
  | { readonly kind: "first_row" }
  | { readonly kind: "copy"; readonly rows: number; readonly pieces: readonly Piece[] }
  | {
    readonly kind: "map";
    readonly operator: Operator;
    readonly spreads: readonly Spread[];
    /** The values of a row, if any operand is repeated along or down the rows. */
    readonly width?: number;
  };

/** A node's values in row-major order. It has no shape, so a reshape is the same term. */
export type Term = Work & {
  readonly id: number;
  readonly inputs: readonly Term[];
  readonly dtype: DType;
  readonly size: number;
  /** Whether it follows from any bits. */
  readonly random: boolean;
  /** Whether it differs between tiles, by its bits or by the tile's first row. */
  readonly varies: boolean;
};

const DTYPES = new Set(["float32", "float64", "int32", "int64", "bool"]);
/** Constants up to this many bytes are compared by content. */
const SMALL = 128;

function magnitude(node: Node): number {
  return Math.max(...bounds({ node }).map(Math.abs));
}

function isTame({ op, inputs: [x, other], dtype }: Node): boolean {
  if (op === "Min" || op === "Max") return knownFinite({ node: other });
  if (op !== "Log" && op !== "Exp") return false;
  const { leastNormal, expNormal } = FLOATS[dtype as FloatType];
  if (op === "Exp") return magnitude(x) <= expNormal;
  return knownFinite({ node: x }) && bounds({ node: x })[0] >= leastNormal;
}

/** Whether the values are sure to lie where the kernel's instructions are right. */
function isInRange(node: Node): boolean {
  const { op, dtype, inputs: [x] } = node;
  if (op === "Sin" || op === "Cos") return magnitude(x) <= FLOATS[dtype as FloatType].maxAngle;
  const truncates = op === "Cast" && isFloat(x.dtype) && dtype.startsWith("int");
  if (truncates) return knownFinite({ node: x }) && magnitude(x) <= 2 ** 30;
  return dtype !== "int64" || magnitude(node) < 2 ** 31;
}

/** How `operand` is repeated to `shape`, if that is in one of the ways that a loop knows. */
function spreadOf(operand: Shape, shape: Shape): { spread: Spread; width?: number } | undefined {
  const size = sizeOf(operand);
  if (size === sizeOf(shape)) return { spread: "none" };
  if (size === 1) return { spread: "all" };
  const first = operand.findIndex((length) => length > 1);
  const last = operand.findLastIndex((length) => length > 1);
  if (sizeOf(shape.slice(first)) === size) return { spread: "down", width: size };
  if (sizeOf(shape.slice(0, last + 1)) !== size) return undefined;
  return { spread: "along", width: sizeOf(shape) / size };
}

function mapOf(node: Node): Work | undefined {
  const { op, inputs, dtype, shape } = node;
  const from = inputs.at(-1)!.dtype;
  const found = inputs.flatMap((input) => spreadOf(input.shape, shape) ?? []);
  const [width, otherWidth] = new Set(found.flatMap(({ width }) => width ?? []));
  if (!hasOperator(op, from) || found.length < inputs.length || otherWidth) return undefined;
  const operator = { op, from, dtype, tame: isTame(node) };
  return { kind: "map", operator, spreads: found.map(({ spread }) => spread), width };
}

/** A look-up by int32 indices, which are sure to lie in a flat table of 32-bit values. */
function lookUpOf({ op, inputs: [table, indices], dtype }: Node): Work | undefined {
  const [low, high] = bounds({ node: indices });
  const isInside = table.shape.length === 1 && low >= 0 && high < table.shape[0];
  if (!isInside || indices.dtype !== "int32" || itemSize(dtype) !== 4) return undefined;
  const operator = { op, from: indices.dtype, dtype, tame: true };
  return { kind: "map", operator, spreads: ["table", "none"] };
}

/** Only float64 holds every row's number, as the kernel's integers have 32 bits. */
function isFirstRow({ op, dtype, inputs: [x] }: Node): boolean {
  if (op !== "Cast" || dtype !== "float64") return false;
  return x.op === "Within" && x.inputs[0].source?.kind === "first_row";
}

/** A slice in steps of 1, or a join of two, as the halves of normal draws need. */
function copyOf({ op, inputs, attributes, shape }: Node): Work | undefined {
  const copy = (axis: number, pieces: Piece[]): Work => (
    { kind: "copy", rows: sizeOf(shape.slice(0, axis)), pieces }
  );
  if (op === "Concat") {
    const axis = attributes!.axis as number;
    const pieces = inputs.map((x) => ({ start: 0, length: sizeOf(x.shape.slice(axis)) }));
    return inputs.length === 2 ? copy(axis, pieces) : undefined;
  }
  const [start, , axis, step] = inputs.slice(1).map(({ value }) => Number(value?.data[0]));
  if (step !== 1 || !(start >= 0 && axis >= 0)) return undefined;
  const inner = sizeOf(shape.slice(axis + 1));
  return copy(axis, [{ start: start * inner, length: shape[axis] * inner }]);
}

function operandsOf(node: Node): readonly Node[] {
  if (isFirstRow(node)) return [];
  return node.op === "Slice" ? node.inputs.slice(0, 1) : node.inputs;
}

function workOf(node: Node, flags: readonly Node[]): Work | undefined {
  const { op, source, value, shape } = node;
  if (source?.kind === "bits") {
    const request = { source, rows: shape[0], count: shape[1] };
    const place = flags.findIndex((x) => x === node.wanted);
    return { kind: "bits", request, wanted: place < 0 ? undefined : place };
  }
  if (sizeOf(shape) === 0 || !DTYPES.has(node.dtype)) return undefined;
  if (value) return { kind: "constant", bytes: bytesOf(value.data) };
  if (op === "Iota") return { kind: "iota" };
  if (isFirstRow(node)) return { kind: "first_row" };
  if (op === "GatherElements") return lookUpOf(node);
  if (op === "Slice" || op === "Concat") return copyOf(node);
  return node.elementwise ? mapOf(node) : undefined;
}

/**
 * The terms of those `nodes` that have one. Each node comes after its inputs. Equal work is one
 * term. No term has more than `maxGrowth` values for each of the draw that it is made from.
 * `flags` are those of `wantedRunsOf`.
 */
export function termsOf(
  nodes: readonly Node[],
  maxGrowth: number,
  flags: readonly Node[],
): Map<Node, Term> {
  const terms = new Map<Node, Term>();
  const known = new Map<string, Term>();

  function termOf(node: Node): Term | undefined {
    const { op, dtype } = node;
    const operands = operandsOf(node);
    if (!operands.every((x) => terms.has(x))) return undefined;
    const inputs = operands.map((x) => terms.get(x)!);
    if (op === "Reshape" || op === "Within") return inputs[0];
    const work = workOf(node, flags);
    if (!work || !isInRange(node)) return undefined;
    const size = sizeOf(node.shape);
    const drawn = inputs.filter((x) => x.random);
    const grows = drawn.length > 0 && drawn.every((x) => size > maxGrowth * x.size);
    if (grows && work.kind === "map") return undefined;

    const id = known.size;
    let what: string;
    if (work.kind !== "constant") what = JSON.stringify(work);
    else what = work.bytes.length <= SMALL ? work.bytes.join() : `#${id}`;
    const key = `${dtype} ${size} ${inputs.map((x) => x.id)} ${what}`;
    const random = work.kind === "bits" || drawn.length > 0;
    const varies = random || work.kind === "first_row" || inputs.some((x) => x.varies);
    if (!known.has(key)) known.set(key, { ...work, id, inputs, dtype, size, random, varies });
    return known.get(key);
  }

  for (const node of nodes) {
    const term = termOf(node);
    if (term) terms.set(node, term);
  }
  return terms;
}
