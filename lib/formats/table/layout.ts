/** From a run's fields, its index, and its `layout` and `columns` to a table's columns. */
import { InputError } from "../../errors.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { Index } from "../../time/index.ts";
import type { WriteSpec } from "../format.ts";
import { byLine } from "./by_line.ts";
import { placeForGluonts } from "./gluonts.ts";
import { named, seriesColumn, stepColumn } from "./index_columns.ts";
import { describe } from "./metadata.ts";
import { inInputOrder } from "./naming.ts";
import { type Placed, placeInLong, placeInSeries } from "./place.ts";
import { Renames } from "./renames.ts";
import {
  absentOn,
  asDates,
  carriedSources,
  clockOf,
  fieldSources,
  indexOf,
  type Source,
} from "./sources.ts";
import type { Absent, Column, Table } from "./table.ts";
import { firstKnown, Times, timesKey } from "./times.ts";

/** Parquet's pages and Arrow's lists count in 32 bits, and a series is never split. */
const MOST_VALUES = 2 ** 27;

function checkColumns(columns: readonly Column[], steps: number): void {
  const key = ["columns"];
  const names = new Set<string>();
  if (!columns.length) throw new InputError("every column is dropped", { key });
  for (const { name, lists } of columns) {
    if (names.has(name)) {
      throw new InputError(`two columns are named "${name}"`, { key, hint: "rename one of them" });
    }
    names.add(name);
    const values = steps * sizeOf(lists);
    if (values > MOST_VALUES) {
      throw new InputError(`one series of "${name}" has ${values} values, too many for a table`, {
        key: ["format"],
        hint: `the most is ${MOST_VALUES}: use npy or npz`,
      });
    }
  }
}

/** A long table leaves out a line if every field with a time axis lacks its step. */
function absentLines(index: Index, placed: readonly Placed[], steps: number): Absent | undefined {
  const stepped = placed.filter(({ repeated, source }) => !repeated && !source.carried);
  const timelines = [...new Set(stepped.map(({ source }) => source.timeline))];
  const all = timelines.map((timeline) =>
    timeline && sizeOf(timeline.shape) === steps ? absentOn(index, timeline) : undefined
  );
  if (all.length === 0 || all.includes(undefined)) return undefined;
  return (chunk) =>
    all.map((absent) => absent!(chunk)).reduce((a, b) => a.map((flag, i) => flag & b[i]));
}

/** The column `FIELD_timestamp`, where a field's times are not those of `main`, or it is asked for. */
function ownTimes(
  { source: { field, timeline, carried, column }, repeated }: Placed,
  { spec, times, main, steps }: { spec: WriteSpec; times: Times; main?: Source; steps: number },
  renames: Renames,
): Column[] {
  const long = spec.layout === "long";
  const index = indexOf(spec);
  const fits = timeline ? [1, steps].includes(sizeOf(timeline.shape)) : !repeated;
  const dated = timeline !== undefined || (spec.timed && field.shape.length > 0);
  if (carried || !dated || (long && !fits)) return [];
  const from = `${field.name}_timestamp`;
  const isColumn = spec.fields.some(({ name }) => name === from);
  const differs = timesKey(index, timeline) !== timesKey(index, main?.timeline) ||
    (repeated && steps > 1);
  const unasked = long && differs && renames.of("timestamp") !== null;
  if (isColumn || !(renames.mentions(from) || unasked)) return [];
  const name = renames.of(from, `${column.name}_timestamp`);
  if (name === null) return [];
  const own = long ? times.ofSteps(timeline, steps) : times.ofFirstStep(timeline);
  return [renames.style({ ...own, name }, from)];
}

function timestampOf(
  spec: WriteSpec,
  times: Times,
  main: Source | undefined,
  fields: readonly Source[],
  steps: number,
): Column {
  const timeline = main?.timeline;
  if (!timeline && !spec.timed) return times.downRows(spec.rows ?? 0);
  if (spec.layout !== "long") return times.ofFirstStep(timeline);
  // A line that only another field has takes that field's time.
  const others = fields.map((field) => field.timeline)
    .filter((other) => other && sizeOf(other.shape) === steps);
  const timelines = [...new Set([timeline, ...others])];
  return firstKnown(timelines.map((each) => times.ofSteps(each, steps)), steps);
}

/** `times` as dates, if the input's were. The libraries that presets serve want a type of times. */
function dated(times: Column, spec: WriteSpec, renames: Renames): Column {
  const isText = spec.format === "csv" || spec.format === "jsonl";
  const mayBeDates = spec.layout === "long" && (isText || !renames.mentions("timestamp"));
  return indexOf(spec).dateOnly && mayBeDates ? asDates(times) : times;
}

function placeAll(
  spec: WriteSpec,
  sources: readonly Source[],
  clock: Source | undefined,
  renames: Renames,
): Placed[] {
  if (spec.layout === "gluonts") return placeForGluonts(sources, clock, spec, renames);
  if (spec.layout === "series") return sources.map((each) => placeInSeries(each, spec, renames));
  const { namings } = indexOf(spec);
  return sources.map((each) =>
    placeInLong(each, clock?.field, renames, namings?.get(each.field.name))
  );
}

/** Throws an `InputError` that names the run key at fault if `spec` makes no table. */
export function tableOf(spec: WriteSpec): Table {
  const index = indexOf(spec);
  const renames = new Renames(spec);
  const long = spec.layout === "long";
  const fields = fieldSources(spec, renames);
  const clock = spec.timed ? clockOf(fields) : undefined;
  const stepped = long && clock !== undefined;
  const steps = stepped ? clock.field.shape[0] : 1;
  const riders = carriedSources(spec, fields, renames);
  // Times that are mere numbers stand where `timestamp` would.
  const numbered = riders.filter(({ field }) => field.name === index.names?.timestamp);
  const sources = [...new Set([...numbered, ...fields, ...riders])];
  const placed = placeAll(spec, sources, clock, renames);

  // GluonTS takes `start` for the time of the target's first value.
  const target = fields.find(({ column }) => spec.layout === "gluonts" && column.name === "target");
  const main = target ?? clock ?? fields.find(({ timeline }) => timeline);
  const times = index.calendar && new Times(index, index.calendar, spec.layout === "gluonts");
  const carried = index.columns.filter(({ role }) => role === "carried");
  const loaded = [...index.namings?.values() ?? []].flatMap((x) => x.name ?? x.features ?? []);
  const taken = new Set([...spec.fields, ...carried].map(({ name }) => name).concat(loaded));
  const series = named("series", seriesColumn(index), index, taken, renames);
  const step = stepped ? named("step", stepColumn(steps), index, taken, renames) : [];
  const ofLines = times && dated(timestampOf(spec, times, main, fields, steps), spec, renames);
  const timestamp = ofLines ? named("timestamp", ofLines, index, taken, renames) : [];
  const timesOf = (each: Placed): Column[] =>
    times ? ownTimes(each, { spec, times, main, steps }, renames) : [];
  const values = new Set(placed.flatMap((each) => [...timesOf(each), ...each.columns]));
  renames.checkAllUsed();

  const columns = inInputOrder([...series, ...step, ...timestamp, ...values], index);
  checkColumns(columns, steps);
  const absent = stepped ? absentLines(index, placed, steps) : undefined;
  const metadata = describe(spec, placed, columns, {
    index: { series: series[0]?.name, step: step[0]?.name, timestamp: timestamp[0]?.name },
    sparse: absent !== undefined,
  });
  const table = { columns, steps, absent, metadata };
  return spec.byLine ? byLine(table) : table;
}
