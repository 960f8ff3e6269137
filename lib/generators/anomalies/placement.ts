/** Where each anomaly lies in each row. */
import { concat, full, iota, scan, type Sym } from "../../graph/mod.ts";
import { uniform64 } from "../../random/basic.ts";
import type { Frame } from "../frame.ts";
import type { Group } from "./entries.ts";
import { any } from "./flags.ts";
import type { Observed } from "./observed.ts";
import { anyIn, anyMarked, marked, marksIn, totalsOf } from "./occupancy.ts";
import { type Ground, repack } from "./repack.ts";
import { columnsOf, drawn, listed } from "./tables.ts";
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

/** The `GRADE` of each of an anomaly's `starts`. Those that are `seen` cover an observed value. */
function grades(taken: Sym, { length, channel }: Wishes, starts: Sym, seen: Sym): Sym {
  const ends = starts.add(length);
  const beside = iota(TRIES, 1).eq(TRIES - 1).where(GRADE.lastBeside, GRADE.beside);
  const marks = marksIn(taken, starts, ends);
  const clear = anyIn(marks).where(beside, GRADE.alone);
  return anyIn(marks, channel).where(GRADE.overlapping, seen.where(clear, GRADE.unseen));
}

/** bool: whether each of `tries`, which is `[rows, anomalies, TRIES]`, covers an observed value. */
function seenTries({ taken, observed }: Ground, { length, channel }: Wishes, tries: Sym): Sym {
  const flat = (x: Sym): Sym => x.toRank(3).broadcastTo(tries.shape).reshape([tries.shape[0], -1]);
  const ends = tries.add(length.toRank(3));
  const seen = observed.derive((flags) =>
    anyMarked(totalsOf(flags, taken.shape[1]), flat(tries), flat(ends), flat(channel))
  );
  return seen.reshape(tries.shape);
}

/** Each anomaly in turn takes the first of its best tries. `draws` is `[rows, anomalies, TRIES]`. */
function tryInTurn(ground: Ground, wishes: Wishes, draws: Sym): { start: Sym; grade: Sym } {
  const choices = wishes.high.sub(wishes.low).add(1);
  const tries = draws.mul(choices.toRank(3)).cast("int64").add(wishes.low.toRank(3));
  const byTurn = [tries, seenTries(ground, wishes, tries)].map((x) => x.moveAxis(1, 0));
  const turns = [iota(draws.shape[1]), ...byTurn];
  const { outputs } = scan([ground.taken], turns, ([taken], [column, starts, seen]) => {
    const wish = wishesAt(wishes, column.toRank(2));
    const scores = grades(taken, wish, starts, seen).mul(TRIES).add(iota(TRIES, 1));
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
 * all others, and cover a value that is `observed` if they can.
 */
export function place(
  at: Frame,
  groups: readonly Group[],
  wishes: Wishes,
  observed: Observed,
): Sym {
  const random = groups.filter(({ entry }) => isRandom(entry));
  if (!random.length) return wishes.low;
  const givenColumns = columnsOf(groups.filter(({ entry }) => !isRandom(entry)));
  const randomColumns = columnsOf(random);
  const lanes = groups.some(({ entry }) => channelOf(entry) != null) ? observed.flags.shape[2] : 1;
  const empty = full([at.rows, lanes, at.steps + 1], 0, "int32");
  const given = givenColumns.length ? wishesAt(wishes, listed(givenColumns)) : undefined;
  const ground = { taken: given ? withGiven(empty, given) : empty, observed };
  const starts = randomStarts(at, random, ground, wishesAt(wishes, listed(randomColumns)));
  if (!given) return starts;
  const order = [...givenColumns, ...randomColumns];
  const backInPlace = [...order.keys()].sort((a, b) => order[a] - order[b]);
  return concat([given.low, starts], 1).takeAlong(listed(backInPlace), 1);
}
