import { Sym } from "../../graph/mod.ts";
import type { Node } from "../../graph/node.ts";
import { rewritten } from "../../graph/skip.ts";

/** `results`, with each node that they or their masks need replaced by what `change` gives. */
export function withNodes(results: readonly Sym[], change: (node: Node) => Node): Sym[] {
  const roots = results.flatMap((x) => x.mask ? [x.node, x.mask.node] : x.node);
  const nodes = rewritten(roots, change);
  return results.map((x) => new Sym(nodes.shift()!, x.mask && new Sym(nodes.shift()!)));
}
