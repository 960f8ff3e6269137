/** Where each anomaly lies in each row. */
import { concat, full, iota, scan, type Sym } from "../../graph/mod.ts";
import { uniform64 } from "../../random/basic.ts";
import type { Frame } from "../frame.ts";
import type { Group } from "./entries.ts";
import { any } from "./flags.ts";
import { anyMarked, marked, totalsOf } from "./occupancy.ts";
import { type Ground, repack } from "./repack.ts";
import { columnOf, columnsOf, drawn, listed } from "./tables.ts";
import { channelOf, isRandom, type Wishes, wishesAt } from "./wishes.ts";

/** The random starts that an anomaly tries before its whole row is packed anew. */
const TRIES = 32;

/** How good a try is, from the best. `lastBeside` comes early because released seeds rely on it. */
const GRADE = { alone: 0, lastBeside: 1, beside: 2, unseen: 3, overlapping: 4 };

/** `taken` with all of `wishes` marked, each at its least start. */
function withGiven(taken: Sym, wishes: Wishes): Sym {
  const { state } = scan([taken], [iota(wishes.low.shape[1])], ([totals], [column]) => {
    const wish = wishesAt(wishes, column.toRank(2));
    return { state: [marked(totals, wish, wish.low)], outputs: [] };
  });
  return state[0];
}

/** The `GRADE` of each of an anomaly's `starts`. */
function grades({ taken, observed }: Ground, { length, channel }: Wishes, starts: Sym): Sym {
  const ends = starts.add(length);
  const beside = iota(TRIES, 1).eq(TRIES - 1).where(GRADE.lastBeside, GRADE.beside);
  const clear = anyMarked(taken, starts, ends).where(beside, GRADE.alone);
  const seen = anyMarked(observed, starts, ends, channel).where(clear, GRADE.unseen);
  return anyMarked(taken, starts, ends, channel).where(GRADE.overlapping, seen);
}

/** Each anomaly in turn takes the first of its best tries. `draws` is `[rows, anomalies, TRIES]`. */
function tryInTurn(ground: Ground, wishes: Wishes, draws: Sym): { start: Sym; grade: Sym } {
  const { outputs } = scan([ground.taken], [iota(draws.shape[1])], ([taken], [column]) => {
    const wish = wishesAt(wishes, column.toRank(2));
    const choices = wish.high.sub(wish.low).add(1);
    const starts = columnOf(draws, column).mul(choices).cast("int64").add(wish.low);
    const scores = grades({ ...ground, taken }, wish, starts).mul(TRIES).add(iota(TRIES, 1));
    const best = scores.min(1);
    const start = starts.takeAlong(best.fmod(TRIES), 1);
    return { state: [marked(taken, wish, start)], outputs: [start, best.quotient(TRIES)] };
  });
  const [start, grade] = outputs.map((x) => x.squeeze(2).moveAxis(0, 1));
  return { start, grade };
}

function randomStarts(at: Frame, groups: readonly Group[], ground: Ground, wishes: Wishes): Sym {
  const draws = drawn(
    groups,
    (group) => group.at.fork(group.index).random.split("start"),
    (stream) => uniform64(stream, [TRIES]),
  );
  const { start, grade } = tryInTurn(ground, wishes, draws);
  const some = (flags: Sym): Sym => any(flags.and(wishes.present), 1);
  const packed = repack(at, ground, wishes, some(grade.ge(GRADE.unseen)));
  at.require(
    packed.found.or(some(grade.eq(GRADE.overlapping)).not()),
    "anomalies",
    `found no way to fit them in a row of ${at.length ? "up to " : ""}${at.steps} steps without ` +
      "overlap; raise seq_len, lower a length or count, or give positions, which may overlap",
  );
  return packed.found.where(packed.start, start);
}

/**
 * int64 `[rows, anomalies]`: the starts. Given positions are taken first. Random ones keep clear of
 * all others, and cover a value that is `observed` (bool `[rows, steps, channels]`) if they can.
 */
export function place(at: Frame, groups: readonly Group[], wishes: Wishes, observed: Sym): Sym {
  const random = groups.filter(({ entry }) => isRandom(entry));
  if (!random.length) return wishes.low;
  const givenColumns = columnsOf(groups.filter(({ entry }) => !isRandom(entry)));
  const randomColumns = columnsOf(random);
  const lanes = groups.some(({ entry }) => channelOf(entry) != null) ? observed.shape[2] : 1;
  const empty = full([at.rows, lanes, at.steps + 1], 0, "int32");
  const given = givenColumns.length ? wishesAt(wishes, listed(givenColumns)) : undefined;
  const ground = {
    taken: given ? withGiven(empty, given) : empty,
    observed: totalsOf(observed, lanes),
  };
  const starts = randomStarts(at, random, ground, wishesAt(wishes, listed(randomColumns)));
  if (!given) return starts;
  const order = [...givenColumns, ...randomColumns];
  const backInPlace = [...order.keys()].sort((a, b) => order[a] - order[b]);
  return concat([given.low, starts], 1).takeAlong(listed(backInPlace), 1);
}
