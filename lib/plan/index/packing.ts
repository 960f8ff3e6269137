/** Moves the steps that a row has to one end of it, and back. */
import { mapFields } from "../../generators/kinds.ts";
import { apply, iota, type Sym } from "../../graph/mod.ts";
import { placesWithLateLast } from "../../ops/sort.ts";
import { byTrack, mapTrack, mapTracks, type Track, type Tracked } from "./tracks.ts";

export interface Packing {
  pack(x: Sym): Sym;
  unpack(x: Sym): Sym;
}

const NONE: Packing = { pack: (x) => x, unpack: (x) => x };

/** Puts the steps where `last` (bool `[rows, steps]`) holds after the others. Both keep their order. */
function deferring(last: Sym): Packing {
  const [rows, steps] = last.shape;
  const step = iota(steps, 1).broadcastTo([rows, steps]);
  const destination = placesWithLateLast(last, 1).within(0, steps - 1);
  const source = apply("ScatterElements", [step, destination, step], step, { axis: 1 });
  return {
    pack: (x) => x.takeAlong(source.toRank(x.rank), 1),
    unpack: (x) => x.takeAlong(destination.toRank(x.rank), 1),
  };
}

/** The packing that brings the steps of `track` to the start of each row, or to its end. */
export function packingOf({ places, packed }: Track, side: "start" | "end" = "start"): Packing {
  const { mask, rank, shape } = places;
  if (!mask || rank < 2 || shape[1] === 0 || (packed && side === "start")) return NONE;
  return deferring(side === "start" ? mask : mask.not());
}

/** `tracked` with the steps of every row brought to one `side`. */
export function packedTo(side: "start" | "end", tracked: Tracked): Tracked {
  const packings = byTrack((track) => packingOf(track, side));
  const moved = byTrack((track) => {
    const packing = packings(track);
    return packing === NONE ? track : mapTrack(track, packing.pack, side === "start");
  });
  const fields = mapFields(tracked.fields, (x, name) => {
    const track = tracked.tracks.get(name);
    return track ? packings(track).pack(x) : x;
  });
  return { ...tracked, fields, tracks: mapTracks(tracked.tracks, moved) };
}
