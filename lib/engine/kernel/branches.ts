/**
 * ONNX Runtime skips the branch of a `Where` whose `Seldom` test is true nowhere in a tile. Where
 * such a test is cheap, it is also made ahead of the kernel, which then skips that branch's draws.
 */
import { Sym } from "../../graph/mod.ts";
import { needsOf, type Node, reachable } from "../../graph/node.ts";
import { sizeOf } from "../../tensor/tensor.ts";

export interface Branches {
  /** For each branch, an int32 `[1]` that is 0 if the tile skips it. */
  readonly tests: readonly Sym[];
  /** The nodes that each branch needs, and those that every tile needs. */
  readonly needed: readonly (readonly Node[])[];
  readonly always: readonly Node[];
}

/** No tensor of a cheap test has more values than this, unless the test itself has. */
const FEW_VALUES = 4096;

function canSkip({ op, inputs: [test] }: Node): boolean {
  if (op !== "Where" || test.op !== "Seldom" || sizeOf(test.shape) === 0) return false;
  const most = Math.max(FEW_VALUES, sizeOf(test.shape));
  return reachable([test]).every(({ op, source, shape }) =>
    op !== "Parameter" && source?.kind !== "feed" && sizeOf(shape) <= most
  );
}

/** The branches among `candidates` that can be skipped on the way to `roots`. */
export function branchesOf(roots: readonly Node[], candidates: readonly Node[]): Branches {
  const choices = candidates.filter(canSkip);
  const skippable = new Set(choices);
  const surelyNeeds = (node: Node): readonly Node[] => {
    const [test, , no] = node.inputs;
    return skippable.has(node) ? [test, no] : needsOf(node);
  };
  return {
    tests: choices.map(({ inputs: [test] }) => new Sym(test).cast("int32").reshape([-1]).max(0)),
    needed: choices.map(({ inputs: [, yes] }) => reachable([yes], surelyNeeds)),
    always: reachable(roots, surelyNeeds),
  };
}
