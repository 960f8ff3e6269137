/** From a run's fields and its `layout`, `columns`, `start` and `freq` to a table's columns. */
import { InputError } from "../../errors.ts";
import { parseCalendar } from "../../time/calendar.ts";
import { type FieldSpec, formatShape, type Shape, sizeOf } from "../../tensor/tensor.ts";
import type { WriteSpec } from "../format.ts";
import { indexColumns } from "./index_columns.ts";
import { Renames } from "./renames.ts";
import type { Column, Table } from "./table.ts";

/** Wider tables are mostly headers and footers, and few programs can open them. */
const MOST_COLUMNS = 16384;
/** Parquet's pages and Arrow's lists count in 32 bits, and a series is never split. */
const MOST_VALUES = 2 ** 27;

/** A field that the table keeps, its place in a chunk, and the name that it goes by. */
interface Kept {
  readonly field: FieldSpec;
  readonly index: number;
  readonly name: string;
}

/** A field's columns, and the shape of a row of the tensor that they hold. */
interface Placed {
  readonly field: FieldSpec;
  readonly columns: readonly Column[];
  readonly shape: Shape;
  /** Whether its values are the same at every step of a series. */
  readonly repeated: boolean;
}

function wholeColumn({ field: { dtype, masked, shape }, index, name }: Kept): Column {
  return {
    name,
    kind: "field",
    dtype,
    masked,
    lists: [],
    offset: 0,
    seriesStride: sizeOf(shape),
    stepStride: 0,
    values: ({ tensors }) => tensors[index],
  };
}

/** A field as one column of lists. A single feature makes no list of its own. */
function placeInSeries(kept: Kept, timed: boolean): Placed {
  const { field } = kept;
  const { shape } = field;
  const lists = timed && sizeOf(shape.slice(1)) === 1 ? shape.slice(0, 1) : shape;
  return { field, columns: [{ ...wholeColumn(kept), lists }], shape, repeated: false };
}

/** The field that sets the length of the time axis: the longest of those with the most axes. */
function clockOf(fields: readonly FieldSpec[]): FieldSpec | undefined {
  const weight = ({ shape }: FieldSpec): number => shape[0] === 1 ? 0 : shape.length;
  const candidates = fields.filter(({ shape }) => shape.length);
  candidates.sort((a, b) => weight(b) - weight(a) || b.shape[0] - a.shape[0]);
  return candidates[0];
}

/** A field as a column a feature. One that has no time axis is repeated at every step. */
function placeInLong(kept: Kept, clock: FieldSpec | undefined, renames: Renames): Placed {
  const { field } = kept;
  const { shape } = field;
  const stepped = clock !== undefined && shape[0] === clock.shape[0];
  if (clock && !stepped && shape[0] !== 1 && shape.length >= clock.shape.length) {
    throw new InputError(
      `a long table has one time axis, but a row of "${clock.name}" is ` +
        `${formatShape(clock.shape)} and one of "${field.name}" is ${formatShape(shape)}`,
      { key: ["layout"], hint: "use layout=series, or drop a field with +columns.FIELD=null" },
    );
  }
  const features = sizeOf(stepped ? shape.slice(1) : shape);
  if (features > MOST_COLUMNS) {
    throw new InputError(`"${field.name}" would take ${features} columns of a long table`, {
      key: ["layout"],
      hint: `the most is ${MOST_COLUMNS}: use layout=series`,
    });
  }
  const whole = { ...wholeColumn(kept), stepStride: stepped ? features : 0 };
  const columns = features === 1 ? [whole] : Array.from({ length: features }).flatMap((_, i) => {
    const name = renames.of(`${field.name}_${i}`, `${kept.name}_${i}`);
    return name === null ? [] : [{ ...whole, name, offset: i }];
  });
  const timeAxis = stepped ? [shape[0]] : [];
  const left = columns.length === features ? shape : [...timeAxis, columns.length];
  return { field, columns, shape: left, repeated: clock !== undefined && !stepped };
}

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

function describe({ layout, timed }: WriteSpec, placed: readonly Placed[]): string {
  const fields = placed.filter(({ columns }) => columns.length).map((each) => ({
    name: each.field.name,
    dtype: each.field.dtype,
    shape: each.shape,
    columns: each.columns.map(({ name }) => name),
    ...each.repeated && { repeated: true },
  }));
  return JSON.stringify({ version: 1, layout, timed, fields });
}

/** Throws an `InputError` that names the run key at fault if `spec` makes no table. */
export function tableOf(spec: WriteSpec): Table {
  const renames = new Renames(spec);
  const long = spec.layout === "long";
  const kept = spec.fields.flatMap((field, index): Kept[] => {
    const name = renames.of(field.name);
    return name === null ? [] : [{ field, index, name }];
  });
  const clock = long && spec.timed ? clockOf(kept.map(({ field }) => field)) : undefined;
  const placed = kept.map((each) =>
    long ? placeInLong(each, clock, renames) : placeInSeries(each, spec.timed)
  );
  const dated = spec.start !== undefined || spec.freq !== undefined;
  const calendar = dated ? parseCalendar(spec.start, spec.freq) : undefined;

  const index = indexColumns(spec, clock?.shape[0], calendar).flatMap((column): Column[] => {
    // A field keeps its name, and the index column steps aside.
    let free = column.name;
    while (spec.fields.some(({ name }) => name === free)) free = `_${free}`;
    const name = renames.of(free);
    return name === null ? [] : [{ ...column, name }];
  });
  renames.checkAllUsed();

  const columns = [...index, ...placed.flatMap((each) => each.columns)];
  const steps = clock?.shape[0] ?? 1;
  checkColumns(columns, steps);
  return { columns, steps, calendar, metadata: describe(spec, placed) };
}
