/** What the ways in which the index follows a step have in common. */
import type { Frame } from "../../generators/frame.ts";
import type { Fields } from "../../generators/kinds.ts";
import type { Sym } from "../../graph/mod.ts";
import { byTrack, type Track, type Tracked } from "./tracks.ts";

/** A step, in its place among the `transforms`. */
export interface PlacedStep {
  readonly at: Frame;
  /** Whether it works on each field alone. */
  readonly isByField: boolean;
  apply(fields: Fields, at: Frame): Fields;
  warn(reason: string, hint?: string): void;
}

/** Applies `step` to tensors of the index, under the names of their fields, with the same draws. */
export function applyToIndex(
  step: PlacedStep,
  tensors: Iterable<[string, Sym]>,
  at = step.at,
): Fields {
  return step.apply(new Map(tensors), at.trial());
}

/** The tracks of the fields that `step` makes, where it moves the index just as it moves them. */
export function movedTracks(step: PlacedStep, { tracks }: Tracked): Map<string, Track> {
  // A part is named for its field, so under an empty name the step gives just the suffixes.
  const moved = byTrack((track) => {
    const move = (x: Sym): Fields => applyToIndex(step, [["", x]]);
    const riders = [...track.riders].map(([rider, x]) => [rider, move(x)] as const);
    return [...move(track.places)].map(([suffix, places]) => {
      const own = new Map(riders.map(([rider, parts]) => [rider, parts.get(suffix)!]));
      return { suffix, track: { places, riders: own, packed: !places.mask } };
    });
  });
  const entries = [...tracks].flatMap(([name, source]) =>
    moved(source).map(({ suffix, track }) => [name + suffix, track] as const)
  );
  return new Map(entries);
}

/** The tracks of the one field that `step` makes by joining those of `tracked`. */
export function joinedTrack(step: PlacedStep, { tracks }: Tracked): Track {
  const join = (of: (track: Track) => Sym): Sym => {
    const [joined] = applyToIndex(step, [...tracks].map(([name, track]) => [name, of(track)]))
      .values();
    return joined;
  };
  const [first] = tracks.values();
  const shared = [...first.riders.keys()]
    .filter((rider) => tracks.values().every(({ riders }) => riders.has(rider)));
  const places = join((track) => track.places);
  const riders = new Map(shared.map((rider) => [rider, join(({ riders }) => riders.get(rider)!)]));
  return { places, riders, packed: !places.mask };
}

/**
 * For each of the fields `made`, the track of the one that it came from: that of its name, of the
 * name that it extends, or else the first that has as many steps.
 */
export function inheritedTracks(made: Fields, { fields, tracks }: Tracked): Map<string, Track> {
  const inherited = new Map<string, Track>();
  const distinct = [...new Set(tracks.values())];
  for (const [name, x] of made) {
    const source = fields.has(name) ? name : name.replace(/_[^_]*$/, "");
    const fits = ({ places }: Track): boolean => places.rank < 2 || places.shape[1] === x.shape[1];
    const candidates = fields.has(name) && !tracks.has(name) ? [] : distinct;
    const own = tracks.get(source);
    const track = own && fits(own) ? own : candidates.find(fits);
    if (track) inherited.set(name, track);
  }
  return inherited;
}
