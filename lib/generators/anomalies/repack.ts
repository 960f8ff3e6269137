/**
 * Places the anomalies of rows that random tries could not serve. If they fit at all, they do so in
 * some order with each as early as it can be. So orders are tried, and the first that fits is then
 * spread at random over the steps that are left.
 */
import { apply, constant, full, iota, loop, scan, type Sym, topK } from "../../graph/mod.ts";
import { uniform64 } from "../../random/basic.ts";
import { fromValues } from "../../tensor/tensor.ts";
import { lengthOf } from "../compose/lengths.ts";
import type { Frame } from "../frame.ts";
import { any, anyAtAll } from "./flags.ts";
import type { Observed } from "./observed.ts";
import { anyMarked, lanesOf, marked, totalsOf } from "./occupancy.ts";
import { type Wishes, wishesAt } from "./wishes.ts";

/** The totals of the steps that anomalies have taken, and the values that are not missing. */
export interface Ground {
  readonly taken: Sym;
  readonly observed: Observed;
}

/** The totals of the observed steps. They are made in the `pass` of a loop, which most tiles skip. */
function observedIn({ taken, observed }: Ground, pass: Sym): Sym {
  return totalsOf(observed.flags.and(pass.ge(0)), taken.shape[1]);
}

/** The first attempts, a random order and then the longest first, also avoid missing values. */
const CAREFUL_ATTEMPTS = 2;
/** Up to this many anomalies, every order is tried. */
const MAX_EXHAUSTIVE = 5;
/** With more, the search ends after placing this many, or after `MIN_ATTEMPTS`. */
const SEARCH_BUDGET = 2000;
const MIN_ATTEMPTS = 8;

function permutations(size: number): number[][] {
  if (size === 0) return [[]];
  return permutations(size - 1).flatMap((rest) =>
    Array.from({ length: size }, (_, place) => rest.toSpliced(place, 0, size - 1))
  );
}

/** int64 `[rows, anomalies]`: what `choose` gives each anomaly, asked in the order of `keys`. */
function inOrder(
  taken: Sym,
  wishes: Wishes,
  keys: Sym,
  choose: (taken: Sym, wish: Wishes, column: Sym, turn: Sym) => Sym,
): Sym {
  const [, size] = keys.shape;
  const order = topK(keys, size, 1, false).indices;
  const turns = [order.moveAxis(1, 0), iota(size)];
  const { outputs } = scan([taken], turns, ([totals], [columns, turn]) => {
    const column = columns.toRank(2);
    const wish = wishesAt(wishes, column);
    const start = choose(totals, wish, column, turn);
    return { state: [marked(totals, wish, start)], outputs: [start] };
  });
  const starts = outputs[0].squeeze(2).moveAxis(0, 1);
  return apply("ScatterElements", [starts, order, starts], starts, { axis: 1 });
}

/** Each anomaly as early as it can be. One that finds no room starts at `at.steps`. */
function packed(at: Frame, ground: Ground, wishes: Wishes, keys: Sym, attempt: Sym): Sym {
  const careful = attempt.lt(CAREFUL_ATTEMPTS);
  const observed = observedIn(ground, attempt);
  const { steps } = at;
  const starts = at.time();
  return inOrder(ground.taken, wishes, keys, (taken, { low, high, length, channel }) => {
    const ends = starts.add(length);
    const allowed = starts.ge(low).and(starts.le(high));
    const free = anyMarked(taken, starts, ends, channel).not().and(allowed);
    const unseen = anyMarked(observed, starts, ends, channel).not().and(careful);
    const best = free.where(unseen.where(starts.add(steps), starts), 2 * steps).min(1);
    return best.ge(steps).where(best.sub(steps), best);
  });
}

/** From the last to the first, each anomaly moves on by a random part of the room after it. */
function spread(at: Frame, ground: Ground, wishes: Wishes, packedStart: Sym, pass: Sym): Sym {
  const observed = observedIn(ground, pass);
  const starts = at.time();
  const draws = uniform64(at.random.split("spread"), [packedStart.shape[1]]);
  const total = wishes.present.cast("int32").sum(1);
  const keys = wishes.present.where(packedStart.neg(), 1).cast("float64");
  return inOrder(ground.taken, wishes, keys, (taken, { high, length, channel }, column, turn) => {
    const first = packedStart.takeAlong(column, 1);
    const ends = starts.add(length);
    const allowed = starts.ge(first).and(starts.le(high));
    const free = anyMarked(taken, first, ends, channel).not().and(allowed);
    const seen = anyMarked(observed, starts, ends, channel).and(free);
    const choices = any(seen, 1).where(seen, free).cast("int32").cumsum(1);
    // The greatest of as many uniform draws as there are anomalies left, so that all get a share.
    const left = total.sub(turn).maximum(1);
    const share = draws.takeAlong(column, 1).log().div(left).exp();
    const count = choices.slice(1, -1);
    const chosen = share.mul(count).cast("int32").minimum(count.sub(1));
    return choices.le(chosen).cast("int32").sum(1).cast("int64");
  });
}

/** bool `[rows, 1]`: whether the anomalies of some lane have more steps than the row. */
function overfull(at: Frame, { taken }: Ground, { present, length, channel }: Wishes): Sym {
  const steps = lengthOf(at).toRank(2);
  const needed = length.minimum(steps).mul(present).cast("float64").unsqueeze(1);
  return any(needed.mul(lanesOf(taken, channel)).sum(2).squeeze(2).gt(steps), 1);
}

/** How many orders to try after the careful ones, and the keys of the next from those that failed. */
function searchOf(draws: Sym): { attempts: number; next(keys: Sym, stuck: Sym, n: Sym): Sym } {
  const [, size] = draws.shape;
  if (size <= MAX_EXHAUSTIVE) {
    const orders = permutations(size);
    const table = constant(fromValues(orders.flat(), "float64", [orders.length, size]));
    const next = (_keys: Sym, _stuck: Sym, attempt: Sym): Sym =>
      table.take(attempt.fmod(orders.length).toRank(1), 0);
    return { attempts: orders.length, next };
  }
  return {
    attempts: Math.max(MIN_ATTEMPTS, Math.floor(SEARCH_BUDGET / size)),
    // Those that found no room go first, and the others are stirred.
    next(keys, stuck, attempt): Sym {
      const noise = draws.mul(attempt.add(2).mul(attempt.add(1009))).fmod(1);
      return stuck.where(noise.sub(1), keys.mul(0.3).add(noise.mul(0.7)));
    },
  };
}

/** New starts for the `wanted` rows (bool `[rows, 1]`), and the rows for which they were `found`. */
export function repack(
  at: Frame,
  ground: Ground,
  wishes: Wishes,
  wanted: Sym,
): { start: Sym; found: Sym } {
  const { shape } = wishes.low;
  const draws = uniform64(at.random.split("order"), [shape[1]]);
  const search = searchOf(draws);
  const longestFirst = wishes.length.cast("float64").div(-at.steps);
  const hopeful = wanted.and(overfull(at, ground, wishes).not());
  const limit = anyAtAll(hopeful).mul(CAREFUL_ATTEMPTS + search.attempts);
  const initial = [full(shape, 0n), hopeful, draws];
  const [packedStart, failed] = loop(limit, initial, ([kept, pending, keys], attempt) => {
    const start = packed(at, ground, wishes, keys, attempt);
    const stuck = start.ge(at.steps).and(wishes.present);
    const stillPending = pending.and(any(stuck, 1));
    const nextKeys = attempt.eq(0).where(longestFirst, search.next(keys, stuck, attempt));
    const state = [pending.where(start, kept), stillPending, nextKeys];
    return { state, again: anyAtAll(stillPending) };
  });
  const found = hopeful.and(failed.not());
  const [start] = loop(anyAtAll(found), [packedStart], ([first], pass) => {
    return { state: [spread(at, ground, wishes, first, pass)] };
  });
  return { start, found };
}
