/** The rows of a job whose generator loads series. */
import { Runner } from "../../engine/runner.ts";
import type { Device } from "../../engine/session.ts";
import { pause } from "../../engine/steps.ts";
import { cutRows } from "../../tensor/rows.ts";
import { sliceRows, type Tensor } from "../../tensor/tensor.ts";
import { Tallies } from "../../warnings.ts";
import { type Compiled, compileSteps, fedFields } from "../compile.ts";
import type { Settings } from "../keys/settings.ts";
import { lostInArrays } from "../load/losses.ts";
import { between, stepped } from "../load/stepped.ts";
import type { Rows } from "../rows.ts";
import { compileFed, type FedProgram, type Outline } from "./compile.ts";
import { Feeder } from "./feeder.ts";
import { outlineOf, outlineWarnings, rowCount } from "./outline.ts";
import { closeAll, openSources, type Source, warningsOf } from "./sources.ts";

/** Rows from `first` on, any number at a time. */
type Pieces = (first: number) => AsyncGenerator<Tensor[]>;

interface Stage extends Omit<Compiled, "program"> {
  readonly count: number;
  readonly pieces: Pieces;
}

interface Work {
  readonly settings: Settings;
  readonly outline: Outline;
  readonly device: Device;
  readonly tallies: Tallies;
}

function tiled(fed: FedProgram, { settings, outline, device, tallies }: Work): Stage {
  const count = rowCount(outline, settings);
  const { tileRows } = fed.program;
  async function* pieces(first: number): AsyncGenerator<Tensor[]> {
    const runner = Runner.open(fed.program, device);
    const feeder = Feeder.open(outline, fed);
    try {
      for (let row = first; row < count;) {
        const from = row % tileRows;
        const tile = row - from;
        const to = Math.min(tileRows, count - tile);
        const made = runner.transform(tile, await feeder.feeds(tile, from, to), from, to);
        tallies.add(runner.takeTallies());
        yield made.map((tensor) => sliceRows(tensor, from, to));
        row = tile + to;
        await pause();
      }
    } finally {
      runner.close();
      await feeder.close();
    }
  }
  return { ...fed, batchRows: outline.batchSize, count, pieces };
}

/** The steps from `from` on, which need whole batches of what `before` gives. */
function batched(before: Stage, from: number, { settings, device, tallies }: Work): Stage {
  const size = Math.min(before.batchRows, before.count);
  const { usual, count, transform } = stepped({
    size,
    total: before.count,
    fed: fedFields(before.fields, before.index),
    device,
    tallies,
    compile: (rows) => compileSteps(settings, { ...before, rows }, from, device),
  });
  const pieces: Pieces = (first) => {
    const batch = Math.floor(first / Math.max(1, usual.batchRows));
    const made = transform(before.pieces(batch * size), batch * size);
    return between(made, first - batch * usual.batchRows);
  };
  return { ...usual, warnings: [...before.warnings, ...usual.warnings], count: count!, pieces };
}

function rowsOf(sources: readonly Source[], settings: Settings, device: Device): Rows {
  const { transforms } = settings;
  const outline = outlineOf(sources, settings);
  const work = { settings, outline, device, tallies: new Tallies() };
  const whole = transforms.findIndex(({ step }) => step.kind === "batch.step");
  const fed = compileFed(settings, outline, whole < 0 ? transforms.length : whole, device);
  const first = tiled(fed, work);
  const stage = whole < 0 ? first : batched(first, whole, work);
  const { fields, timed, index, batchRows, count, pieces, warnings } = stage;
  return {
    fields,
    timed,
    index,
    batchRows,
    count: count === Infinity ? null : count,
    endless: count === Infinity,
    read: (first, step) => cutRows(pieces(first), step),
    warnings: [
      ...sources.flatMap(warningsOf),
      ...outlineWarnings(outline, settings, stage.calendarReads),
      ...warnings,
    ],
    tallies: work.tallies,
    review: ([{ spec }]) => lostInArrays(spec, index, index.names?.timestamp),
    close: () => closeAll(sources),
  };
}

export async function seriesRows(settings: Settings, device: Device): Promise<Rows> {
  const sources = await openSources(settings);
  try {
    return rowsOf(sources, settings, device);
  } catch (error) {
    closeAll(sources);
    throw error;
  }
}
