/** What each anomaly of a row asks of its place. */
import { bounds, full, type Sym } from "../../graph/mod.ts";
import { uniform } from "../../random/mod.ts";
import { lengthOf } from "../compose/lengths.ts";
import type { Frame } from "../frame.ts";
import { type Entry, type Group, integerOf, THIRDS } from "./entries.ts";
import { KINDS } from "./kinds.ts";
import { drawn, tabulate } from "./tables.ts";

/** All are `[rows, anomalies]`. */
export interface Wishes {
  /** bool: whether the row has it. */
  readonly present: Sym;
  readonly length: Sym;
  /** The least and the greatest start that it may have. */
  readonly low: Sym;
  readonly high: Sym;
  /** The channel that it changes, or -1 for all. */
  readonly channel: Sym;
}

export function isRandom({ position }: Entry): boolean {
  return position == null || typeof position === "string";
}

/** The only channel that an entry changes, if it has one. */
export function channelOf(entry: Entry): Entry["channel"] {
  return entry.channel ?? (KINDS[entry.kind].oneChannel ? 0 : undefined);
}

/** The wishes in `columns`, which is `[rows, n]` or `[1, n]`. */
export function wishesAt(wishes: Wishes, columns: Sym): Wishes {
  return {
    present: wishes.present.takeAlong(columns, 1),
    length: wishes.length.takeAlong(columns, 1),
    low: wishes.low.takeAlong(columns, 1),
    high: wishes.high.takeAlong(columns, 1),
    channel: wishes.channel.takeAlong(columns, 1),
  };
}

/** `x` in `[low, high]`, at no cost where it is known to be. */
function confined(x: Sym, low: number, high: number): Sym {
  const [least, most] = bounds(x);
  return least >= low && most <= high ? x : x.clamp(low, high);
}

/** The length of each anomaly of a group. */
export function lengthIn({ at, entry, index }: Group): Sym {
  const { steps } = at;
  const wanted = integerOf(at, entry.length);
  const fits = wanted.ge(1).and(wanted.le(steps));
  at.require(fits, ["anomalies", index, "length"], `must be from 1 to the ${steps} steps of a row`);
  return confined(wanted, 1, steps);
}

/** -1 where it is random. */
function positionIn({ at, entry: { position }, index }: Group, length: Sym): Sym {
  if (position == null || typeof position === "string") return full([1], -1n);
  const { steps } = at;
  const start = integerOf(at, position);
  const fits = start.ge(0).and(start.add(length).le(steps));
  const reason = `puts the anomaly outside the ${steps} steps of a row`;
  at.require(fits, ["anomalies", index, "position"], reason);
  return confined(start, 0, steps - 1);
}

function channelIn({ at, entry, index }: Group, channels: number): Sym {
  const given = channelOf(entry);
  if (given == null) return full([1], -1n);
  const channel = integerOf(at, given);
  const key = ["anomalies", index, "channel"];
  at.require(channel.ge(0).and(channel.lt(channels)), key, `must be from 0 to ${channels - 1}`);
  return channel;
}

function presenceOf(groups: readonly Group[]): Sym {
  const counted = tabulate(groups, (group) => group.counted);
  if (groups.every(({ entry }) => entry.probability === 1)) return counted;
  const draws = drawn(
    groups,
    ({ at, index }) => at.fork(index).random.split("present"),
    (stream) => uniform(stream, []),
  );
  return draws.lt(tabulate(groups, ({ entry }) => full([1], entry.probability))).and(counted);
}

/** `lengths` has `lengthIn` of each group. */
export function wishesOf(
  at: Frame,
  groups: readonly Group[],
  lengths: readonly Sym[],
  channels: number,
): Wishes {
  const length = tabulate(groups, (_, i) => lengths[i]);
  const position = tabulate(groups, (group, i) => positionIn(group, lengths[i]));
  const third = tabulate(groups, ({ entry }) => {
    return full([1], BigInt(THIRDS.findIndex((name) => name === entry.position)));
  });
  const steps = lengthOf(at).toRank(2);
  const last = steps.sub(length).maximum(0);
  const startOf = (part: Sym): Sym => steps.mul(part).quotient(3);
  const low = startOf(third.maximum(0)).minimum(last);
  const endOfThird = startOf(third.add(1)).sub(1).clamp(startOf(third), last);
  const high = third.lt(0).where(last, endOfThird);
  const whole = (x: Sym): Sym => x.broadcastTo([at.rows, length.shape[1]]);
  return {
    present: whole(presenceOf(groups)),
    length: whole(length),
    low: whole(position.lt(0).where(low, position)),
    high: whole(position.lt(0).where(high, position)),
    channel: whole(tabulate(groups, (group) => channelIn(group, channels))),
  };
}
