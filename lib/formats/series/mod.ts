/** Reads a long table, a wide one or one of lists as series. */
import { InputError, RunError } from "../../errors.ts";
import type { DType } from "../../tensor/dtype.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import type { Warning } from "../../warnings.ts";
import { openTable, type TableFile } from "../read/mod.ts";
import type { ReadingOptions } from "../read/options.ts";
import type { Column } from "../read/table.ts";
import { assignRoles } from "./assign.ts";
import { type Axis, axisOf } from "./axis.ts";
import { asTheyCome, gathered, layOut, type Numbered, type Piece, repeatedTime } from "./group.ts";
import { asFeatures, type LineSource, type TimeMeaning } from "./lines.ts";
import { listedLines } from "./listed.ts";
import { longLines } from "./long.ts";
import { repeatError } from "./repeats.ts";
import { isList, type Named, type Roles } from "./roles.ts";
import { type Extent, Survey } from "./survey.ts";

export interface SeriesOptions extends Named, ReadingOptions {
  /** The time between steps, for a file that gives only each series' start. */
  readonly freq?: string;
}

export interface Series {
  /** `[steps, features]`, missing at a null and at a step that has no line. */
  readonly values: Tensor;
  /** Each step's place on the calendar. */
  readonly places: Float64Array;
  /** 1 for each step that has no line, if there are any such. */
  readonly absent?: Uint8Array;
  /** `[steps, ...]` for each of the file's `stepped` columns. */
  readonly stepped: readonly Tensor[];
}

/** A column that has one value for each series. */
export interface Constant {
  readonly column: Column;
  /** `[series, ...]`. */
  readonly values: Tensor;
  readonly isId: boolean;
}

/** What a first pass has found of a file's series, and the way to read them. The caller closes it. */
export interface SeriesFile {
  /** The names of the file's columns, in order. */
  readonly names: readonly string[];
  /** The columns of values. One of lists may hold several features, and then has a shape. */
  readonly values: readonly Column[];
  readonly constants: readonly Constant[];
  /** The other columns, which change along a series. Times that are mere numbers are among them. */
  readonly stepped: readonly Column[];
  /** The column of times, unless they are worked out from a start or there are none. */
  readonly time?: Column;
  readonly dates?: TimeMeaning;
  /** Whether it has a series a line. */
  readonly isListed: boolean;
  readonly hasNulls: boolean;
  /** The calendar, and the number of steps of each series. */
  readonly axis: Axis;
  readonly extents: readonly Extent[];
  readonly warnings: readonly Warning[];
  /**
   * The series, in the order in which they first come. `dtype` is float64 or that of all the values.
   * A file that is grouped by series is streamed, and any other is held while this runs.
   */
  series(dtype?: DType): AsyncGenerator<Series>;
  close(): void;
}

/** The lines of each series: their times and, given a `dtype`, their values and `others`. */
function piecesOf(
  source: LineSource,
  { isGrouped, extents }: Survey,
  dtype?: DType,
  others: readonly Column[] = [],
): AsyncGenerator<Piece> {
  async function* batches(): AsyncGenerator<Numbered> {
    for await (const lines of source.read({ values: dtype !== undefined, others })) {
      const { series, times } = lines;
      const values = dtype ? [asFeatures(lines.values, source.values, dtype)] : [];
      const clock = { dtype: "float64", shape: [times.length], data: times } as const;
      yield { series, piece: [clock, ...values, ...lines.others] };
    }
  }
  return isGrouped ? asTheyCome(batches()) : gathered(batches(), extents);
}

async function refuseRepeats(
  table: TableFile,
  source: LineSource,
  roles: Roles,
  survey: Survey,
): Promise<void> {
  if (survey.isAscending) return;
  let number = 0;
  for await (const [times] of piecesOf(source, survey)) {
    const time = repeatedTime(times.data as Float64Array);
    if (time !== undefined) throw await repeatError(table, source, roles, { number, time });
    number += 1;
  }
}

async function surveyed(
  table: TableFile,
  path: string,
  options: SeriesOptions,
): Promise<SeriesFile> {
  if (table.length === 0) throw new InputError("has no lines", { place: { file: path } });
  const roles = await assignRoles(table, options);
  const own = new Map<string, Warning>();
  const warn = (warning: Warning): void => void own.set(warning.reason, warning);
  for (const { name, type } of table.skipped) {
    warn({ key: ["path"], reason: `column "${name}" holds ${type}, and is left out` });
  }
  const isListed = isList(roles.values[0]);
  const source = isListed
    ? await listedLines(table, roles, { ...options, warn })
    : longLines(table, roles, { ...options, warn });
  const survey = await Survey.of(source, roles.ids);
  const { extents, constants, hasNulls } = survey;
  if (extents.length === 0) throw new InputError("has no series", { place: { file: path } });
  await refuseRepeats(table, source, roles, survey);

  const dates = source.dates();
  const axis = axisOf(survey, dates);
  const stepped = source.others.filter((_, i) => !constants[i]);
  async function* series(dtype: DType = "float64"): AsyncGenerator<Series> {
    const changed = (): RunError => new RunError(`${path} changed while it was read`);
    let number = 0;
    for await (const piece of piecesOf(source, survey, dtype, stepped)) {
      if (piece[0].shape[0] !== extents[number]?.lines) throw changed();
      const { places, absent, tensors } = layOut(piece, axis, axis.lengths[number]);
      yield { places, absent, values: tensors[0], stepped: tensors.slice(1) };
      number += 1;
    }
    if (number < extents.length) throw changed();
  }
  return {
    names: table.names,
    values: source.values,
    constants: source.others.flatMap((column, i) =>
      constants[i] ? [{ column, values: constants[i], isId: roles.ids.includes(column) }] : []
    ),
    stepped,
    time: roles.time && isList(roles.time) === isListed ? roles.time : undefined,
    dates,
    isListed,
    hasNulls,
    axis,
    extents,
    warnings: [...table.warnings, ...own.values()],
    series,
    close: table.close,
  };
}

/** Opens a file, or a folder of parts, as series. The keys of its errors and warnings are `options`'. */
export async function openSeries(path: string, options: SeriesOptions = {}): Promise<SeriesFile> {
  const table = await openTable(path, { ...options, align: "start" });
  try {
    return await surveyed(table, path, options);
  } catch (error) {
    table.close();
    throw error;
  }
}
