/** `datagen.Load`: the rows of a file, through the job's steps. */
import { Runner } from "../../engine/runner.ts";
import type { Device } from "../../engine/session.ts";
import { pause } from "../../engine/steps.ts";
import { demand, InputError } from "../../errors.ts";
import { type DataFile, openReader } from "../../formats/read/mod.ts";
import { cutRows } from "../../tensor/rows.ts";
import { sizeOf, sliceRows, type Tensor } from "../../tensor/tensor.ts";
import type { Index } from "../../time/index.ts";
import { Tallies } from "../../warnings.ts";
import { type Compiled, compileSteps, fedFields } from "../compile.ts";
import { plainIndex } from "../index/settle.ts";
import type { Settings } from "../keys/settings.ts";
import type { Rows } from "../rows.ts";
import { reviewOf, warningsOf, withoutLostTimes } from "./losses.ts";
import { readOptions } from "./target.ts";

/** The values that steps which keep rows apart are given at a time. */
const PIECE_VALUES = 2 ** 16;

/** Rows `start` up to `stop` of `pieces`. */
async function* between(
  pieces: AsyncIterable<readonly Tensor[]>,
  start: number,
  stop: number,
): AsyncGenerator<Tensor[]> {
  let row = 0;
  for await (const tensors of pieces) {
    const [rows] = tensors[0].shape;
    const from = Math.max(0, start - row);
    const to = Math.min(rows, stop - row);
    if (from < to) yield tensors.map((tensor) => sliceRows(tensor, from, to));
    row += rows;
    if (row >= stop) return;
  }
}

async function* tensorsOf(file: DataFile, tallies: Tallies): AsyncGenerator<readonly Tensor[]> {
  const told = new Set(file.warnings?.map(({ reason }) => reason));
  for await (const { tensors, index = [] } of file.chunks()) {
    for (const warning of file.warnings?.filter(({ reason }) => !told.has(reason)) ?? []) {
      told.add(warning.reason);
      tallies.add([{ ...warning, count: 1 }]);
    }
    yield [...tensors, ...index];
    await pause();
  }
}

/** The file's index, on the job's calendar unless it has times of its own. */
function indexOf({ index, timed }: DataFile, settings: Settings): Index {
  const plain = plainIndex(settings);
  if (!index) return plain;
  // Repeated on every line of a series, the time of its first step is no timestamp.
  const isRepeated = timed && settings.layout === "long" && !index.calendar &&
    index.timelines.every(({ columns }) =>
      columns.every((i) => index.columns[i].role === "absent")
    );
  const columns = index.columns.map((column) =>
    isRepeated && column.name === "timestamp" ? { ...column, name: "start" } : column
  );
  return { ...index, columns, calendar: index.calendar ?? plain.calendar };
}

function requireFields({ fields, doubts = [], index, skipped }: DataFile): void {
  if (index && doubts.length) throw new InputError(doubts[0].reason, doubts[0]);
  if (fields.length) return;
  const found = skipped.slice(0, 8).map(({ name, type }) => `"${name}" is ${type}`).join(", ");
  const hasLists = skipped.some(({ type }) => type.includes("unequal"));
  throw new InputError(`holds no numeric field${found && `: ${found}`}`, {
    key: ["generator", "path"],
    hint: hasLists
      ? "datagen.LoadSeries reads series of unequal length"
      : "+generator.types.NAME=number shows the line at which a column is no number",
  });
}

function rowsOf(file: DataFile, settings: Settings, device: Device): Rows {
  const { get, numBatches } = settings;
  const { fields } = file;
  const timed = file.timed ?? fields.some(({ shape }) => shape.length > 0);
  requireFields(file);
  // Unless the config says otherwise, the whole file is read, as one batch.
  const sized = get("batch_size") != null;
  const whole = settings.transforms.some(({ step }) => step.kind === "batch.step");
  demand(
    sized || !whole || file.rows !== null,
    "batch_size",
    "is required: the file does not say how many rows it has",
  );
  const batchSize = sized ? settings.batchSize : Math.max(1, file.rows ?? Number.MAX_SAFE_INTEGER);
  const limit = get("num_batches") == null ? Infinity : numBatches! * batchSize;
  const total = file.rows === null ? null : Math.min(file.rows, limit);
  const pieces = (): AsyncGenerator<Tensor[]> => between(tensorsOf(file, tallies), 0, limit);
  const tallies = new Tallies();
  const index = indexOf(file, settings);
  const warnings = warningsOf(file, settings);
  const close = (): void => file.close();
  if (settings.transforms.length === 0 && !settings.dtype) {
    const read: Rows["read"] = (first, step) => cutRows(between(pieces(), first, Infinity), step);
    return {
      fields,
      timed,
      index,
      batchRows: batchSize,
      count: total,
      read,
      warnings,
      styles: file.index && file.styles,
      tallies,
      close,
    };
  }

  const width = Math.max(1, ...fields.map(({ shape }) => sizeOf(shape)));
  const wanted = whole ? batchSize : Math.floor(PIECE_VALUES / width);
  const piece = Math.max(1, Math.min(total ?? Infinity, wanted));
  // Shapes are static, so a short last piece has a program of its own.
  const compiled = (rows: number): Compiled =>
    withoutLostTimes(
      index,
      compileSteps(
        settings,
        { fields, index, rows, timed, batchSize: whole ? rows : batchSize },
        0,
        device,
      ),
    );
  const usual = compiled(piece);
  const fed = fedFields(fields, index);
  const rest = (total ?? 0) % piece;
  const shortened = (rows: number): Compiled => {
    const last = compiled(rows);
    const same = JSON.stringify(last.program.fields) === JSON.stringify(usual.program.fields);
    demand(
      same,
      "batch_size",
      `leaves a last batch of ${rows} rows, for which the steps give other fields`,
    );
    return last;
  };
  const wholePieces = Math.floor((total ?? 0) / piece);
  const lastRows = rest > 0 ? shortened(rest).batchRows : 0;
  async function* transformed(): AsyncGenerator<Tensor[]> {
    let runner = await Runner.open(usual.program, device);
    let row = 0;
    try {
      for await (const tensors of cutRows(pieces(), piece)) {
        if (tensors[0].shape[0] < piece) {
          const last = await Runner.open(shortened(tensors[0].shape[0]).program, device);
          runner.close();
          runner = last;
        }
        const made = runner.transform(
          row,
          new Map(fed.map(({ name }, i) => [name, tensors[i]])),
        );
        tallies.add(runner.takeTallies());
        yield made;
        row += piece;
      }
    } finally {
      runner.close();
    }
  }
  return {
    fields: usual.fields,
    index: usual.index,
    warnings: [...warnings, ...usual.warnings],
    tallies,
    timed: usual.timed,
    batchRows: whole ? usual.batchRows : batchSize,
    count: total === null ? null : wholePieces * usual.batchRows + lastRows,
    read: (first, step) => cutRows(between(transformed(), first, Infinity), step),
    close,
  };
}

export async function loadRows(path: string, settings: Settings, device: Device): Promise<Rows> {
  const file = await openReader(path, readOptions(settings));
  try {
    return { ...rowsOf(file, settings, device), review: reviewOf(path, file, settings) };
  } catch (error) {
    file.close();
    throw error;
  }
}
