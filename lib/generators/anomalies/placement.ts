/** Where each anomaly lies in each row. */
import { full, iota, type Sym } from "../../graph/mod.ts";
import { integers, uniform } from "../../random/mod.ts";
import { lengthOf } from "../compose/lengths.ts";
import type { Frame } from "../frame.ts";
import { rowIntegerOf, type Varying } from "../varying.ts";

export const THIRDS = ["beginning", "middle", "end"] as const;

export interface Wish {
  readonly length: Varying;
  readonly position?: Varying | typeof THIRDS[number] | null;
  readonly probability: number;
}

/** All are `[rows, 1]`. */
export interface Span {
  readonly start: Sym;
  readonly length: Sym;
  readonly present: Sym;
}

/** The starts that are tried before an anomaly is let overlap another. */
const TRIES = 32;

/** The least and greatest start that `wish` allows an anomaly of `length`. */
function startRange(at: Frame, wish: Wish, length: Sym): [Sym | number, Sym] {
  const steps = lengthOf(at).toRank(2);
  const last = steps.sub(length).maximum(0);
  const third = THIRDS.findIndex((x) => x === wish.position);
  if (third < 0) return [0, last];
  const startOf = (part: number): Sym => steps.mul(part).quotient(3);
  const low = startOf(third).minimum(last);
  const high = startOf(third + 1).sub(1).clamp(startOf(third), last);
  return [low, high];
}

function randomStart(at: Frame, wish: Wish, length: Sym, taken: readonly Span[]): Sym {
  const [low, high] = startRange(at, wish, length);
  const starts = integers(at.random.split("start"), [TRIES], low, high.add(1));
  let overlaps = full(starts.shape, false);
  for (const other of taken) {
    const startsBeforeItsEnd = starts.lt(other.start.add(other.length));
    const endsAfterItsStart = starts.add(length).gt(other.start);
    overlaps = overlaps.or(other.present.and(startsBeforeItsEnd).and(endsAfterItsStart));
  }
  const first = overlaps.where(TRIES - 1, iota(TRIES, 1).cast("int32")).min(1);
  return starts.takeAlong(first, 1);
}

function spanOf(at: Frame, wish: Wish, index: number, taken: readonly Span[]): Span {
  const { position, probability } = wish;
  const { steps } = at;
  const need = (ok: Sym, key: string, reason: string): void =>
    at.require(ok, ["anomalies", index, key], reason);
  const wanted = rowIntegerOf(at, wish.length).toRank(2);
  const length = wanted.clamp(1, steps);
  need(
    wanted.ge(1).and(wanted.le(steps)),
    "length",
    `must be from 1 to the ${steps} steps of a row`,
  );
  const own = at.fork(index);
  const present = uniform(own.random.split("present"), [1]).lt(probability);
  if (isRandom(wish)) return { start: randomStart(own, wish, length, taken), length, present };
  const start = rowIntegerOf(at, position as Varying).toRank(2);
  const fits = start.ge(0).and(start.add(length).le(steps));
  need(fits, "position", `puts the anomaly outside the ${steps} steps of a row`);
  return { start: start.clamp(0, steps - 1), length, present };
}

function isRandom({ position }: Wish): boolean {
  return position == null || typeof position === "string";
}

/** Given positions are taken first. Random ones then keep clear of all before them, if they can. */
export function place(at: Frame, wishes: readonly Wish[]): Span[] {
  const indices = [...wishes.keys()];
  const given = indices.filter((index) => !isRandom(wishes[index]));
  const random = indices.filter((index) => isRandom(wishes[index]));
  const order = [...given, ...random];
  const spans: Span[] = [];
  for (const index of order) spans.push(spanOf(at, wishes[index], index, spans));
  return wishes.map((_, index) => spans[order.indexOf(index)]);
}
