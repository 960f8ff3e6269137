/** The rows of a job whose generator loads series. */
import { Runner } from "../../engine/runner.ts";
import type { Device } from "../../engine/session.ts";
import { pause } from "../../engine/steps.ts";
import { demand } from "../../errors.ts";
import { cutRows } from "../../tensor/rows.ts";
import { sliceRows, type Tensor } from "../../tensor/tensor.ts";
import { Tallies } from "../../warnings.ts";
import { type Compiled, compileSteps, fedFields } from "../compile.ts";
import type { Settings } from "../keys/settings.ts";
import type { Rows } from "../rows.ts";
import { compileFed, type FedProgram, type Outline } from "./compile.ts";
import { Feeder } from "./feeder.ts";
import { lostInArrays } from "./names.ts";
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
    const runner = await Runner.open(fed.program, device);
    const feeder = await Feeder.open(outline, fed);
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
function batched(before: Stage, from: number, calendarReads: number, work: Work): Stage {
  const { settings, device, tallies } = work;
  const size = Math.min(before.batchRows, before.count);
  const compiled = (rows: number): Compiled =>
    compileSteps(settings, { ...before, rows, calendarReads }, from, device);
  const usual = compiled(size);
  const rest = before.count === Infinity ? 0 : before.count % size;
  // Shapes are static, so a short last batch has a program of its own.
  const last = rest > 0 ? compiled(rest) : usual;
  demand(
    JSON.stringify(last.program.fields) === JSON.stringify(usual.program.fields),
    "batch_size",
    `leaves a last batch of ${rest} rows, for which the steps give other fields`,
  );
  async function* pieces(first: number): AsyncGenerator<Tensor[]> {
    let row = Math.floor(first / Math.max(1, usual.batchRows)) * size;
    let skipped = first - row / size * usual.batchRows;
    const runners = new Map<Compiled, Runner>();
    try {
      for await (const tensors of cutRows(before.pieces(row), size)) {
        const own = tensors[0].shape[0] < size ? last : usual;
        const runner = runners.get(own) ?? await Runner.open(own.program, device);
        runners.set(own, runner);
        const names = fedFields(before.fields, before.index).map(({ name }) => name);
        const made = runner.transform(row, new Map(names.map((name, i) => [name, tensors[i]])));
        tallies.add(runner.takeTallies());
        yield made.map((tensor) => sliceRows(tensor, skipped, own.batchRows));
        row += size;
        skipped = 0;
      }
    } finally {
      for (const runner of runners.values()) runner.close();
    }
  }
  const ofWhole = usual.batchRows && Math.floor(before.count / size) * usual.batchRows;
  const count = ofWhole + (rest > 0 ? last.batchRows : 0);
  return { ...usual, warnings: [...before.warnings, ...usual.warnings], count, pieces };
}

function rowsOf(sources: readonly Source[], settings: Settings, device: Device): Rows {
  const { transforms } = settings;
  const outline = outlineOf(sources, settings);
  const work = { settings, outline, device, tallies: new Tallies() };
  const whole = transforms.findIndex(({ step }) => step.kind === "batch.step");
  const fed = compileFed(settings, outline, whole < 0 ? transforms.length : whole, device);
  const first = tiled(fed, work);
  const stage = whole < 0 ? first : batched(first, whole, fed.calendarReads, work);
  const { fields, timed, index, batchRows, count, pieces, warnings } = stage;
  return {
    fields,
    timed,
    index,
    batchRows,
    count: count === Infinity ? null : count,
    endless: count === Infinity,
    read: (first, step) => cutRows(pieces(first), step),
    warnings: [...sources.flatMap(warningsOf), ...outlineWarnings(outline, settings), ...warnings],
    tallies: work.tallies,
    review: ([{ spec }]) => lostInArrays(spec, index),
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
