/** Interval arithmetic over a graph: what is known of a tensor's values before any exist. */
import { isFloat } from "../tensor/dtype.ts";
import { needsOf, type Node, reachable } from "./node.ts";
import { sizeOf } from "../tensor/tensor.ts";

/** The least and greatest value, but for rounding. Infinite where nothing is known. */
export type Bounds = readonly [low: number, high: number];

/** What is read of a symbolic tensor. */
interface Traced {
  readonly node: Node;
  readonly mask?: Traced;
}

type Rule = (inputs: Bounds[], node: Node) => Bounds;

const UNKNOWN: Bounds = [-Infinity, Infinity];

function span(values: Iterable<number | bigint>): Bounds {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    low = Math.min(low, Number(value));
    high = Math.max(high, Number(value));
  }
  return [low, high];
}

/** For a function that is monotonic in each argument. */
function corners(f: (a: number, b: number) => number): Rule {
  return ([a, b = a]) => span([f(a[0], b[0]), f(a[0], b[1]), f(a[1], b[0]), f(a[1], b[1])]);
}

const first: Rule = ([a]) => a;
const magnitude: Rule = ([[low, high]]) => [Math.max(0, low, -high), Math.max(-low, high)];
const holdsZero = ([low, high]: Bounds): boolean => low <= 0 && high >= 0;
const less = (a: Bounds, b: Bounds): Bounds => [Number(a[1] < b[0]), Number(a[0] < b[1])];
const atMost = (a: Bounds, b: Bounds): Bounds => [Number(a[1] <= b[0]), Number(a[0] <= b[1])];
const product = corners((a, b) => a * b);

const RULES: Readonly<Record<string, Rule>> = {
  Constant: (_, node) => span(node.value!.data),
  Iota: (_, node) => [0, sizeOf(node.shape) - 1],
  Input: (_, { source }) => source!.kind === "bits" ? [0, 2 ** source!.width - 1] : UNKNOWN,
  Within: ([a], node) => {
    const [low, high] = node.attributes!.range as readonly number[];
    return [Math.max(low, a[0]), Math.min(high, a[1])];
  },
  Cast: ([a], node) => {
    if (node.dtype !== "bool") return a;
    const alwaysTrue = !holdsZero(a);
    const everTrue = a.some(Boolean);
    return [Number(alwaysTrue), Number(everTrue)];
  },
  Seldom: first,
  Reshape: first,
  Expand: first,
  Cycle: first,
  CycleHead: first,
  Slice: first,
  Transpose: first,
  Gather: first,
  GatherElements: first,
  ReduceMin: first,
  ReduceMax: first,
  Concat: (inputs) => span(inputs.flat()),
  Where: ([, yes, no]) => span([...yes, ...no]),
  Add: corners((a, b) => a + b),
  Sub: corners((a, b) => a - b),
  Mul: product,
  Div: (inputs, node) => holdsZero(inputs[1]) ? UNKNOWN : corners((a, b) => a / b)(inputs, node),
  Mod: ([a, b], node) => {
    const limit = magnitude([b], node)[1];
    return [Math.max(-limit, Math.min(0, a[0])), Math.min(limit, Math.max(0, a[1]))];
  },
  Min: corners(Math.min),
  Max: corners(Math.max),
  Neg: corners((a) => -a),
  Abs: magnitude,
  Floor: corners(Math.floor),
  Ceil: corners(Math.ceil),
  Round: ([[low, high]]) => [Math.ceil(low - 0.5), Math.floor(high + 0.5)],
  Sqrt: corners(Math.sqrt),
  Exp: corners(Math.exp),
  Log: corners(Math.log),
  Sin: () => [-1, 1],
  Cos: () => [-1, 1],
  ReduceSum: ([a], node) => {
    const terms = sizeOf(node.inputs[0].shape) / sizeOf(node.shape);
    return product([a, [terms, terms]], node);
  },
  CumSum: ([a], node) => {
    const axis = Number(node.inputs[1].value!.data[0]);
    return product([a, [1, node.shape[axis]]], node);
  },
  Less: ([a, b]) => less(a, b),
  Greater: ([a, b]) => less(b, a),
  LessOrEqual: ([a, b]) => atMost(a, b),
  GreaterOrEqual: ([a, b]) => atMost(b, a),
  Equal: ([a, b]) => [0, Math.min(atMost(a, b)[1], atMost(b, a)[1])],
  And: corners(Math.min),
  Or: corners(Math.max),
  Not: corners((a) => 1 - a),
};

/** The bounds as the node's dtype holds them. */
function stored([low, high]: Bounds, { dtype }: Node): Bounds {
  if (!(low <= high)) [low, high] = UNKNOWN;
  if (dtype === "bool") return [Math.max(0, low), Math.min(1, high)];
  if (dtype === "float32") return [Math.fround(low), Math.fround(high)];
  return isFloat(dtype) ? [low, high] : [Math.trunc(low), Math.trunc(high)];
}

interface Facts {
  readonly range: Bounds;
  /** Whether neither the node nor any that it needs can be NaN or infinite. */
  readonly finite: boolean;
}

/** Nodes never change, so each is worked out once, however long the chain that asks about it. */
const known = new WeakMap<Node, Facts>();

function derived(node: Node): Facts {
  const rule: Rule | undefined = RULES[node.op];
  const inputs = node.inputs.map((input) => known.get(input)!.range);
  const range = stored(rule?.(inputs, node) ?? UNKNOWN, node);
  const mayDivideByZero = node.op === "Mod" && holdsZero(inputs[1]);
  const isFinite = !isFloat(node.dtype) || (range.every(Number.isFinite) && !mayDivideByZero);
  return { range, finite: isFinite && needsOf(node).every((x) => known.get(x)!.finite) };
}

function factsOf(root: Node): Facts {
  for (const node of reachable([root], (node) => known.has(node) ? [] : needsOf(node))) {
    if (!known.has(node)) known.set(node, derived(node));
  }
  return known.get(root)!;
}

export function bounds(x: Traced): Bounds {
  return factsOf(x.node).range;
}

/** Whether no value can be NaN or infinite. Finite bounds alone don't show it: sin(NaN) has them. */
export function knownFinite(x: Traced): boolean {
  return !isFloat(x.node.dtype) || factsOf(x.node).finite;
}

/** The one value that every element is known to have, if there is one. */
export function knownValue(x: Traced): number | undefined {
  const [low, high] = bounds(x);
  return low === high && !x.mask ? low : undefined;
}
