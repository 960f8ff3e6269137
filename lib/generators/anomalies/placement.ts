/** Where each anomaly lies in each row. */
import { full, iota, type Sym } from "../../graph/mod.ts";
import { integers, uniform } from "../../random/mod.ts";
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

function randomStart(at: Frame, wish: Wish, length: Sym, taken: readonly Span[]): Sym {
  const steps = (at.length ?? full([at.rows], BigInt(at.steps))).toRank(2);
  const last = steps.sub(length).maximum(0);
  const third = THIRDS.findIndex((x) => x === wish.position);
  const [low, high] = third < 0 ? [0, last] : [
    steps.mul(third).quotient(3).minimum(last),
    steps.mul(third + 1).quotient(3).sub(1).clamp(steps.mul(third).quotient(3), last),
  ];
  const starts = integers(at.random.split("start"), [TRIES], low, high.add(1));
  const overlaps = taken.reduce(
    (any, { start, length: other, present }) =>
      any.or(present.and(starts.lt(start.add(other))).and(starts.add(length).gt(start))),
    full(starts.shape, false),
  );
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
  const order = [...wishes.keys()].sort((a, b) => +isRandom(wishes[a]) - +isRandom(wishes[b]));
  const spans: Span[] = [];
  for (const index of order) spans.push(spanOf(at, wishes[index], index, spans));
  return wishes.map((_, index) => spans[order.indexOf(index)]);
}
