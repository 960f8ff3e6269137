/** How the index follows a step that works along the sequence, or on each value alone. */
import type { Frame } from "../../generators/frame.ts";
import { type Fields, mapFields } from "../../generators/kinds.ts";
import { full, iota, type Sym } from "../../graph/mod.ts";
import { packedTo, packingOf } from "./packing.ts";
import {
  applyToIndex,
  inheritedTracks,
  joinedTrack,
  movedTracks,
  type PlacedStep,
} from "./step.ts";
import {
  byTrack,
  frameOn,
  isPlain,
  mapTracks,
  maskedByTracks,
  type Track,
  type Tracked,
} from "./tracks.ts";

/** The frame of the track with the most steps, or of the first of those. */
function frameOfLongest({ at }: PlacedStep, { tracks }: Tracked): Frame {
  const stepsOf = ({ places }: Track): number => places.shape[1] ?? 0;
  const [longest] = [...tracks.values()].sort((a, b) => stepsOf(b) - stepsOf(a));
  return longest ? frameOn(longest, at) : at;
}

/** `made`, whose steps are at the start of each row, back at the steps that their tracks have. */
function unpacked(made: Fields, given: Tracked): Tracked {
  const tracks = inheritedTracks(made, given);
  const packings = byTrack(packingOf);
  const fields = mapFields(made, (x, name) => {
    const track = tracks.get(name);
    return track ? packings(track).unpack(x) : x;
  });
  return { ...given, fields: maskedByTracks(fields, tracks), tracks };
}

/** Any step that states no motion: it sees each row as a sequence of the steps that it has. */
export function inPlace(step: PlacedStep, given: Tracked): Tracked {
  const packed = packedTo("start", given);
  if (!step.isByField) {
    return unpacked(step.apply(packed.fields, frameOfLongest(step, packed)), given);
  }
  const frames = byTrack((track) => frameOn(track, step.at));
  const made = mapFields(packed.fields, (x, name) => {
    const track = packed.tracks.get(name);
    return step.apply(new Map([[name, x]]), track ? frames(track) : step.at).get(name)!;
  });
  return unpacked(made, given);
}

export function staying(step: PlacedStep, given: Tracked): Tracked {
  const fields = step.apply(given.fields, step.at);
  return { ...given, fields, tracks: inheritedTracks(fields, given) };
}

export function sorting(step: PlacedStep, given: Tracked): Tracked {
  return unpacked(step.apply(given.fields, step.at), given);
}

export function permuting(step: PlacedStep, given: Tracked): Tracked {
  const fields = step.apply(given.fields, step.at);
  const isRagged = given.tracks.values().some(({ places }) => places.mask);
  if (!isRagged) return { ...given, fields };
  const scattered = { ...given, fields, tracks: movedTracks(step, given) };
  return unpacked(packedTo("start", scattered).fields, given);
}

/** The step is for the fields with the most steps. Each of their tracks has lengths of its own. */
export function dropping(step: PlacedStep, given: Tracked, keepsStart: boolean): Tracked {
  const packed = packedTo("start", given);
  const at = frameOfLongest(step, packed);
  // The fields are masked through their tracks. This is for what the step checks and counts.
  step.apply(packed.fields, at);
  const tracks = mapTracks(given.tracks, (track) => {
    if (track.places.shape[1] !== at.steps) return track;
    const { pack, unpack } = packingOf(track);
    const own = { ...track, places: pack(track.places) };
    const [cut] = applyToIndex(step, [["", own.places]], frameOn(own, step.at)).values();
    if (!cut.mask) return track;
    const places = track.places.unmasked().maskedWhere(unpack(cut.mask));
    return { ...track, places, packed: track.packed && keepsStart };
  });
  return { ...given, fields: maskedByTracks(given.fields, tracks), tracks };
}

/** `tracked` with the last `count` steps of each row absent, where rows end at different steps. */
function withoutLast(count: number, tracked: Tracked): Tracked {
  const tracks = mapTracks(tracked.tracks, (track) => {
    const { places } = track;
    if (!places.mask || places.rank < 2) return track;
    const present = places.mask.not();
    const stepsAfter = present.sum(1).sub(present.cumsum(1));
    return { ...track, places: places.maskedWhere(stepsAfter.lt(count)) };
  });
  return { ...tracked, fields: maskedByTracks(tracked.fields, tracks), tracks };
}

export function picking(
  step: PlacedStep,
  given: Tracked,
  { fromEnd, dropsLast }: { fromEnd?: boolean; dropsLast?: number },
): Tracked {
  const shortened = dropsLast ? withoutLast(dropsLast, given) : given;
  const ready = fromEnd ? packedTo("end", shortened) : shortened;
  const fields = step.apply(ready.fields, step.at);
  const stepped = new Map([...ready.tracks].filter(([, { places }]) => places.rank > 1));
  const moved = movedTracks(step, { ...ready, tracks: stepped });
  const selected = [...ready.tracks].filter(([name]) => !stepped.has(name) && fields.has(name));
  const picked = { ...given, fields, tracks: new Map([...selected, ...moved]) };
  const startedTogether = given.tracks.values().every(({ packed }) => packed);
  return fromEnd && startedTogether ? packedTo("start", picked) : picked;
}

/**
 * A reduced series is dated by its first step where it keeps its time axis, or has times of its
 * own. Otherwise, as for any rows without steps, time runs down the rows.
 */
export function reducing(step: PlacedStep, given: Tracked, isWhole: boolean): Tracked {
  const fields = step.apply(given.fields, step.at);
  const [track] = given.tracks.values();
  const keepsAxis = step.at.trace.timed && fields.values().every((x) => x.rank > 1);
  const isDated = keepsAxis || step.at.trace.calendar.kind !== "range";
  if (!isWhole || !isDated || !track || track.places.rank < 2 || track.places.shape[1] === 0) {
    return { ...given, fields, tracks: new Map() };
  }
  const first = packingOf(track).pack(track.places).unmasked().slice(1, 0, 1);
  const dated: Track = {
    places: keepsAxis ? first : first.squeeze(1),
    riders: new Map(),
    packed: true,
  };
  return { ...given, fields, tracks: new Map(fields.keys().map((name) => [name, dated])) };
}

/** The places of `track`, packed, and after them more at the pace of its last two, to `steps`. */
function continued(track: Track, steps: number): Sym {
  const [rows, own] = track.places.shape;
  const step = iota(steps, 1);
  if (isPlain(track.places) && track.packed) return step.broadcastTo([rows, steps]);
  const packed = packingOf(track).pack(track.places);
  const length = packed.mask?.not().sum(1) ?? full([1, 1], BigInt(own));
  const lastStep = length.sub(1).clamp(0, own - 1);
  const placeAt = (steps: Sym): Sym => packed.unmasked().takeAlong(steps, 1);
  const pace = placeAt(lastStep).sub(placeAt(lastStep.sub(1).maximum(0))).maximum(1);
  const beyond = step.sub(lastStep).maximum(0);
  return placeAt(step.minimum(lastStep)).add(beyond.mul(pace));
}

/** Parts of a series keep their times when they are joined. Copies of its steps follow on in time. */
export function joining(step: PlacedStep, given: Tracked, repeats: boolean): Tracked {
  const fields = step.apply(given.fields, step.at);
  const sources = [...given.tracks.values()];
  const isTracked = sources.length === given.fields.size &&
    sources.every(({ places }) => places.rank > 1 && places.shape[1] > 0);
  if (!isTracked) return { ...given, fields, tracks: new Map() };
  const [name] = fields.keys();
  const moved = repeats ? movedTracks(step, given) : new Map([[name, joinedTrack(step, given)]]);
  const joined = { ...given, fields, tracks: moved };
  if (!repeats && new Set(sources).size === sources.length) return joined;

  if (step.at.trace.calendarReads > 0) {
    step.warn(
      "moves values that follow the calendar to later dates",
      "make a longer series, or use datagen.Repeater or datagen.Sequencer in the generator",
    );
  }
  const packed = packedTo("start", joined);
  const sourceOf = new Map(
    [...packed.tracks].map(([name, track]) => [track, given.tracks.get(name)]),
  );
  const tracks = mapTracks(packed.tracks, (track) => {
    const source = repeats ? sourceOf.get(track)! : sources[0];
    const places = continued(source, track.places.shape[1]);
    return { ...track, places: track.places.mask ? places.maskedWhere(track.places.mask) : places };
  });
  return { ...packed, tracks };
}
