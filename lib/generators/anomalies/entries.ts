/** The entries of `anomalies`, and the anomalies that each stands for. */
import * as z from "zod";
import { demand, nearest } from "../../errors.ts";
import { bounds, full, iota, type Sym } from "../../graph/mod.ts";
import type { Frame } from "../frame.ts";
import { Generator } from "../generator.ts";
import { byKind, count, fraction, natural, slotBesideNumber } from "../params.ts";
import { rowIntegerOf, type Varying, varying } from "../varying.ts";
import { KINDS } from "./kinds.ts";

export const THIRDS = ["beginning", "middle", "end"] as const;

/** The most anomalies that a row may have. Each costs a pass over the row. */
const MAX_ANOMALIES = 5000;
/** The most entries with a generator in them. Past it, ONNX Runtime takes too long to load them. */
const MAX_DRAWING_ENTRIES = 1000;
/** The room that is kept for a drawn count that has no upper bound. */
const MAX_UNBOUNDED_COUNT = 100;

export interface Entry extends Record<string, unknown> {
  readonly kind: string;
  readonly length: Varying;
  readonly position?: Varying | typeof THIRDS[number] | null;
  readonly probability: number;
  readonly channel?: Varying | null;
  readonly ramp: number;
  readonly count: Varying;
}

/** Anomalies of one entry that are traced together. */
export interface Group {
  readonly entry: Entry;
  /** The entry's place in the list. */
  readonly index: number;
  readonly size: number;
  /** The column of its first anomaly. */
  readonly column: number;
  /** A frame with `size` rows for each row of the series. */
  readonly at: Frame;
  /** bool, for the rows of `at`: whether the entry's count reaches this anomaly. */
  readonly counted: Sym;
}

/** A generator, or a formula that is no slip for one of the thirds. */
function generatedPosition(): z.ZodType<Varying> {
  const generator = slotBesideNumber("sequence");
  return generator.refine(({ recipe }) => !nearest(recipe.name, THIRDS), { abort: true })
    .meta(generator.meta()!);
}

export function entrySchema(): z.ZodType<Entry> {
  const common = {
    length: varying(count),
    position: z.union(
      [natural, z.string().pipe(z.enum(THIRDS)), generatedPosition()],
      `expected a step, a sequence generator or one of ${THIRDS.join(", ")}`,
    ).nullish().describe(`its first step, or one of ${THIRDS.join(", ")}; random by default`),
    probability: fraction.default(1).describe("that a row has it"),
    channel: varying(natural).nullish().describe("the only feature to change, from 0"),
    ramp: natural.default(0).describe("the steps over which it fades in"),
  };
  const copies = varying(natural).default(1).describe("how many of it a row has");
  const kinds = Object.entries(KINDS)
    .map(([name, kind]) => [name, { ...common, ...kind.params(), count: copies }]);
  return byKind<Entry>("anomaly", Object.fromEntries(kinds));
}

/** int64 `[rows]`, or `[1]` for a number. */
export function integerOf(at: Frame, parameter: Varying): Sym {
  return typeof parameter === "number" ? full([1], BigInt(parameter)) : rowIntegerOf(at, parameter);
}

/** An entry's count in each row, and the most that it can be. */
function countOf(at: Frame, entry: Entry, index: number): { wanted: Sym; most: number } {
  const key = ["anomalies", index, "count"];
  const wanted = integerOf(at, entry.count);
  const [, bound] = bounds(wanted);
  const isBounded = typeof entry.count === "number" || bound <= MAX_ANOMALIES;
  const most = isBounded ? bound : MAX_UNBOUNDED_COUNT;
  const mend = `for more, wrap it in startorch.sequence.Clamp with a max up to ${MAX_ANOMALIES}`;
  at.require(wanted.ge(0), key, "must be at least 0");
  at.require(wanted.le(most), key, `has no known bound, so it must be at most ${most}; ${mend}`);
  demand(
    most <= 1 || typeof entry.position !== "number",
    key,
    "would put several anomalies on one position; leave position out, or list each",
  );
  return { wanted, most };
}

/** An entry's first anomaly is a group of its own, so that its draws do not depend on `count`. */
export function groupsOf(at: Frame, entries: readonly Entry[]): Group[] {
  const draws = (entry: Entry): boolean => Object.values(entry).some((x) => x instanceof Generator);
  demand(
    entries.filter(draws).length <= MAX_DRAWING_ENTRIES,
    "anomalies",
    `may have at most ${MAX_DRAWING_ENTRIES} entries that hold a generator; repeat one with count`,
  );
  const groups: Group[] = [];
  let column = 0;
  for (const [index, entry] of entries.entries()) {
    const { wanted, most } = countOf(at, entry, index);
    demand(
      column + most <= MAX_ANOMALIES,
      "anomalies",
      `may give a row at most ${MAX_ANOMALIES} anomalies; make more rows, with fewer in each`,
    );
    if (most < 1) continue;
    const hasFirst = typeof entry.count === "number" ? full([1], true) : wanted.gt(0);
    groups.push({ entry, index, size: 1, column, at, counted: hasFirst });
    const size = most - 1;
    if (size > 0) {
      const hasMore = iota(size, 1).add(1).lt(wanted.toRank(2));
      const counted = hasMore.broadcastTo([at.rows, size]).reshape([-1]);
      const others = at.fork("others").inPasses(size);
      groups.push({ entry, index, size, column: column + 1, at: others, counted });
    }
    column += most;
  }
  return groups;
}
