/** The operators that WebAssembly lacks, as graphs of those that it has. */
import { feed, pointwise, type Sym } from "../../graph/mod.ts";
import { type Node, reachable } from "../../graph/node.ts";
import {
  exp,
  expToNormal,
  type FloatParts,
  log,
  logOfNormal,
  sinCos,
} from "../../ops/elementary.ts";
import type { DType } from "../../tensor/dtype.ts";

export const EXPANDED: ReadonlySet<string> = new Set(["Log", "Exp", "Sin", "Cos"]);

const PARTS: FloatParts = {
  split: (x) => ({ mantissa: pointwise("Mantissa", [x]), exponent: pointwise("Exponent", [x]) }),
  twoTo: (n) => pointwise("TwoTo", [n]),
};

/** The results of `op` on `x`, and of any operator that is traced along with it. */
function traced(op: string, x: Sym, tame: boolean): Record<string, Sym> {
  if (op === "Log") return { Log: tame ? logOfNormal(x, PARTS) : log(x, PARTS) };
  if (op === "Exp") return { Exp: tame ? expToNormal(x, PARTS) : exp(x, PARTS) };
  const { sin, cos } = sinCos(x);
  return { Sin: sin, Cos: cos };
}

/** Tracing takes longer than writing the code, so each is traced once. */
const known = new Map<string, readonly Node[]>();

/** The nodes of `op` on one `Input`, each after those that it needs. The result is the last. */
export function expansionOf(op: string, dtype: DType, tame: boolean): readonly Node[] {
  const keyOf = (name: string): string => `${name} ${dtype} ${tame}`;
  if (!known.has(keyOf(op))) {
    const results = traced(op, feed("x", { dtype, shape: [] }), tame);
    for (const [name, { node }] of Object.entries(results)) {
      known.set(keyOf(name), reachable([node]));
    }
  }
  return known.get(keyOf(op))!;
}
