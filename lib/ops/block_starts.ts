/** How the state of a linear recurrence crosses the blocks into which its steps are cut. */
import { concat, full, iota, matmul, scan, stack, type Sym } from "../graph/mod.ts";
import { varyingStates } from "./varying_recurrence.ts";

/** Up to this many values, the states of all blocks come from one product. */
const MAX_SHARED_STATES = 128;
/** From this order, and up to so many blocks, their states are quickest to find one after another. */
const IN_TURN = { order: 4, blocks: 128 };
/** Up to this order, lines that each have their own matrix go by its entries. */
const MAX_BY_ENTRY = 2;
/** Up to this order, a product for each line costs more than its arithmetic. */
const MAX_TINY = 8;

/**
 * The states `[lines, blocks, p]` for which state[i] = state[i - 1] · move + gains[i]. Each round
 * doubles the number of earlier blocks that a state has heard from.
 */
function carried(gains: Sym, move: Sym): Sym {
  let states = gains;
  for (let reach = 1; reach < gains.shape[1]; reach *= 2) {
    const heard = matmul(states.slice(1, 0, -reach), move);
    const nothing = full(gains.shape.with(1, reach), 0, "float64");
    states = states.add(concat([nothing, heard], 1));
    move = matmul(move, move);
  }
  return states;
}

/** `blockStarts`, a block at a time. */
function startsInTurn(gains: Sym, move: Sym, first: Sym): Sym {
  // Lines that share a matrix are the rows of one product.
  const isShared = move.shape[0] === 1;
  const times = (x: Sym): Sym =>
    isShared ? matmul(x, move.squeeze(0)) : matmul(x.unsqueeze(1), move).squeeze(1);
  const { outputs: [starts] } = scan([first], [gains.moveAxis(1, 0)], ([start], [gain]) => (
    { state: [times(start).add(gain)], outputs: [start] }
  ));
  return starts.moveAxis(0, 1);
}

/** `startsInTurn` with the lines last and no matrix product, which is slow for many tiny matrices. */
function startsAcrossLines(gains: Sym, move: Sym, first: Sym): Sym {
  const weights = move.moveAxis(0, 2);
  const inputs = [gains.moveAxis(0, 2)];
  const { outputs: [starts] } = scan([first.moveAxis(0, 1)], inputs, ([start], [gain]) => {
    const moved = weights.mul(start.unsqueeze(1)).sum(0).squeeze(0);
    return { state: [moved.add(gain)], outputs: [start] };
  });
  return starts.moveAxis(2, 0);
}

/** `blockStarts` for any number of blocks, with an op for each entry of the matrices. */
function startsByEntry(gains: Sym, move: Sym, first: Sym): Sym {
  const [lines, blocks, order] = gains.shape;
  const places = [...Array(order).keys()];
  const entry = (from: number, to: number): Sym =>
    move.select(1, from).slice(1, to, to + 1).broadcastTo([lines, blocks]);
  const system = {
    weights: places.map((to) => places.map((from) => entry(from, to))),
    input: places.map((i) => gains.select(2, i)),
  };
  return stack(varyingStates(system, places.map((i) => first.slice(1, i, i + 1)), order), 2);
}

/**
 * The state before each block, where a block turns state s into `s · move + gain`. All are float64:
 * `gains` is `[lines, blocks, p]`, `move` `[lines, p, p]` and `initial` `[lines, p]`. The last two
 * may have one line.
 */
export function blockStarts(gains: Sym, move: Sym, initial: Sym): Sym {
  const [lines, blocks, order] = gains.shape;
  const size = blocks * order;
  const first = initial.broadcastTo([lines, order]);
  const isShared = move.shape[0] === 1;
  if (!isShared && order <= MAX_BY_ENTRY) return startsByEntry(gains, move, first);
  const isTiny = !isShared && order <= MAX_TINY;
  if (isTiny && blocks <= IN_TURN.blocks) return startsAcrossLines(gains, move, first);
  const added = concat([first.unsqueeze(1), gains.slice(1, 0, -1)], 1);
  if (!isShared || size > MAX_SHARED_STATES) {
    const isShort = order >= IN_TURN.order && blocks <= IN_TURN.blocks;
    return isShort ? startsInTurn(gains, move, first) : carried(added, move);
  }
  // The map is linear and the same for every line, so it is worked out once, as a matrix.
  const units = iota(size, 0, 2).eq(iota(size, 1)).cast("float64").reshape([size, blocks, order]);
  const map = carried(units, move).reshape([size, size]);
  return matmul(added.reshape([lines, size]), map).reshape(gains.shape);
}
