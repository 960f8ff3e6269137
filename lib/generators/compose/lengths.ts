/** Sequences whose real length is a value a row, inside a static number of steps. */
import { bounds, feed, full, iota, knownValue, Sym } from "../../graph/mod.ts";
import { reachable } from "../../graph/node.ts";
import type { Frame } from "../frame.ts";
import type { Generator } from "../generator.ts";

/** int64 `[rows]`: the steps that each row really has. */
export function lengthOf(at: Frame): Sym {
  return at.length ?? full([at.rows], BigInt(at.steps));
}

/** Asks for `steps` steps, of which each row will use the first `length`. */
export function sized(at: Frame, steps: number, length: Sym): Frame {
  return at.with(knownValue(length) === steps ? { shape: [steps] } : { shape: [steps], length });
}

/**
 * Where to trace `generator` for its first `steps` steps in `whole`. Only those are asked for, unless
 * they depend on how long the sequence is, as a sort's do: a trial with an unknown length shows that.
 */
export function shortened(
  whole: Frame,
  steps: number,
  generator: Generator<"sequence" | "timeseries">,
): Frame {
  const unknown = feed("length", { dtype: "int64", shape: [whole.rows] });
  const trial = whole.with({ length: unknown.within(0, whole.steps) }).trial();
  const made = trial.of(generator);
  const fields = made instanceof Sym ? [made] : [...made.values()];
  const nodes = fields.flatMap((x) => x.mask ? [x.node, x.mask.node] : x.node);
  const spanning = trial.trace.spanning || reachable(nodes).includes(unknown.node);
  return spanning ? whole : whole.with({ shape: [steps] });
}

/** `x` with its padding marked as missing, which sorts last. */
export function withoutPadding(x: Sym, at: Frame): Sym {
  return at.length ? x.maskedWhere(at.time(x.rank).ge(at.length.toRank(x.rank))) : x;
}

/** The steps of `x` that `index` (`[rows, steps]`) names, or the nearest where there is none. */
export function stepsAt(x: Sym, index: Sym): Sym {
  const [low, high] = bounds(index);
  const last = x.shape[1] - 1;
  const inRange = low < 0 || high > last ? index.clamp(0, last) : index;
  return x.takeAlong(inRange.toRank(x.rank), 1);
}

/** `steps` steps of `x`, from `start` (`[rows]`) on. */
export function stepsFrom(x: Sym, start: Sym, steps: number): Sym {
  const first = knownValue(start);
  const sliceable = first !== undefined && first >= 0 && first + steps <= x.shape[1];
  if (sliceable) return x.slice(1, first, first + steps);
  return stepsAt(x, iota(steps, 1).add(start.toRank(2)));
}
