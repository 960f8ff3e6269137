/** The JSON that Parquet and Arrow files store, from which a reader restores the tensors. */
import type { DType } from "../../tensor/dtype.ts";
import type { Shape } from "../../tensor/tensor.ts";
import type { CalendarSpec } from "../../time/calendar.ts";
import type { ColumnStyle, WriteSpec } from "../format.ts";
import type { Placed, Stacked } from "./place.ts";
import { absentOn, indexOf } from "./sources.ts";
import type { Column } from "./table.ts";
import { timesKey } from "./times.ts";

export interface StoredField {
  readonly name: string;
  readonly dtype: DType;
  /** Of one row that has every step. */
  readonly shape: Shape;
  readonly columns: readonly string[];
  /** Whether it has no time axis, and so is the same on each line of a long table's series. */
  readonly repeated?: boolean;
  readonly stacked?: Stacked;
  /** Set where series lack steps: the end of the axis at which those that they have lie. */
  readonly align?: "start" | "end";
  /** Set where its columns have the names of a loaded file's, which a reader then keeps. */
  readonly named?: boolean;
}

/** Version 1 ends with `fields`, which have no `stacked`, `align` or `named`. It is written where it will do. */
export interface Metadata {
  readonly version: number;
  readonly layout: WriteSpec["layout"];
  readonly timed: boolean;
  readonly fields: readonly StoredField[];
  /** The names of the index columns that the table has. */
  readonly index?: Readonly<Partial<Record<"series" | "step" | "timestamp", string>>>;
  /** Whether `series` holds a loaded file's ids, and not the numbers of the rows. */
  readonly ids?: boolean;
  /** Whether a long table leaves out the lines of absent steps. */
  readonly sparse?: boolean;
  /** The columns whose text was made from codes. */
  readonly texts?: readonly (ColumnStyle & { readonly name: string })[];
  /** The columns that a loaded file carried beside its fields. */
  readonly carried?: readonly StoredField[];
  /** In the layout `gluonts`, where all steps lie on it from its start: the run's calendar. */
  readonly calendar?: Extract<CalendarSpec, { kind: "range" }>;
}

function sharedCalendar(spec: WriteSpec): Metadata["calendar"] {
  const index = indexOf(spec);
  const isShared = index.timelines.every((timeline) => timesKey(index, timeline) === "");
  const isKept = spec.layout === "gluonts" && spec.timed && isShared;
  return isKept && index.calendar?.kind === "range" ? index.calendar : undefined;
}

function stored(
  spec: WriteSpec,
  { source, shape, columns, repeated, stacked }: Placed,
): StoredField {
  const { timeline } = source;
  const ragged = timeline?.shape.length && absentOn(indexOf(spec), timeline);
  const side = timeline?.packed ? "start" : "end";
  return {
    name: source.field.name,
    dtype: source.field.dtype,
    shape,
    columns: columns.map(({ name }) => name),
    repeated: repeated || undefined,
    stacked,
    align: ragged ? side : undefined,
    named: (!stacked && indexOf(spec).namings?.has(source.field.name)) || undefined,
  };
}

export function describe(
  spec: WriteSpec,
  placed: readonly Placed[],
  columns: readonly Column[],
  { index, sparse }: Pick<Metadata, "index" | "sparse">,
): string {
  const { layout, timed } = spec;
  const [fields, carried] = [false, true].map((wanted) =>
    placed.filter(({ source, columns }) => source.carried === wanted && columns.length)
      .map((each) => stored(spec, each))
  );
  const texts = columns.flatMap(({ name, text }) =>
    text?.labels || text?.format ? [{ name, format: text.format, labels: text.labels }] : []
  );
  const ids = indexOf(spec).columns.some(({ role }) => role === "id");
  const calendar = index?.timestamp === undefined ? undefined : sharedCalendar(spec);
  const plain = !ids && !sparse && !texts.length && !carried.length && !calendar &&
    fields.every(({ stacked, align, named }) => !stacked && !align && !named);
  const metadata: Metadata = plain
    ? { version: 1, layout: layout === "long" ? layout : "series", timed, fields }
    : { version: 2, layout, timed, fields, index, ids, sparse, texts, carried, calendar };
  return JSON.stringify(metadata);
}
