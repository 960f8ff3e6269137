/** Finds the place in the index of each column that is no part of a field. */
import { sameShape } from "../../../tensor/tensor.ts";
import type { Index, IndexColumn, Naming, Timeline } from "../../../time/index.ts";
import type { Column, Table } from "../table.ts";
import { type Folding, isIndex, type Source } from "./folding.ts";

/** A column of the index, and where it comes from. */
export interface Rider {
  readonly column: IndexColumn;
  readonly source?: Source;
  /** For absent steps: the field whose mask shows them. */
  readonly field?: number;
}

export interface Carried {
  readonly index: Index;
  readonly riders: readonly Rider[];
  /** Each series' first time, where the index's calendar stands in for it. */
  readonly start?: Column;
}

/** The column that says which series a line belongs to. Version 1 of the metadata doesn't name it. */
function seriesOf({ columns }: Table, { metadata }: Folding, spare: Column[]): Column | undefined {
  if (metadata?.index) return spare.find(({ name }) => name === metadata.index!.series);
  const named = spare.find((column) => column.name === "series" && isIndex(column));
  const [first] = columns;
  const isFirst = spare.includes(first) && first.dtype === "int64" && !first.shape.length &&
    !first.meaning && first.name !== "step";
  return named ?? (isFirst && /id$|series/i.test(first.name) ? first : undefined);
}

/** Whether the series are numbered from 0 on, as rows are that have no ids. */
async function isCounted(table: Table, folding: Folding, series: Column): Promise<boolean> {
  if (series.name !== "series" || series.meaning || folding.metadata?.ids) return false;
  const pattern = await table.pattern(folding.sparse ? 1 : Infinity, true);
  if (pattern.first !== 0) return false;
  if (folding.sparse) return folding.sparse.repeated.size === 0;
  const hasSteps = table.columns.some((column) => column.name === "step" && isIndex(column));
  // Without steps, the pattern takes each line for a series.
  return (hasSteps || folding.lines === 1) && !pattern.denies(folding.lines);
}

/** Mere dates are carried as they are, unless the metadata says that they date the steps. */
function timeOf({ metadata }: Folding, spare: readonly Column[]): Column | undefined {
  const times = spare.filter(({ meaning, shape, masked }) =>
    meaning?.kind === "time" && (!meaning.dateOnly || metadata?.index) && !shape.length &&
    (!masked || metadata)
  );
  if (metadata?.index) return times.find(({ name }) => name === metadata.index!.timestamp);
  return times.find(({ name }) => name === "timestamp") ?? times[0];
}

/** The names and types of the columns of each field that has those of a loaded file. */
function namingsOf({ sources, metadata }: Folding): Map<string, Naming> {
  const named = sources.filter((_, i) => metadata?.fields[i].named);
  return new Map(named.map(({ name, columns }): [string, Naming] => {
    const dtypes = columns.map(({ dtype }) => dtype);
    if (columns.length === 1) return [name, { name: columns[0].name, dtypes }];
    const prefix = name === "data" ? "" : `${name}_`;
    const features = columns.map((column) =>
      column.name.startsWith(prefix) ? column.name.slice(prefix.length) : column.name
    );
    return [name, { features, dtypes }];
  }));
}

/** `spare` are the columns that no field is made of. */
export async function carry(table: Table, folding: Folding, spare: Column[]): Promise<Carried> {
  const { sources, lines, timed, sparse, metadata, isFlat } = folding;
  const riders: Rider[] = [];
  const add = (given: Column, role: IndexColumn["role"], stepped: boolean): number => {
    const { name, dtype } = given;
    const meaning = role === "places" ? undefined : given.meaning;
    const shape = [...stepped ? [lines] : [], ...given.shape];
    const masked = given.masked || (stepped && sparse !== undefined && role !== "places");
    const source = { name, dtype, shape, columns: [given], repeated: !stepped };
    return riders.push({ column: { name, dtype, shape, masked, role, meaning }, source }) - 1;
  };
  const addAbsent = (field: number): number => {
    const shape = sources[field].shape.slice(0, 1);
    const column = { name: "absent", role: "absent", dtype: "bool", shape, masked: false } as const;
    return riders.push({ column, field }) - 1;
  };
  const hasLines = !isFlat && timed &&
    (metadata ? metadata.layout === "long" : spare.some(({ name }) => name === "step"));
  const stepped = sources.filter(({ shape, repeated }) =>
    hasLines && !repeated && sameShape(shape.slice(0, 1), [lines])
  );
  const isLong = stepped.length > 0;
  const series = isFlat ? undefined : seriesOf(table, folding, spare);
  const stepName = metadata?.index?.step ?? "step";
  const step = isFlat
    ? undefined
    : spare.find(({ name, meaning }) => name === stepName && !meaning);
  // Beside lists, a time is that of the first step alone.
  const time = isLong || (!isFlat && !timed) ? timeOf(folding, spare) : undefined;

  const startsTogether = metadata?.calendar && sources.every(({ align }) => align !== "end");
  const start = startsTogether ? timeOf(folding, spare) : undefined;

  if (series && !await isCounted(table, folding, series)) add(series, "id", false);
  const along = time ? [add(time, "places", isLong)] : [];
  const repeated = metadata?.carried?.flatMap((each) => each.repeated ? each.columns : []) ?? [];
  for (const column of spare.filter((column) => ![series, step, time, start].includes(column))) {
    if (isLong && !repeated.includes(column.name)) along.push(add(column, "carried", true));
    else add(column, "carried", false);
  }
  if (sparse && isLong) along.push(addAbsent(sources.indexOf(stepped[0])));

  const timelines: Timeline[] = [];
  if (along.length) {
    const fields = (isLong ? stepped : sources).map(({ name }) => name);
    const packed = sparse?.align === "start";
    const gapped = !packed && sparse?.step !== undefined;
    timelines.push({ fields, shape: isLong ? [lines] : [], packed, gapped, columns: along });
  }
  sources.forEach(({ name, shape, align, stacked }, field) => {
    if (isLong || !align || (stacked && stacked.as !== "steps")) return;
    const columns = [addAbsent(field)];
    timelines.push({ fields: [name], shape: [shape[0]], packed: align === "start", columns });
  });
  const namings = namingsOf(folding);
  // A table's own text column `series` needs no numbers beside it.
  const hasOwn = isFlat && spare.some(({ name }) => name === "series");
  // A file that kept its input's columns goes on without those that the input lacked.
  const lacking = namings.size > 0 && isLong ? null : undefined;
  const names = {
    series: hasOwn ? null : series?.name ?? lacking,
    step: step?.name ?? lacking,
    timestamp: (time ?? start)?.name,
  };
  const clock = time?.meaning?.kind === "time" ? time.meaning : undefined;
  const { zone, dateOnly } = clock ?? {};
  const calendar = start ? metadata!.calendar : time && { kind: "micros", zone } as const;
  const columns = riders.map(({ column }) => column);
  const order = namings.size > 0 ? table.names : undefined;
  return {
    index: { calendar, timelines, columns, names, namings, order, dateOnly },
    riders,
    start,
  };
}
