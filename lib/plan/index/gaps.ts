/**
 * Times that a loaded series leaves out. To a step, each is a step whose values are missing, so that
 * a lag spans true time. To a writer it is absent.
 */
import { GAP, mapTracks, type Track, type Tracked, withGaps } from "./tracks.ts";

/** `track`, with its gaps absent. */
export function withoutGaps(track: Track): Track {
  const gaps = track.riders.get(GAP);
  if (!gaps) return track;
  const riders = new Map([...track.riders].filter(([rider]) => rider !== GAP));
  return { places: track.places.maskedWhere(gaps.filled(false)), riders, packed: false };
}

/** For a step that moves values between times, which must not move one into a gap. */
export function passingOverGaps(given: Tracked, step: (given: Tracked) => Tracked): Tracked {
  if (!given.tracks.values().some(({ riders }) => riders.has(GAP))) return step(given);
  const tracks = mapTracks(given.tracks, withoutGaps);
  const originals = new Map([...tracks].map(([name, track]) => [track, given.tracks.get(name)]));
  const made = step({ ...given, tracks });
  const restored = mapTracks(made.tracks, (track) => originals.get(track) ?? withGaps(track));
  return { ...made, tracks: restored };
}
