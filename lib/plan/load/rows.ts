/** `datagen.Load`: the rows of a file, through the job's steps. */
import type { Device } from "../../engine/session.ts";
import { pause } from "../../engine/steps.ts";
import { demand, InputError } from "../../errors.ts";
import { type DataFile, openReader } from "../../formats/read/mod.ts";
import { cutRows } from "../../tensor/rows.ts";
import { sizeOf, type Tensor } from "../../tensor/tensor.ts";
import type { Index } from "../../time/index.ts";
import { Tallies } from "../../warnings.ts";
import { type Compiled, compileSteps, fedFields } from "../compile.ts";
import { plainIndex } from "../index/settle.ts";
import type { Settings } from "../keys/settings.ts";
import type { Rows } from "../rows.ts";
import {
  keepsValues,
  refuseInventedCalendar,
  reviewOf,
  warningsOf,
  withoutLostTimes,
} from "./losses.ts";
import { between, stepped } from "./stepped.ts";
import { readOptions } from "./target.ts";

/** The values that steps which keep rows apart are given at a time. */
const PIECE_VALUES = 2 ** 16;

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
  const namings = new Map(
    [...index.namings ?? []].map(([field, naming]) =>
      [field, keepsValues(settings) ? naming : { ...naming, dtypes: undefined }] as const
    ),
  );
  // Beside lists, the column of times has a name such as `start`, which is none for every line's.
  const isStart = index.calendar?.kind === "range" && settings.layout === "long";
  const names = isStart ? { ...index.names, timestamp: undefined } : index.names;
  return { ...index, columns, names, namings, calendar: index.calendar ?? plain.calendar };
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
    const read: Rows["read"] = (first, step) => cutRows(between(pieces(), first), step);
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
  const size = Math.max(1, Math.min(total ?? Infinity, wanted));
  const compile = (rows: number): Compiled => {
    const given = { fields, index, rows, timed, batchSize: whole ? rows : batchSize };
    const steps = compileSteps(settings, given, 0, device);
    refuseInventedCalendar(file, steps);
    return withoutLostTimes(index, steps);
  };
  const fed = fedFields(fields, index);
  const { usual, count, transform } = stepped({ size, total, fed, device, tallies, compile });
  return {
    fields: usual.fields,
    index: usual.index,
    warnings: [...warnings, ...usual.warnings],
    tallies,
    timed: usual.timed,
    batchRows: whole ? usual.batchRows : batchSize,
    count,
    read: (first, step) => cutRows(between(transform(pieces(), 0), first), step),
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
