/** The lines of a table that has a series a line, as GluonTS and Hugging Face keep them. */
import { InputError } from "../../errors.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import { parseCalendar } from "../../time/calendar.ts";
import { spellStart } from "../../time/start.ts";
import { Zone } from "../../time/zone.ts";
import type { Warning } from "../../warnings.ts";
import { spell } from "../read/meanings.ts";
import { storedFrequency } from "../read/stored.ts";
import type { Column, Table } from "../read/table.ts";
import { type Batch, cellOf, exploded, type Stepped } from "./cells.ts";
import { type LineSource, pickedLines, type ReadLines, type Wanted } from "./lines.ts";
import { firstNonFinite, lacking } from "./long.ts";
import { called, isList, isText, type Roles, SHAPE_SUFFIX } from "./roles.ts";
import { type TimeOptions, TimeReader } from "./times.ts";

export interface ListOptions extends TimeOptions {
  /** The time between steps, where the file gives only each series' start. */
  readonly freq?: string;
}

const NO_FREQUENCY: Warning = {
  key: ["path"],
  reason: "the file has a start for each series but no frequency, so a step is taken to be a day",
  hint: "set freq, as in freq=h or freq=D",
};

async function steppedOf(table: Table, column: Column, time?: Column): Promise<Stepped> {
  const { name, shape } = column;
  const shapes = table.columns.find((other) => other.name === name + SHAPE_SUFFIX);
  if (shapes) {
    for await (const [{ data }] of table.batches([shapes])) {
      const features = shapes.shape[0] > 1 ? Number(data[0]) : 1;
      return { column, shapes, features, featuresFirst: true };
    }
  }
  const isOwnLayout = table.metadata?.includes('"layout":"series"') ?? false;
  const isOfGluonts = /^target$|feat_/.test(name) && !isOwnLayout;
  const steps = time?.shape[0];
  const timesTell = shape[0] !== shape[1] && steps !== undefined && shape.includes(steps);
  const featuresFirst = shape.length === 2 && (timesTell ? shape[1] === steps : isOfGluonts);
  return { column, featuresFirst, features: featuresFirst ? shape[0] : sizeOf(shape.slice(1)) };
}

/** Gives the times of `steps` steps. Series mostly share their start, so the last are kept. */
function timesFrom(): (
  start: number,
  zone: string | undefined,
  freq: string,
  steps: number,
) => number[] {
  let last = { key: "", times: [] as number[] };
  return (start, zone, freq, steps) => {
    const key = `${start} ${freq}`;
    if (key !== last.key) last = { key, times: [] };
    const { times } = last;
    if (times.length >= steps) return times;
    const calendar = parseCalendar(
      spellStart(BigInt(start), zone ? new Zone(zone) : undefined),
      freq,
    );
    while (times.length < steps) times.push(Number(calendar.at(times.length)));
    return times;
  };
}

export async function listedLines(
  table: Table,
  roles: Roles,
  options: ListOptions,
): Promise<LineSource> {
  const { time } = roles;
  const { freq = storedFrequency(table.metadata), warn } = options;
  const stepped = (column: Column): Promise<Stepped> => steppedOf(table, column, time);
  const values = await Array.fromAsync(roles.values, stepped);
  const room = sizeOf(values[0].column.shape) / values[0].features;
  const runsAlong = ({ name, shape }: Column): boolean =>
    name.includes("dynamic") || (!name.includes("static") && shape.includes(room));
  const along = await Array.fromAsync(roles.others.filter(isList).filter(runsAlong), stepped);
  const timeList = time && isList(time) ? await stepped(time) : undefined;
  const perLine = ({ column, features }: Stepped): Column => (
    { ...column, shape: features === 1 ? [] : [features], masked: true }
  );
  const lists = roles.others.map((column) => along.find((list) => list.column === column));
  const others = roles.others.map((column, i) => lists[i] ? perLine(lists[i]) : column);
  const clock = time && new TimeReader(time, options);
  const [frequency] = called(roles.others, ["freq"]).filter(isText);
  const listTimes = timesFrom();

  function timesOf(batch: Batch, lengths: readonly number[], lines: number): Float64Array {
    if (timeList) return clock!.read(exploded(timeList, batch, lengths));
    const starts = clock?.read(batch(clock.column));
    const times = new Float64Array(lines);
    let line = 0;
    for (const [row, steps] of lengths.entries()) {
      const start = starts?.[row] ?? 0;
      let dates: number[] | undefined;
      if (clock?.meaning && Number.isFinite(start)) {
        const own = frequency && spell(batch(frequency).data[row], frequency.meaning);
        if (!own && !freq) warn(NO_FREQUENCY);
        dates = listTimes(start, clock.meaning.zone, own ?? freq ?? "D", steps);
      }
      for (let step = 0; step < steps; step++) times[line + step] = dates?.[step] ?? start + step;
      line += steps;
    }
    return times;
  }

  function lengthsOf(batch: Batch, rows: number): number[] {
    return Array.from({ length: rows }, (_, row) => {
      const length = Math.max(...values.map((list) => cellOf(list, batch, row).steps));
      const longer = along.find((list) => cellOf(list, batch, row).steps > length)?.column.name;
      const key = ["path"];
      if (length === 0) warn({ key, reason: "series that have no steps are left out" });
      else if (longer) warn({ key, reason: `"${longer}" is cut where its series' values end` });
      return length;
    });
  }

  async function* read(wanted: Wanted): AsyncGenerator<ReadLines> {
    const { columns } = table;
    let nextRow = 0;
    let nextSeries = 0;
    for await (const tensors of table.batches(columns)) {
      const batch: Batch = (column) => tensors[columns.indexOf(column)];
      const firstRow = nextRow;
      nextRow += tensors[0].shape[0];
      const lengths = lengthsOf(batch, nextRow - firstRow);
      const rows = new Int32Array(lengths.reduce((sum, length) => sum + length, 0));
      const series = new Int32Array(rows.length);
      let line = 0;
      for (const [row, length] of lengths.entries()) {
        rows.fill(row, line, line + length);
        series.fill(nextSeries, line, line + length);
        line += length;
        if (length > 0) nextSeries += 1;
      }
      const rowOf = (line: number): number => firstRow + rows[line];
      const times = timesOf(batch, lengths, rows.length);
      const timeless = firstNonFinite(times);
      if (timeless >= 0) throw await lacking(table, rowOf(timeless), time!, "time");
      yield {
        series,
        times,
        rowOf,
        values: wanted.values ? values.map((list) => exploded(list, batch, lengths)) : [],
        others: wanted.others.map((column) => {
          const list = lists[others.indexOf(column)];
          return list ? exploded(list, batch, lengths) : pickedLines(batch(column), rows);
        }),
      };
    }
  }
  if (values.some(({ features }) => !(features > 0))) {
    throw new InputError("the lists are empty", { key: ["values"] });
  }
  return { values: values.map(perLine), others, read, dates: () => clock?.meaning };
}
