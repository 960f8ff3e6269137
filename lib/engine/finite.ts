/** Proves that a result holds no NaN and no infinity, which spares a pass to look for them. */
import { bounds, knownFinite, type Sym } from "../graph/mod.ts";
import { type Node, reachable } from "../graph/node.ts";

/** Far enough below the end of float32 that rounding cannot carry a value there. */
const SAFE = 1e30;
/** Ops whose values are those of their first input. */
const MOVES = new Set([
  "Cast",
  "Cycle",
  "CycleHead",
  "Expand",
  "Gather",
  "GatherElements",
  "Reshape",
  "Slice",
  "Transpose",
  "Within",
]);

/** Whether the values are whole and not negative, so that any number can be raised to them. */
function isCount(node: Node): boolean {
  if (node.op === "Reshape" || node.op === "Cast") return isCount(node.inputs[0]);
  return node.op === "Iota";
}

/** `bounds` knows nothing of matrix products, so this goes on from there, by magnitudes alone. */
function greatest(node: Node, inputs: readonly number[]): number {
  const [a, b] = inputs;
  if (knownFinite({ node })) return Math.max(...bounds({ node }).map(Math.abs));
  if (MOVES.has(node.op)) return a;
  switch (node.op) {
    case "Concat":
      return inputs.reduce((most, x) => Math.max(most, x));
    case "Add":
    case "Sub":
      return a + b;
    case "Mul":
      return a * b;
    case "Pow":
      return isCount(node.inputs[1]) && a < Infinity ? Math.max(1, a) ** b : Infinity;
    case "MatMul":
      return a * b * node.inputs[0].shape.at(-1)!;
  }
  return Infinity;
}

/** For each result, whether all its values are sure to be finite. */
export function surelyFinite(results: readonly Sym[]): boolean[] {
  const nodes = reachable(results.map((x) => x.node));
  // `bounds` does not see float16 overflow.
  if (nodes.some(({ dtype }) => dtype === "float16")) return results.map(() => false);
  const magnitudes = new Map<Node, number>();
  for (const node of nodes) {
    const magnitude = greatest(node, node.inputs.map((x) => magnitudes.get(x)!));
    magnitudes.set(node, magnitude < SAFE ? magnitude : Infinity);
  }
  return results.map((x) => magnitudes.get(x.node)! < SAFE);
}
