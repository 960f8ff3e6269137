/** Turns a generator that loads series into a program that is fed them. */
import type { Device } from "../../engine/session.ts";
import { tileRows } from "../../engine/tiling.ts";
import type { Frame } from "../../generators/frame.ts";
import { feed, iota } from "../../graph/mod.ts";
import { type Compiled, compileTraced, PROBE_ROWS } from "../compile.ts";
import { plainIndex } from "../index/settle.ts";
import {
  fedIndex,
  frameOn,
  maskedByTracks,
  type Track,
  type Tracked,
  withPlainTracks,
} from "../index/tracks.ts";
import type { Settings } from "../keys/settings.ts";
import { generated, resultsOf, type Traced, traceStage } from "../trace.ts";
import { isPadded, type SeriesIndex } from "./index.ts";
import { namingsOf } from "./names.ts";
import type { Source } from "./sources.ts";
import { type ValueFeed, Views, type WindowFeeds } from "./views.ts";

/** The feed of each row's steps from its first line to its last. */
export const LENGTH = "\0length";

/** What the rows of a job that loads series are. */
export interface Outline {
  readonly sources: readonly Source[];
  /** Those whose series the rows are, or are made from, and the index that they give. */
  readonly own: readonly Source[];
  readonly ownIndex?: SeriesIndex;
  /** Whether there can be any number of rows. */
  readonly isOpen: boolean;
  readonly steps: number;
  readonly batchSize: number;
}

export interface FedProgram extends Compiled {
  readonly values: readonly ValueFeed[];
  readonly windows: readonly WindowFeeds[];
}

/** In the generator a gap is a step whose values are missing, so that lags span true time. */
function frameOver(track: Track, padded: boolean, at: Frame): Frame {
  const places = track.places.unmasked();
  const length = feed(LENGTH, { dtype: "int64", shape: [at.rows, 1] });
  const spanned = padded ? places.maskedWhere(iota(at.steps, 1).ge(length)) : places;
  return frameOn({ ...track, places: spanned }, at);
}

function traced(
  settings: Settings,
  { sources, own, ownIndex, steps, batchSize }: Outline,
  rows: number,
  fused: number,
): Traced & Pick<FedProgram, "values" | "windows"> {
  const views = new Views(sources, settings);
  const [loaded, values] = views.ofRows(own, rows, steps);
  const index = ownIndex?.index ?? plainIndex(settings);
  const source = (at: Frame): Tracked => {
    const { tracks: [fed], riders } = fedIndex(index, rows);
    // Gaps aside, every series starts at its row's first step.
    const track = fed && { ...fed, packed: true };
    const frame = track ? frameOver(track, isPadded(own[0].file, steps), at) : at;
    const fields = generated(settings, frame);
    const onTrack = [...fields].filter(([, x]) => track && x.shape[1] === steps);
    const tracks = withPlainTracks(fields, true, new Map(onTrack.map(([name]) => [name, track])));
    return { fields: maskedByTracks(fields, tracks), tracks, riders };
  };
  const stage = { rows, batchSize, shape: [steps], timed: true, index, loaded };
  const made = traceStage(settings, stage, source, [0, fused]);
  const namings = namingsOf(made.fields, values, settings);
  return { ...made, index: { ...index, namings }, values, windows: views.windows };
}

/** The generator and its first `fused` steps. */
export function compileFed(
  settings: Settings,
  outline: Outline,
  fused: number,
  device: Device,
): FedProgram {
  const most = outline.isOpen ? Infinity : outline.own[0].file.extents.length;
  const probe = traced(settings, outline, PROBE_ROWS, fused);
  const ideal = tileRows(resultsOf(probe).map((x) => x.node), PROBE_ROWS, device, most);
  const rows = Math.min(ideal, 2 ** Math.ceil(Math.log2(most)));
  const made = rows === PROBE_ROWS ? probe : traced(settings, outline, rows, fused);
  const { values, windows } = made;
  return { ...compileTraced(made, "one series", device), values, windows };
}
