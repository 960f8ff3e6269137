/** Where each anomaly lies in each row. */
import { concat, full, iota, knownValue, scan, type Sym } from "../../graph/mod.ts";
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

/** Stretches that anomalies may take. All are `[rows, n]`. */
interface Tries {
  readonly starts: Sym;
  readonly ends: Sym;
  readonly channel: Sym;
}

/** The `GRADE` of tries that share steps with another anomaly where `near`, and values where `on`. */
function gradeOf(near: Sym, on: Sym): Sym {
  const isLast = iota(near.shape[1], 1).fmod(TRIES).eq(TRIES - 1);
  const beside = isLast.where(GRADE.lastBeside, GRADE.beside).cast("float32");
  return beside.mul(near).maximum(on.cast("float32").mul(GRADE.overlapping));
}

/** The `GRADE` of each try, before any random anomaly has its place. */
function firstGrades({ taken, observed }: Ground, { starts, ends, channel }: Tries): Sym {
  const seen = observed.derive((flags) => {
    if (knownValue(flags) === 1) return full(starts.shape, true);
    return anyMarked(totalsOf(flags, taken.shape[1]), starts, ends, channel);
  });
  const grades = seen.not().cast("float32").mul(GRADE.unseen);
  if (knownValue(taken) === 0) return grades;
  const marks = marksIn(taken, starts, ends);
  return grades.maximum(gradeOf(anyIn(marks), anyIn(marks, channel)));
}

/** The least `GRADE` of each try, once an anomaly lies from `start` up to `end` in channel `own`. */
function gradesBeside({ starts, ends, channel }: Tries, start: Sym, end: Sym, own: Sym): Sym {
  const near = starts.lt(end).and(ends.gt(start));
  return gradeOf(near, near.and(channel.lt(0).or(own.lt(0)).or(channel.eq(own))));
}

/** Each anomaly in turn takes the first of its best tries. `draws` is `[rows, anomalies, TRIES]`. */
function tryInTurn(ground: Ground, wishes: Wishes, draws: Sym): { start: Sym; grade: Sym } {
  const [rows, anomalies] = draws.shape;
  const flat = (x: Sym): Sym =>
    x.cast("int32").toRank(3).broadcastTo(draws.shape).reshape([rows, -1]);
  const choices = wishes.high.sub(wishes.low).add(1);
  const starts = flat(draws.mul(choices.toRank(3))).add(flat(wishes.low));
  const tries = { starts, ends: starts.add(flat(wishes.length)), channel: flat(wishes.channel) };
  // An anomaly that the row does not have ends before any try starts.
  const reach = wishes.present.where(wishes.length, -(2 ** 31));
  const byTurn = [starts.reshape(draws.shape), reach.toRank(3), wishes.channel.toRank(3)]
    .map((x) => x.cast("int32").moveAxis(1, 0));
  const turns = [iota(anomalies), ...byTurn];
  const { outputs } = scan([firstGrades(ground, tries)], turns, ([grades], turn) => {
    const [column, ownStarts, ownReach, channel] = turn;
    const own = grades.reshape(draws.shape).take(column, 1);
    const best = own.mul(TRIES).add(iota(TRIES, 1)).min(1);
    const start = ownStarts.takeAlong(best.fmod(TRIES).cast("int32"), 1);
    const added = gradesBeside(tries, start, start.add(ownReach), channel);
    return { state: [grades.maximum(added)], outputs: [start, best] };
  });
  const [start, best] = outputs.map((x) => x.squeeze(2).moveAxis(0, 1).cast("int64"));
  return { start, grade: best.quotient(TRIES) };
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
