/** The tensors that a table prints: the fields, and the columns that a loaded file carries. */
import { type FieldSpec, sizeOf } from "../../tensor/tensor.ts";
import { MICROS_A_DAY } from "../../time/calendar.ts";
import { columnOf, type Index, labelOf, type Timeline, timelineOf } from "../../time/index.ts";
import type { WriteSpec } from "../format.ts";
import { fieldName } from "./naming.ts";
import type { Renames } from "./renames.ts";
import type { Absent, Column } from "./table.ts";

/** A tensor that the table keeps. */
export interface Source {
  readonly field: FieldSpec;
  readonly carried: boolean;
  readonly timeline?: Timeline;
  /** A view of it with one value for each series, under the name that it goes by. */
  readonly column: Column;
}

const NO_INDEX: Index = { timelines: [], columns: [] };

export function indexOf(spec: WriteSpec): Index {
  return spec.index ?? NO_INDEX;
}

function viewOf({ name, dtype, masked, shape }: FieldSpec, values: Column["values"]): Column {
  const strides = { offset: 0, seriesStride: sizeOf(shape), stepStride: 0 };
  return { name, kind: "field", dtype, masked, lists: [], ...strides, values };
}

function dayOf(time: bigint): number {
  return Number(time / MICROS_A_DAY) - Number(time % MICROS_A_DAY < 0n);
}

/** A column of times as their days. */
export function asDates(column: Column): Column {
  return {
    ...column,
    kind: "field",
    dtype: "int32",
    time: { ...column.time, dateOnly: true },
    values(chunk, scratch) {
      const { data, mask } = column.values(chunk, scratch);
      return { data: Int32Array.from(data as BigInt64Array, dayOf), mask };
    },
  };
}

/** Column `i` of the index, as text or times where its integers mean those. */
export function indexView({ columns }: Index, i: number): Column {
  const { meaning } = columns[i];
  const view = viewOf(columns[i], ({ index }) => index![i]);
  if (!meaning) return view;
  if (meaning.kind === "text") {
    const of = (code: number | bigint): string => labelOf(meaning, Number(code));
    return { ...view, text: { categorical: meaning.categorical, of } };
  }
  const timed = { ...view, time: meaning };
  return meaning.dateOnly ? asDates(timed) : timed;
}

/** The steps of `timeline` that each series lacks, where any can be lacking. */
export function absentOn(index: Index, timeline: Timeline | undefined): Absent | undefined {
  const column = columnOf(index, timeline, "absent");
  return column === undefined ? undefined : (chunk) => chunk.index![column].data as Uint8Array;
}

export function fieldSources(spec: WriteSpec, renames: Renames): Source[] {
  return spec.fields.flatMap((field, i): Source[] => {
    const name = fieldName(field.name, indexOf(spec), renames);
    if (name === null) return [];
    const column = { ...viewOf(field, ({ tensors }) => tensors[i]), name };
    return [{ field, carried: false, timeline: timelineOf(indexOf(spec), field.name), column }];
  });
}

/** What lies along a timeline goes with its fields. A name in use gets the first of those in front. */
export function carriedSources(
  spec: WriteSpec,
  kept: readonly Source[],
  renames: Renames,
): Source[] {
  const index = indexOf(spec);
  const taken = new Set(spec.fields.map(({ name }) => name));
  return index.columns.flatMap((carried, i): Source[] => {
    if (carried.role !== "carried") return [];
    const along = index.timelines.filter(({ columns }) => columns.includes(i));
    const owner = kept.find(({ timeline }) => timeline && along.includes(timeline));
    if (along.length > 0 && !owner) return [];
    let own = carried.name;
    while (taken.has(own)) own = `${owner?.field.name ?? ""}_${own}`;
    taken.add(own);
    // Times that are mere numbers take the place of `timestamp`.
    const isTime = !index.calendar && own === index.names?.timestamp &&
      renames.mentions("timestamp");
    const name = isTime ? renames.of("timestamp", own) : renames.of(own);
    if (name === null) return [];
    const column = { ...indexView(index, i), name };
    return [{ field: { ...carried, name: own }, carried: true, timeline: owner?.timeline, column }];
  });
}

/** The field that sets the length of the time axis: the longest of those with the most axes. */
export function clockOf(sources: readonly Source[]): Source | undefined {
  const weight = ({ field: { shape } }: Source): number => shape[0] === 1 ? 0 : shape.length;
  const candidates = sources.filter(({ field }) => field.shape.length);
  candidates.sort((a, b) => weight(b) - weight(a) || b.field.shape[0] - a.field.shape[0]);
  return candidates[0];
}
