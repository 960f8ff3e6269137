/** Turns the index of a traced graph into what is known in advance, and tensors for the rest. */
import type { Trace } from "../../generators/trace.ts";
import { bounds, type Sym } from "../../graph/mod.ts";
import type { Index, IndexColumn, Timeline } from "../../time/index.ts";
import type { Warning } from "../../warnings.ts";
import type { ValueSettings } from "../keys/values.ts";
import { withoutGaps } from "./gaps.ts";
import { GAP, isFixed, isPlain, type Rider, type Tracked } from "./tracks.ts";

export interface Settled {
  readonly index: Index;
  /** The graph's result for each of the index's columns. */
  readonly tensors: readonly Sym[];
}

/** The index of rows that are numbered, and whose step `i` is at place `i`. */
export function plainIndex({ start, freq }: ValueSettings): Index {
  const dated = start !== undefined || freq !== undefined;
  return {
    calendar: dated ? { kind: "range", start, freq } : undefined,
    timelines: [],
    columns: [],
  };
}

function fixedPlaces(places: Sym, trace: Trace): number[] {
  const row = places.compact().broadcastTo(places.shape.with(0, 1));
  return row.shape[1] === 0 ? [] : Array.from(trace.evaluate(row).data as BigInt64Array, Number);
}

/**
 * `given` is the index that the graph started from. Places are left out where nothing `needsPlaces`,
 * so that a run without dates pays nothing for them.
 */
export function settle(
  tracked: Tracked & { readonly trace: Trace },
  given: Index,
  needsPlaces: boolean,
): Settled {
  const columns: IndexColumn[] = [];
  const tensors: Sym[] = [];
  const add = ({ name, role, meaning }: Rider, x: Sym): number => {
    const { dtype, shape, mask } = x;
    columns.push({ name, role, meaning, dtype, shape: shape.slice(1), masked: mask !== undefined });
    return tensors.push(x) - 1;
  };
  for (const [rider, x] of tracked.riders) add(rider, x);

  const groups = Map.groupBy(tracked.tracks.keys(), (name) => tracked.tracks.get(name)!);
  const timelines = [...groups].map(([traced, fields]): Timeline => {
    const track = withoutGaps(traced);
    const places = track.places.unmasked();
    const own = [...track.riders].map(([rider, x]) => add(rider, x));
    if (track.places.mask) own.push(add({ name: "absent", role: "absent" }, track.places.mask));
    const shape = places.shape.slice(1);
    const gapped = traced.riders.has(GAP) || undefined;
    const timeline = { fields, shape, packed: track.packed, gapped, columns: own };
    if (!needsPlaces || isPlain(places)) return timeline;
    if (isFixed(places)) return { ...timeline, places: fixedPlaces(places, tracked.trace) };
    own.push(add({ name: "places", role: "places" }, places));
    return { ...timeline, range: bounds(places) };
  });
  const telling = timelines.filter(({ places, columns }) => places || columns.length > 0);
  const calendar = tracked.dateless ? undefined : given.calendar;
  return {
    index: { ...given, calendar, columns, timelines: telling.length ? timelines : [] },
    tensors,
  };
}

/** A warning for each column of the input that the steps have left no place for. */
export function lostColumns(given: Index, settled: Index): Warning[] {
  const kept = new Set(settled.columns.map(({ name }) => name));
  const own = given.columns.filter(({ role }) => role === "id" || role === "carried");
  return own.filter(({ name }) => !kept.has(name)).map(({ name }) => ({
    key: ["transforms"],
    reason: `the steps leave no place for the column "${name}", so it is not written`,
  }));
}
