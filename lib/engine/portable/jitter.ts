/**
 * Rewrites a graph as if for a CPU that rounds badly: each result that CPUs may differ in is moved
 * by some units in its last place. What that changes is what rounding can change.
 */
import { bounds, matmul, Sym } from "../../graph/mod.ts";
import type { Node } from "../../graph/node.ts";
import { withNodes } from "./nodes.ts";

/** About eight units in the last place, where real kernels are within two. */
const NUDGE: Readonly<Record<string, number>> = { float32: 2 ** -20, float64: 2 ** -49 };
/** The pairs of trials from this one on move the draws too, as another release's formulas would. */
const FIRST_WITH_DRAWS = 2;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

type Size = (result: Sym, operands: Sym[], node: Node) => Sym | number;

const ownSize: Size = (result) => result.abs();

/** A small whole result, such as a count or the root of a square, is taken to be exact. */
function unlessWhole(size: Size): Size {
  return (result, ...rest) =>
    result.round().ne(result).or(result.abs().gt(2 ** 16)).where(size(result, ...rest), 0);
}

/** For each op that may round otherwise, what its error is in proportion to. */
const SIZES: Readonly<Record<string, Size>> = {
  Log: ownSize,
  Exp: ownSize,
  Pow: ownSize,
  Sin: () => 0.5,
  Cos: () => 0.5,
  Sqrt: unlessWhole(ownSize),
  Reciprocal: unlessWhole(ownSize),
  CumSum: unlessWhole(ownSize),
  MatMul: unlessWhole((_, [a, b]) => matmul(a.abs(), b.abs()).mul(0.5)),
  ReduceSum: unlessWhole((_, [x], node) => x.abs().sum(Number(node.inputs[1].value!.data[0]))),
};

/** ±0.5 or ±1.5 for each value: a lean that they all share, and a sign that follows from `x`. */
function directions(x: Sym, salt: number): Sym {
  const share = salt * GOLDEN_RATIO % 1;
  const scrambled = x.cast("float64").mul(2 ** 26 * (1 + share)).add(share);
  const lean = share * 1000 % 1 < 0.5 ? 0.5 : -0.5;
  return scrambled.gt(scrambled.round()).cast("float32").mul(2).add(lean - 1);
}

function isDraw({ op, inputs: [x] }: Node): boolean {
  return op === "Cast" && x.source?.kind === "bits" && x.source.width >= 23;
}

/** Trials `2n` and `2n + 1` move each value in opposite ways, so one of them crosses a threshold. */
export function jittered(results: readonly Sym[], trial: number): Sym[] {
  const pair = Math.floor(trial / 2);
  let salt = pair * 1009;
  return withNodes(results, (node) => {
    const movesDraw = pair >= FIRST_WITH_DRAWS && isDraw(node);
    if (!NUDGE[node.dtype] || !(movesDraw || Object.hasOwn(SIZES, node.op))) return node;
    salt += 1;
    const result = new Sym(node);
    const operands = node.inputs.map((x) => new Sym(x));
    // Equal results of unequal operands, such as the sines of x and π - x, may part.
    const source = node.elementwise && operands.length === 1 ? operands[0] : result;
    const nudge = directions(source, salt).cast(node.dtype).mul(NUDGE[node.dtype]);
    const signed = trial % 2 ? nudge.neg() : nudge;
    if (movesDraw) return result.add(signed.mul(result).mul(0.5)).clamp(...bounds(result)).node;
    const moved = result.add(signed.mul(SIZES[node.op](result, operands, node)));
    return result.abs().lt(Infinity).where(moved, result).clamp(...bounds(result)).node;
  });
}
