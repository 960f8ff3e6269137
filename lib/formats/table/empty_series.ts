/** A series with no steps has no lines in a long table, and so leaves no trace in it. */
import type { Tally } from "../../warnings.ts";
import type { Chunk, WriteSpec } from "../format.ts";
import { tableOf } from "./layout.ts";
import { presentSpans } from "./ragged.ts";

/** Gives the count of those in a chunk. */
export function emptySeriesCounter(spec: WriteSpec): (chunk: Chunk) => Tally[] {
  const { absent, steps } = tableOf(spec);
  if (!absent) return () => [];
  return (chunk) => [{
    key: ["layout"],
    reason: "a long table leaves out {count} series with no steps",
    hint: "give every series a step at least, or use layout=series",
    count: presentSpans(absent(chunk), chunk.rows, steps).ends.filter((end) => end === 0).length,
  }];
}
