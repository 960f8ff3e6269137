/** How a field lies in the columns of the layouts `long` and `series`. */
import { InputError } from "../../errors.ts";
import { type FieldSpec, formatShape, type Shape, sizeOf } from "../../tensor/tensor.ts";
import type { WriteSpec } from "../format.ts";
import type { Naming } from "../../time/index.ts";
import { featureNames, retyped } from "./naming.ts";
import type { Renames } from "./renames.ts";
import { absentOn, indexOf, type Source } from "./sources.ts";
import type { Column } from "./table.ts";

/** Wider tables are mostly headers and footers, and few programs can open them. */
const MOST_COLUMNS = 16384;

/** Where a field lies in a column whose first axis is of features. */
export interface Stacked {
  readonly first: number;
  /** `steps`: a list for each feature. `constant`: one value for all its steps. `flat`: it has none. */
  readonly as: "steps" | "constant" | "flat";
}

/** A field's columns, and the shape of a row of the tensor that they hold. */
export interface Placed {
  readonly source: Source;
  readonly columns: readonly Column[];
  readonly shape: Shape;
  /** Whether its values are the same at every step of a series. */
  readonly repeated?: boolean;
  readonly stacked?: Stacked;
}

/** A field as one column of lists. A single feature makes no list of its own. */
export function placeInSeries(source: Source, spec: WriteSpec, renames: Renames): Placed {
  const { field: { name, shape }, timeline } = source;
  const lists = spec.timed && sizeOf(shape.slice(1)) === 1 ? shape.slice(0, 1) : shape;
  const absent = timeline?.shape.length ? absentOn(indexOf(spec), timeline) : undefined;
  const column = { ...source.column, lists, ragged: absent && { axis: 0, absent } };
  const naming = source.carried ? undefined : indexOf(spec).namings?.get(name);
  const dtypes = new Set(naming?.dtypes);
  const typed = dtypes.size === 1 ? retyped(column, [...dtypes][0]) : column;
  return { source, columns: [renames.style(typed, naming?.name ?? name, name)], shape };
}

/** A field as a column a feature. One that has no time axis is repeated at every step. */
export function placeInLong(
  source: Source,
  clock: FieldSpec | undefined,
  renames: Renames,
  naming: Naming = {},
): Placed {
  const { field, carried, timeline } = source;
  const { shape } = field;
  const mayStep = !carried || Boolean(timeline?.shape.length);
  const stepped = clock !== undefined && mayStep && shape[0] === clock.shape[0];
  if (clock && !carried && !stepped && shape[0] !== 1 && shape.length >= clock.shape.length) {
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
  const whole = { ...source.column, stepStride: stepped ? features : 0 };
  const own = naming.name ?? field.name;
  const named = naming.features?.length === features
    ? featureNames(field.name, whole.name, naming.features, renames)
    : [];
  const typed = (offset: number): Column =>
    retyped({ ...whole, offset }, naming.dtypes?.[offset], features);
  const feature = (offset: number): Column[] => {
    const from = `${field.name}_${offset}`;
    const entry = named[offset]?.entry ?? `${own}_${offset}`;
    const usual = named[offset]?.name ?? `${whole.name}_${offset}`;
    const name = renames.of(renames.mentions(from) ? from : entry, usual);
    if (name === null) return [];
    return [renames.style({ ...typed(offset), name }, entry, from, own, field.name)];
  };
  const columns = features === 1
    ? [renames.style(typed(0), own, field.name)]
    : Array.from({ length: features }).flatMap((_, i) => feature(i));
  const timeAxis = stepped ? [shape[0]] : [];
  const left = columns.length === features ? shape : [...timeAxis, columns.length];
  return { source, columns, shape: left, repeated: clock !== undefined && !stepped };
}
