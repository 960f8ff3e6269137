/**
 * ONNX Runtime skips the branch of a `Where` whose `Seldom` test is true nowhere in a tile. Where
 * such a test is cheap, it is also made ahead of the kernel, which then skips that branch's draws.
 * So are the flags that say which runs of some bits will be read.
 */
import { bounds, knownValue, Sym } from "../../graph/mod.ts";
import { needsOf, type Node, reachable } from "../../graph/node.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { Route, Test } from "./choices.ts";

export interface Branches {
  /** The int32 tensors that the tests read. All the branches of a choice share one. */
  readonly indices: readonly Sym[];
  /** The test of each `Where` that can be skipped. */
  readonly tests: ReadonlyMap<Node, Test>;
  /** The nodes that each branch needs, and those that every tile needs. */
  readonly needed: readonly (readonly Node[])[];
  readonly always: readonly Node[];
}

/** No tensor of a cheap test has more values than this, unless the test itself has. */
const FEW_VALUES = 4096;
/** Shorter runs of bits are quicker to make all together than one by one. */
const LONG_RUN = 1024;
/** Ops whose result is the values of their input, in the same order. */
const WRAPPERS = new Set(["Reshape", "Within", "Seldom"]);

function unwrapped(node: Node): Node {
  while (WRAPPERS.has(node.op)) node = node.inputs[0];
  return node;
}

function isCheap(test: Node): boolean {
  const most = Math.max(FEW_VALUES, sizeOf(test.shape));
  return reachable([test]).every(({ op, source, shape }) =>
    op !== "Parameter" && source?.kind !== "feed" && sizeOf(shape) <= most
  );
}

function canSkip({ op, inputs: [test] }: Node): boolean {
  return op === "Where" && test.op === "Seldom" && sizeOf(test.shape) > 0 && isCheap(test);
}

/** The flags by which the kernel can leave out runs of the bits among `nodes`. */
export function wantedRunsOf(nodes: readonly Node[]): Node[] {
  const flags = nodes.flatMap(({ wanted, shape }) =>
    wanted && sizeOf(shape) >= LONG_RUN * sizeOf(wanted.shape) ? [wanted] : []
  );
  return [...new Set(flags)].filter(isCheap);
}

/** `test` as a range of a small integer. Any test is at least its own value, from 1 to 1. */
function rangeOf(test: Node): { node: Node; low: number; high: number } {
  const whole = { node: unwrapped(test), low: 1, high: 1 };
  const { op, inputs } = whole.node;
  if (op === "And") {
    const [a, b] = inputs.map(rangeOf);
    if (a.node !== b.node) return whole;
    return { node: a.node, low: Math.max(a.low, b.low), high: Math.min(a.high, b.high) };
  }
  if (op !== "Equal" && op !== "GreaterOrEqual" && op !== "Less") return whole;
  const node = unwrapped(inputs[0]);
  const limit = sizeOf(inputs[1].shape) === 1 ? knownValue({ node: inputs[1] }) : undefined;
  const isSmall = bounds({ node }).every((bound) => Math.abs(bound) < 2 ** 31);
  if (limit === undefined || !node.dtype.startsWith("int") || !isSmall) return whole;
  if (op === "Less") return { node, low: -Infinity, high: limit - 1 };
  return { node, low: limit, high: op === "Equal" ? limit : Infinity };
}

/**
 * The branches among `candidates` that can be skipped on the way to `roots`. The indices start with
 * `first`.
 */
export function branchesOf(
  roots: readonly Node[],
  candidates: readonly Node[],
  first: readonly Node[],
): Branches {
  const choices = candidates.filter(canSkip);
  const places = new Map(first.map((node, place) => [node, place]));
  const tests = new Map<Node, Test>();
  for (const choice of choices) {
    const { node, low, high } = rangeOf(choice.inputs[0]);
    if (!places.has(node)) places.set(node, places.size);
    tests.set(choice, { index: places.get(node)!, low, high });
  }
  const surelyNeeds = (node: Node): readonly Node[] => {
    const [test, , no] = node.inputs;
    return tests.has(node) ? [test, no] : needsOf(node);
  };
  return {
    indices: [...places.keys()].map((node) => new Sym(node).cast("int32")),
    tests,
    needed: choices.map(({ inputs: [, yes] }) => reachable([yes], surelyNeeds)),
    always: reachable(roots, surelyNeeds),
  };
}

/** Where the rows of `result` lie, as far as choices only pass draws on. */
export function routeOf(
  result: Node,
  { tests }: Branches,
  addressOf: (node: Node) => number | undefined,
): Route {
  const [rows] = result.shape;
  const follow = (node: Node): Route => {
    if (sizeOf(node.shape) !== sizeOf(result.shape)) return undefined;
    const choice = unwrapped(node);
    const test = tests.get(choice);
    const at = addressOf(node);
    if (!test || at !== undefined) return at;
    const [{ shape }, yes, no] = choice.inputs;
    const isByRow = shape[0] === rows && sizeOf(shape) === rows;
    return isByRow ? { test, yes: follow(yes), no: follow(no) } : undefined;
  };
  return follow(result);
}
