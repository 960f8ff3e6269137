/** Turns a generator and its steps into the programs that make their rows. */
import type { Program } from "../engine/runner.ts";
import type { Device } from "../engine/session.ts";
import { tileRows, workingBytes } from "../engine/tiling.ts";
import type { Fields } from "../generators/kinds.ts";
import { encode, feed } from "../graph/mod.ts";
import type { FieldSpec } from "../tensor/tensor.ts";
import type { Index } from "../time/index.ts";
import type { Warning } from "../warnings.ts";
import { requireMemory } from "./capacity.ts";
import type { ValueSettings } from "./keys/values.ts";
import { extent, plainIndex, resultsOf, type Traced, traceRows, traceStage } from "./trace.ts";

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
}

/** Any number of rows would do to measure a graph; this one needs no padding. */
const PROBE_ROWS = 16;

/** Encodes a traced graph, if there is the memory to run it. `what` is a tile, in words. */
function programOf(traced: Traced, what: string): Program {
  const results = resultsOf(traced);
  requireMemory(workingBytes(results.map((x) => x.node)), what);
  return {
    model: encode(results),
    fields: [...traced.fields].map(([name, { dtype, shape, mask }]) => (
      { name, dtype, shape: shape.slice(1), masked: mask !== undefined }
    )),
    checks: traced.trace.checks.map(({ key, reason }) => ({ key, reason })),
    tallies: traced.trace.counts.map(({ warning }) => warning),
    drawnRows: traced.rows,
    tileRows: results[0].shape[0],
  };
}

/** The steps from `from` on, as a program that is fed `rows` rows of `fields`: by default, a batch. */
export function compileSteps(
  settings: ValueSettings,
  given: {
    fields: readonly FieldSpec[];
    index: Index;
    rows: number;
    timed: boolean;
    batchSize?: number;
  },
  from: number,
): Compiled {
  const { rows, timed, batchSize = rows } = given;
  const fed = (): Fields =>
    new Map(given.fields.map(({ name, dtype, shape, masked }) => [
      name,
      feed(name, { dtype, shape: [rows, ...shape] }, masked),
    ]));
  const frame = { rows, batchSize, shape: [], timed };
  const traced = traceStage(settings, frame, fed, [from, settings.transforms.length]);
  const program = programOf(traced, "one batch");
  return {
    program,
    fields: program.fields,
    index: given.index,
    warnings: traced.trace.warnings,
    batchRows: program.tileRows,
    timed: stillTimed(traced),
  };
}

function stillTimed({ trace, fields }: Traced): boolean {
  return trace.timed && [...fields.values()].some((x) => x.rank > 1);
}

/**
 * Steps fuse into the generator's graph up to the first that needs a whole batch. That one and the
 * rest form a second program, fed by the first.
 */
export function compile(settings: ValueSettings, device: Device): Compiled {
  const { transforms, generator } = settings;
  const { batchRows } = extent(settings);
  const first = transforms.findIndex(({ step }) =>
    step.kind === "batch.step" || generator.kind === "transition"
  );
  const fused = first < 0 ? transforms.length : first;

  const probe = traceRows(settings, PROBE_ROWS, fused);
  const rows = tileRows(resultsOf(probe).map((x) => x.node), PROBE_ROWS, device);
  const traced = rows === PROBE_ROWS ? probe : traceRows(settings, rows, fused);
  const upstream = programOf(traced, "one row");
  const timed = stillTimed(traced);
  const index = plainIndex(settings);
  const { warnings } = traced.trace;
  if (first < 0) {
    return { program: upstream, fields: upstream.fields, index, warnings, batchRows, timed };
  }

  const batch = compileSteps(
    settings,
    { fields: upstream.fields, index, rows: batchRows, timed },
    first,
  );
  return {
    ...batch,
    warnings: [...warnings, ...batch.warnings],
    program: { ...batch.program, upstream },
  };
}
