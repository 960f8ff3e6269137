/** Markov chains. */
import { concat, full, iota, type Operand, scan, stack, type Sym } from "../graph/mod.ts";
import { powerOf } from "../tensor/power.ts";
import { chooser } from "./categorical.ts";

/** With up to this many states, it pays to work out every state's move at every step. */
const FEW_STATES = 4;
/** Paths are followed in blocks of blocks, as each step of a loop costs a call. */
const LEVELS = 2;

/** `start`, and where `next` leads from there, `moves` times over. */
function walk(next: Sym, start: Sym, moves: number): Sym[] {
  const path = [start];
  for (let i = 0; i < moves; i++) path.push(next.takeAlong(path[i], 0));
  return path;
}

/**
 * The paths of `steps` places from each of `starts`, end to end. `next` gives the place that follows
 * each place. A path starts at a multiple of `steps`, and each move adds 1 to its place, modulo that.
 */
function paths(next: Sym, starts: Sym, steps: number, block: number, levels: number): Sym {
  const endToEnd = (path: Sym[]): Sym => stack(path, 0).transpose([1, 0]).reshape([-1]);
  if (levels === 0) return endToEnd(walk(next, starts, steps - 1));
  const firsts = iota(next.shape[0] / block).mul(block).cast("int32");
  const leaps = walk(next, firsts, block).at(-1)!.quotient(block);
  const coarse = paths(leaps, starts.quotient(block), steps / block, block, levels - 1);
  return endToEnd(walk(next, coarse.mul(block), block - 1));
}

function padded(x: Sym, steps: number): Sym {
  const [rows, given] = x.shape;
  return concat([x, full([rows, steps - given], 0, x.dtype)], 1);
}

/** A step at a time. */
function stepped(transition: Sym, first: Sym, draws: Sym): Sym {
  const choose = chooser(transition);
  const { outputs: [states] } = scan([first], [draws.transpose([1, 0])], ([state], [u]) => ({
    state: [choose(u, state)],
    outputs: [state],
  }));
  return states.transpose([1, 0]);
}

/** int32: how many of the `limits` each value of `x` has reached. */
function reached(x: Sym, limits: readonly Operand[]): Sym {
  return limits.map((limit) => x.ge(limit).cast("int32")).reduce((a, b) => a.add(b));
}

/** Where the share of each of a few `weights` but the last ends. A kernel can work these out. */
function limitsOf(weights: Sym): Sym[] {
  const sums: Sym[] = [];
  for (let i = 0; i < weights.shape[0]; i++) {
    sums.push(weights.cast("float64").select(0, i).add(sums.at(-1) ?? 0));
  }
  return sums.slice(0, -1).map((sum) => sum.div(sums.at(-1)!));
}

/** By a table that has a place for each state, row and step, and holds the place that follows. */
function followed(transition: Sym, first: Sym, draws: Sym, steps: number, block: number): Sym {
  const states = [...Array(transition.shape[0]).keys()];
  const [rows] = draws.shape;
  const size = rows * steps;
  const moves = states.map((from) => {
    const limits = limitsOf(transition.select(0, from));
    return padded(reached(draws, limits).mul(size), steps);
  });
  const later = iota(size).add(1).cast("int32").reshape([1, rows, steps]);
  const next = stack(moves, 0).add(later).reshape([-1]);
  const starts = first.mul(size).add(iota(rows).mul(steps)).cast("int32");
  const places = paths(next, starts, steps, block, LEVELS);
  return reached(places, states.slice(1).map((state) => state * size)).reshape([rows, steps]);
}

/**
 * Integers `[rows, steps]`: the states from `first` (int64 `[rows]`) on. Row i of `transition` weighs
 * the states that may follow state i. `draws` has a float64 uniform for each move, and maybe more.
 */
export function markovStates(transition: Sym, first: Sym, draws: Sym, steps: number): Sym {
  const [states] = transition.shape;
  const [rows] = draws.shape;
  if (steps <= 1 || states === 1) return first.unsqueeze(1).broadcastTo([rows, steps]);
  let block = 2;
  while (powerOf(block, LEVELS + 1) < steps) block += 1;
  const longest = powerOf(block, LEVELS);
  const whole = Math.ceil(steps / longest) * longest;
  const chain = states <= FEW_STATES && states * rows * whole < 2 ** 31
    ? followed(transition, first, draws, whole, block).slice(1, 0, steps)
    : stepped(transition, first, padded(draws, steps));
  return chain.within(0, states - 1);
}
