/** The index of rows that are a file's series, and its tensors. */
import { setInteger } from "../../formats/read/meanings.ts";
import type { Column } from "../../formats/read/table.ts";
import type { Constant, Series, SeriesFile } from "../../formats/series/mod.ts";
import { wordsOf } from "../../formats/table/cells.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import type { CalendarSpec } from "../../time/calendar.ts";
import type { Index, IndexColumn, Meaning } from "../../time/index.ts";
import { plainIndex } from "../index/settle.ts";
import type { Settings } from "../keys/settings.ts";
import { copyInto } from "./shelf.ts";
import { idOf, type Source } from "./sources.ts";

/** The series that a row of the run is, or is made from. */
export interface Origin {
  readonly row: number;
  readonly number: number;
  readonly series: Series;
}

/** A column of the index, and how to fill one row of its tensor. */
export interface Filled {
  readonly column: IndexColumn;
  fill(tile: Tensor, at: number, origin: Origin): void;
}

export interface SeriesIndex {
  readonly index: Index;
  /** For each of its columns. */
  readonly filled: readonly Filled[];
}

/** Fills row `at` of an int64 `tile` with `places` from `start` on, and then with the last of them. */
export function fillPlaces(tile: Tensor, at: number, places: Float64Array, start = 0): void {
  const [, steps] = tile.shape;
  const halves = wordsOf(tile.data);
  for (let step = 0; step < steps; step++) {
    setInteger(halves, at * steps + step, places[Math.min(start + step, places.length - 1)]);
  }
}

/** The file's calendar or, where it has no dates, the run's. A preset leaves numbered times as they are. */
export function calendarFor(
  { axis, time }: SeriesFile,
  settings: Settings,
): CalendarSpec | undefined {
  if (axis.calendar) return axis.calendar;
  const isAskedFor = settings.get("start") != null || settings.freq !== undefined;
  const hasOwn = time !== undefined && time.name !== "step" && settings.layout === "long";
  return isAskedFor || !hasOwn ? plainIndex(settings).calendar : undefined;
}

/** Ids for new rows: their source's, then a mark that none of the file's ids has, and a count. */
function newIds(file: SeriesFile, name: string): Filled {
  const labels = file.extents.map((_, number) => idOf(file, number));
  let mark = "_b";
  while (labels.some((label) => label.replace(/\d+$/, "").endsWith(mark))) mark += "b";
  const meaning: Meaning = { kind: "text", labels, categorical: false, mark };
  return {
    column: { name, role: "id", dtype: "int64", shape: [], masked: false, meaning },
    fill: (tile, at, { row }) => setInteger(wordsOf(tile.data), at, row),
  };
}

function ofConstant({ column, values }: Constant, role: IndexColumn["role"]): Filled {
  const { name, dtype, shape, meaning } = column;
  return {
    column: { name, role, dtype, shape, meaning, masked: values.mask !== undefined },
    fill: (tile, at, { number }) => copyInto(tile, at, values, number),
  };
}

function ofStepped(column: Column, i: number, steps: number, hasAbsent: boolean): Filled {
  const { name, dtype, shape, meaning } = column;
  const masked = column.masked || hasAbsent;
  return {
    column: { name, role: "carried", dtype, shape: [steps, ...shape], meaning, masked },
    fill: (tile, at, { series }) => copyInto(tile, at, series.stepped[i]),
  };
}

function placesColumn(steps: number): Filled {
  return {
    column: { name: "places", role: "places", dtype: "int64", shape: [steps], masked: false },
    fill: (tile, at, { series }) => fillPlaces(tile, at, series.places),
  };
}

function absentColumn(steps: number): Filled {
  return {
    column: { name: "absent", role: "absent", dtype: "bool", shape: [steps], masked: false },
    fill({ data }, at, { series: { absent, places } }): void {
      const flags = (data as Uint8Array).subarray(at * steps, (at + 1) * steps);
      if (absent) flags.set(absent.subarray(0, steps));
      flags.fill(1, places.length);
    },
  };
}

export function isPadded({ axis }: SeriesFile, steps: number): boolean {
  return axis.lengths.some((length) => length < steps);
}

/** The first of `sources` gives the index. With `isNew`, rows are made from its series in turn. */
export function indexOf(
  sources: readonly Source[],
  settings: Settings,
  { steps, isNew }: { steps: number; isNew: boolean },
): SeriesIndex {
  const [{ file }] = sources;
  const { axis, time, dates } = file;
  const ids = file.constants.filter(({ isId }) => isId);
  const id = ids.length === 1 ? ids[0] : undefined;
  const values = new Set(sources.flatMap(({ file }) => file.values.map(({ name }) => name)));
  const isCarried = ({ column }: Filled): boolean => !values.has(column.name);
  const ofRows = file.constants.map((constant) => {
    if (constant !== id) return ofConstant(constant, "carried");
    return isNew ? newIds(file, id.column.name) : ofConstant(constant, "id");
  }).filter(isCarried);

  const hasAbsent = axis.hasGaps || isPadded(file, steps);
  const ofSteps = file.stepped.map((x, i) => ofStepped(x, i, steps, hasAbsent)).filter(isCarried);
  if (!axis.isPlain) ofSteps.push(placesColumn(steps));
  if (hasAbsent) ofSteps.push(absentColumn(steps));
  const columns = ofSteps.map((_, i) => ofRows.length + i);
  const timeline = {
    fields: [],
    shape: [steps],
    range: axis.range,
    packed: !axis.hasGaps,
    gapped: axis.hasGaps,
    columns,
  };

  const calendar = calendarFor(file, settings);
  const needsNumbers = isNew || (ids.length === 0 && file.extents.length > 1);
  const needsSteps = file.isListed && !time && !dates;
  const names = {
    series: id?.column.name ?? (needsNumbers ? undefined : null),
    step: needsSteps ? undefined : null,
    timestamp: dates || !calendar ? time?.name : undefined,
  };
  const filled = [...ofRows, ...ofSteps];
  const index: Index = {
    calendar,
    timelines: [timeline],
    columns: filled.map(({ column }) => column),
    names,
    order: file.names,
    dateOnly: dates?.dateOnly && time !== undefined,
  };
  return { index, filled };
}
