/** The index while a graph is traced: symbolic tensors that ride along with the fields. */
import type { Frame } from "../../generators/frame.ts";
import { type Fields, mapFields } from "../../generators/kinds.ts";
import { constant, feed, iota, type Sym } from "../../graph/mod.ts";
import { reachable } from "../../graph/node.ts";
import { fromValues } from "../../tensor/tensor.ts";
import { columnOf, type Index, type IndexColumn, type Timeline } from "../../time/index.ts";

/** A column of the index, but for the type and shape that its tensor tells. */
export type Rider = Pick<IndexColumn, "name" | "role" | "meaning">;
export type Riders = ReadonlyMap<Rider, Sym>;

/** bool: the steps that are gaps. They are not masked in the places until the index is settled. */
export const GAP: Rider = { name: "gap", role: "absent" };

/** The steps of some fields: a timeline in a graph. Fields on the same steps share one object. */
export interface Track {
  /** int64 `[rows, steps]`, or `[rows]` for one selected step. It is masked where one is absent. */
  readonly places: Sym;
  readonly riders: Riders;
  /** Whether absent steps are known to come last. */
  readonly packed: boolean;
}

/** Fields with their index. */
export interface Tracked {
  readonly fields: Fields;
  /** For each field that has steps. */
  readonly tracks: ReadonlyMap<string, Track>;
  /** The columns that belong to whole rows. */
  readonly riders: Riders;
  /** Set once rows of different times have been mixed, so that no date is true. */
  readonly dateless?: boolean;
}

/** Whether every row of every tile has the same values in `x`. */
export function isFixed(x: Sym): boolean {
  if (x.mask || x.compact().shape[0] > 1) return false;
  return reachable([x.node]).every(({ op }) => op !== "Input");
}

/** Whether step `i` of every row is known to be at place `i`. */
export function isPlain(places: Sym): boolean {
  return places.rank === 2 && places.unmasked().compact().node.op === "Iota";
}

/** Applies `change` to the places and to each rider. */
export function mapTrack(track: Track, change: (x: Sym) => Sym, packed: boolean): Track {
  const riders = new Map([...track.riders].map(([rider, x]) => [rider, change(x)]));
  return { places: change(track.places), riders, packed };
}

/** The frame in which fields on `track` are made or changed, with their absent steps last. */
export function frameOn({ places }: Track, at: Frame): Frame {
  if (places.rank < 2) return at;
  const [, steps] = places.shape;
  const length = places.mask?.not().sum(1).squeeze(1).within(0, steps);
  const sized = at.with({ shape: [steps], length });
  return isPlain(places) ? sized : sized.placedAt(places.unmasked());
}

/** `fields`, masked at the steps that their tracks lack, and at gaps. */
export function maskedByTracks(fields: Fields, tracks: Tracked["tracks"]): Fields {
  return mapFields(fields, (x, name) => {
    const track = tracks.get(name);
    const masks = [track?.places.mask, track?.riders.get(GAP)?.filled(false)];
    return masks.filter((mask) => mask !== undefined)
      .reduce((masked, mask) => masked.maskedWhere(mask.toRank(x.rank)), x);
  });
}

/** `track`, with each absent step that lies between two others as a gap. */
export function withGaps(track: Track): Track {
  const { places, riders } = track;
  if (!places.mask || places.rank < 2 || places.shape[1] === 0) return track;
  const seen = places.mask.not().cumsum(1);
  const gaps = places.mask.and(seen.gt(0)).and(seen.lt(seen.slice(1, -1)));
  const outside = places.mask.and(gaps.not());
  return {
    ...track,
    places: places.unmasked().maskedWhere(outside),
    riders: new Map([...riders, [GAP, gaps]]),
  };
}

/** `fields` with step `i` at place `i`, but for those that `given` has a track for. */
export function withPlainTracks(
  fields: Fields,
  timed: boolean,
  given: Tracked["tracks"] = new Map(),
): Tracked["tracks"] {
  const tracks = new Map(given);
  const bySteps = new Map<number, Track>();
  for (const [name, { shape: [rows, steps] }] of timed ? fields : []) {
    if (steps === undefined || tracks.has(name)) continue;
    const places = iota(steps, 1).broadcastTo([rows, steps]);
    const track = bySteps.get(steps) ?? { places, riders: new Map(), packed: true };
    bySteps.set(steps, track);
    tracks.set(name, track);
  }
  return tracks;
}

/** The name under which the index's `column`-th tensor is fed. No field can have it. */
export function feedName(column: number): string {
  return `\0index ${column}`;
}

/** The track of each of the index's timelines, and its other riders, fed for `rows` rows. */
export function fedIndex(index: Index, rows: number): { tracks: Track[]; riders: Riders } {
  const fed = index.columns.map(({ dtype, shape, masked }, i) =>
    feed(feedName(i), { dtype, shape: [rows, ...shape] }, masked)
  );
  const ridersOf = (columns: readonly number[]): Riders =>
    new Map(columns.map((i) => [index.columns[i], fed[i]]));
  const tracks = index.timelines.map((timeline): Track => {
    const [given, absent] = (["places", "absent"] as const)
      .map((role) => fed[columnOf(index, timeline, role) ?? -1]);
    const places = given?.within(...timeline.range ?? [-Infinity, Infinity]) ??
      fixedPlaces(timeline).broadcastTo([rows, ...timeline.shape]);
    const track = {
      places: absent ? places.maskedWhere(absent) : places,
      riders: ridersOf(timeline.columns.filter((i) => index.columns[i].role === "carried")),
      packed: !absent || timeline.packed === true,
    };
    return timeline.gapped ? withGaps(track) : track;
  });
  const alongSteps = new Set(index.timelines.flatMap(({ columns }) => columns));
  return { tracks, riders: ridersOf([...fed.keys()].filter((i) => !alongSteps.has(i))) };
}

function fixedPlaces({ places, shape }: Timeline): Sym {
  return places ? constant(fromValues(places, "int64", [1, ...shape])) : iota(shape[0], 1);
}

/** `make`, called once for each track, so that fields which share one go on sharing. */
export function byTrack<T>(make: (track: Track) => T): (track: Track) => T {
  const made = new Map<Track, T>();
  return (track) => {
    if (!made.has(track)) made.set(track, make(track));
    return made.get(track)!;
  };
}

export function mapTracks(
  tracks: Tracked["tracks"],
  change: (track: Track) => Track,
): Tracked["tracks"] {
  const changed = byTrack(change);
  return new Map([...tracks].map(([name, track]) => [name, changed(track)]));
}
