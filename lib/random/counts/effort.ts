/** Ways to spend less work on a count. None of them changes a value. */
import { loop, type Sym } from "../../graph/mod.ts";
import { type Node, reachable } from "../../graph/node.ts";
import { sizeOf } from "../../tensor/tensor.ts";

const PLAIN_LAYOUT = new Set(["Constant", "Iota", "Reshape", "Slice", "Concat"]);
const SLOW = new Set(["Pow", "Mod"]);

/**
 * Whether `x` follows value by value from its own random bits and from constants. The random source
 * does such math in registers, where a long chain of it is quicker than a short loop.
 */
export function isPlainDraw(x: Sym): boolean {
  const core = x.compact();
  const isPlain = ({ op, source, shape, elementwise }: Node): boolean => {
    if (source) return source.kind === "bits" && 2 * sizeOf(shape) >= sizeOf(core.shape);
    return elementwise ? !SLOW.has(op) : PLAIN_LAYOUT.has(op);
  };
  return reachable([core.node]).every(isPlain);
}

/** `make(...operands)`, which must equal `otherwise` in a tile where `needed` is all false. */
export function ifAny(
  needed: Sym,
  operands: readonly Sym[],
  make: (...operands: Sym[]) => Sym,
  otherwise: Sym,
): Sym {
  if (sizeOf(otherwise.shape) === 0) return otherwise;
  const passes = needed.compact().cast("int32").reshape([-1]).max(0).reshape([]);
  const start = [otherwise, ...operands.map((x) => x.compact())];
  const [result] = loop(passes, start, ([, ...own]) => ({ state: [make(...own), ...own] }));
  return result;
}

/** The values of the flat `table` at the whole numbers `places`, in the form that a kernel can make. */
export function lookUp(table: Sym, places: Sym): Sym {
  return table.takeAlong(places.cast("int32").reshape([-1]), 0).reshape(places.shape);
}
