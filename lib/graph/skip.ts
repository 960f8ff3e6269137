/** Spares a tile the work of a `Where` whose test is `Seldom` true, if it is true nowhere in it. */
import { sizeOf } from "../tensor/tensor.ts";
import { expand } from "./layout.ts";
import { needsOf, type Node, picks, reachable } from "./node.ts";
import { lift, Sym } from "./sym.ts";

/** `roots` with each node, once those that it needs are done, replaced by what `change` gives. */
export function rewritten(roots: readonly Node[], change: (node: Node) => Node): Node[] {
  const done = new Map<Node, Node>();
  const renewed = (nodes: readonly Node[]): Node[] => nodes.map((x) => done.get(x)!);
  for (const node of reachable(roots)) {
    const { inputs, body } = node;
    const same = needsOf(node).every((x) => done.get(x) === x);
    const copy = (): Node => ({
      ...node,
      inputs: renewed(inputs),
      body: body && { ...body, results: renewed(body.results) },
    });
    done.set(node, change(same ? node : copy()));
  }
  return renewed(roots);
}

/** The `Where` as a loop of one pass or none. Whatever follows from an input is kept `Inside` it. */
function guarded(where: Node): Node {
  const { dtype, shape, inputs: [test, yes, no] } = where;
  const pass: Node = { op: "Parameter", inputs: [], dtype: "int64", shape: [] };
  const going: Node = { ...pass, dtype: "bool" };
  const state: Node = { ...pass, dtype, shape };
  const keptInside = (node: Node): Node => {
    if (node.op !== "Input") return node;
    return { op: "Inside", inputs: [node, pass], dtype: node.dtype, shape: node.shape };
  };
  const [inside] = rewritten([yes], keptInside);
  const flags = new Sym(test).cast("int32").reshape([-1]);
  const needed = flags.max(0).reshape([]).cast("bool");
  return picks({
    op: "Loop",
    inputs: [lift(1, "int64").node, needed.node, expand(no, shape)],
    body: {
      parameters: [pass, going, state],
      results: [going, { ...where, inputs: [test, inside, state] }],
    },
  }, [where])[0];
}

/** Nodes that give the same values as `roots`. */
export function withSkips(roots: readonly Node[]): Node[] {
  return rewritten(roots, (node) => {
    const skips = node.op === "Where" && node.inputs[0].op === "Seldom" && sizeOf(node.shape) > 0;
    return skips ? guarded(node) : node;
  });
}
