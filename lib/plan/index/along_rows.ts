/** How the index follows a step that works along the batch. */
import type { Fields } from "../../generators/kinds.ts";
import type { Sym } from "../../graph/mod.ts";
import {
  applyToIndex,
  inheritedTracks,
  joinedTrack,
  movedTracks,
  type PlacedStep,
} from "./step.ts";
import { isFixed, mapTracks, type Track, type Tracked } from "./tracks.ts";

/** `places`, which are the same in every row, for `rows` rows. */
function forRows(places: Sym, rows: number): Sym {
  return places.compact().broadcastTo(places.shape.with(0, rows));
}

function rowsIn(fields: Fields): number {
  const [first] = fields.values();
  return first.shape[0];
}

function isAlikeInAllRows({ places, riders }: Track): boolean {
  return riders.size === 0 && isFixed(places);
}

function pickedTracks(step: PlacedStep, given: Tracked, made: Fields): Tracked["tracks"] {
  if (given.tracks.values().every(isAlikeInAllRows) && new Set(given.tracks.values()).size <= 1) {
    const resized = (track: Track): Track => ({
      ...track,
      places: forRows(track.places, rowsIn(made)),
    });
    return mapTracks(inheritedTracks(made, given), resized);
  }
  const [name] = made.keys();
  const joins = made.size === 1 &&
    (given.fields.size > 1 || !given.fields.has(name));
  if (!joins) return movedTracks(step, given);
  const isTracked = given.tracks.size === given.fields.size;
  return new Map(isTracked ? [[name, joinedTrack(step, given)]] : []);
}

/** `isWhole`: the step is for all the fields, so that a row is still one series afterwards. */
export function pickingRows(step: PlacedStep, given: Tracked, isWhole: boolean): Tracked {
  const fields = step.apply(given.fields, step.at);
  const tracks = pickedTracks(step, given, fields);
  if (!isWhole) return { ...given, fields, tracks };
  // Parts that lie side by side hold several series in a row, which then has no one id.
  const kept = fields.size > given.fields.size ? [] : [...given.riders];
  const riders = new Map(kept.map(([rider, x]) => {
    const [moved] = applyToIndex(step, given.fields.keys().map((name) => [name, x])).values();
    return [rider, moved];
  }));
  return { ...given, fields, tracks, riders };
}

/** A step is then absent where every row lacked it, and has a time where all rows agreed on it. */
export function mixingRows(step: PlacedStep, given: Tracked, isWhole: boolean): Tracked {
  const fields = step.apply(given.fields, step.at);
  const rows = rowsIn(fields);
  const agree = given.tracks.values().every(({ places }) => isFixed(places.unmasked()));
  const tracks = mapTracks(inheritedTracks(fields, given), ({ places, packed }) => {
    const shared = forRows(places.unmasked().slice(0, 0, 1), rows);
    const absent = places.mask?.cast("int32").min(0).cast("bool");
    return { places: absent ? shared.maskedWhere(absent) : shared, riders: new Map(), packed };
  });
  if (!agree) step.warn("mixes rows whose times may differ, so the result has no dates");
  const riders = isWhole ? new Map() : given.riders;
  return { fields, tracks, riders, dateless: given.dateless || !agree };
}
