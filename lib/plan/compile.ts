/** Turns a generator and its steps into the programs that make their rows. */
import { surelyFinite } from "../engine/finite.ts";
import { fuse } from "../engine/kernel/fuse.ts";
import type { Program } from "../engine/runner.ts";
import type { Device } from "../engine/session.ts";
import { tileRows, workingBytes } from "../engine/tiling.ts";
import type { Trace } from "../generators/trace.ts";
import { feed } from "../graph/mod.ts";
import type { FieldSpec } from "../tensor/tensor.ts";
import type { Index } from "../time/index.ts";
import type { Warning } from "../warnings.ts";
import { requireMemory } from "./capacity.ts";
import { lostColumns, settle } from "./index/settle.ts";
import { fedIndex, feedName, type Tracked, withPlainTracks } from "./index/tracks.ts";
import type { ValueSettings } from "./keys/values.ts";
import { extent, resultsOf, type Traced, traceRows, traceStage } from "./trace.ts";

/** A program, and what its rows amount to. */
export interface Compiled {
  readonly program: Program;
  readonly fields: readonly FieldSpec[];
  readonly index: Index;
  readonly warnings: readonly Warning[];
  /** The rows that one batch gives, after all its steps. */
  readonly batchRows: number;
  /** Whether the first axis of a row is time. */
  readonly timed: boolean;
  /** How many times it, or a program before it, reads the calendar. */
  readonly calendarReads: number;
  readonly reviews: Trace["reviews"];
}

/** Any number of rows would do to measure a graph; this one needs no padding. */
export const PROBE_ROWS = 16;

/** Encodes a traced graph, if there is the memory to run it. `what` is a tile, in words. */
export function compileTraced(traced: Traced, what: string, device: Device = "cpu"): Compiled {
  const { trace, isLast } = traced;
  const needsPlaces = traced.index.calendar !== undefined || !isLast;
  const { index, tensors } = settle(traced, traced.index, needsPlaces);
  const results = resultsOf(traced, tensors);
  requireMemory(workingBytes(results.map((x) => x.node)), what);
  const fields = [...traced.fields].map(([name, { dtype, shape, mask }]) => (
    { name, dtype, shape: shape.slice(1), masked: mask !== undefined }
  ));
  const program: Program = {
    model: fuse(results, device),
    fields: fedFields(fields, index),
    finite: surelyFinite(results),
    checks: trace.checks.map(({ key, reason, offset }) => ({ key, reason, offset })),
    tallies: trace.counts.map(({ warning }) => warning),
    drawnRows: traced.rows,
    tileRows: results[0].shape[0],
  };
  const warnings = [...trace.warnings, ...lostColumns(traced.index, index)];
  return {
    program,
    fields,
    index,
    warnings,
    batchRows: program.tileRows,
    timed: stillTimed(traced),
    calendarReads: trace.calendarReads,
    reviews: trace.reviews,
  };
}

/** `fields` and then the columns of their `index`, under the names by which a program is fed them. */
export function fedFields(fields: readonly FieldSpec[], { columns }: Index): FieldSpec[] {
  const ofIndex = columns.map(({ dtype, shape, masked }, i) => ({
    name: feedName(i),
    dtype,
    shape,
    masked,
  }));
  return [...fields, ...ofIndex];
}

/** Rows that a program is fed. */
interface Fed extends Pick<Compiled, "fields" | "index" | "timed"> {
  readonly rows: number;
  /** By default, `rows`. */
  readonly batchSize?: number;
  readonly calendarReads?: number;
  readonly reviews?: Trace["reviews"];
}

function fedRows({ fields: specs, index, rows, timed }: Fed): Tracked {
  const fields = new Map(specs.map(({ name, dtype, shape, masked }) => [
    name,
    feed(name, { dtype, shape: [rows, ...shape] }, masked),
  ]));
  const { tracks, riders } = fedIndex(index, rows);
  const given = index.timelines.flatMap(({ fields }, i) =>
    fields.map((name) => [name, tracks[i]] as const)
  );
  return { fields, tracks: withPlainTracks(fields, timed, new Map(given)), riders };
}

/** The steps from `from` on, as a program that is fed the rows of `given`. */
export function compileSteps(
  settings: ValueSettings,
  given: Fed,
  from: number,
  device: Device = "cpu",
): Compiled {
  const { rows, timed, index, calendarReads, reviews, batchSize = rows } = given;
  const stage = { rows, batchSize, shape: [], timed, index, calendarReads, reviews };
  const steps = [from, settings.transforms.length] as const;
  const traced = traceStage(settings, stage, () => fedRows(given), steps);
  return compileTraced(traced, "one batch", device);
}

function stillTimed({ trace, fields }: Traced): boolean {
  return trace.timed && [...fields.values()].some((x) => x.rank > 1);
}

/**
 * Steps fuse into the generator's graph up to the first that needs a whole batch. That one and the
 * rest form a second program, fed by the first. `batches` are those of the whole job, not of a shard.
 */
export function compile(settings: ValueSettings, device: Device, batches = Infinity): Compiled {
  const { transforms, generator } = settings;
  const { batchRows } = extent(settings);
  const first = transforms.findIndex(({ step }) =>
    step.kind === "batch.step" || generator.kind === "transition"
  );
  const fused = first < 0 ? transforms.length : first;

  const probe = traceRows(settings, PROBE_ROWS, fused);
  const jobRows = Math.max(1, batchRows) * batches;
  const rows = tileRows(resultsOf(probe).map((x) => x.node), PROBE_ROWS, device, jobRows);
  const traced = rows === PROBE_ROWS ? probe : traceRows(settings, rows, fused);
  const upstream = compileTraced(traced, "one row", device);
  if (first < 0) return { ...upstream, batchRows };

  const fed = { ...upstream, rows: batchRows };
  const batch = compileSteps(settings, fed, first, device);
  const warnings = [...upstream.warnings, ...batch.warnings];
  return { ...batch, warnings, program: { ...batch.program, upstream: upstream.program } };
}
