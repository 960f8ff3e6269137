/**
 * The index that travels beside a run's fields: which series a row is, when each step is, and which
 * steps it has. Generators read it, steps move it, readers fill it and writers print it.
 */
import type { DType } from "../tensor/dtype.ts";
import type { FieldSpec } from "../tensor/tensor.ts";
import type { CalendarSpec } from "./calendar.ts";

/** What the integers of a column stand for. */
export type Meaning =
  /** Places in `labels`. A reader may add labels as it goes, before any row that uses them. */
  | {
    readonly kind: "text";
    readonly labels: readonly string[];
    readonly categorical: boolean;
    /** Set where the codes go round the labels. Each is then followed by this and its round. */
    readonly mark?: string;
  }
  /** Microseconds since 1970: in UTC where there is a `zone`, else on the wall clock. */
  | { readonly kind: "time"; readonly zone?: string; readonly dateOnly?: boolean };

/** A tensor of the index. In a chunk these follow the fields, in the order of `Index.columns`. */
export interface IndexColumn extends FieldSpec {
  /**
   * - `id`: int64 `[]`, what the row is called. Without one, rows are numbered.
   * - `places`: int64, each step's place on the calendar.
   * - `absent`: bool, the steps that the row does not have. Its fields are masked there.
   * - `carried`: a column of the input that is no field. `name` is its own.
   */
  readonly role: "id" | "places" | "absent" | "carried";
  readonly meaning?: Meaning;
}

/** The steps that some fields share. */
export interface Timeline {
  readonly fields: readonly string[];
  /** `[steps]`, or `[]` where one step was selected and the fields have no time axis. */
  readonly shape: readonly number[];
  /** The places, where all rows have the same. Without these or a column, step `i` is at `i`. */
  readonly places?: readonly number[];
  /** The least and the greatest value of a column of places, which reading the calendar needs. */
  readonly range?: readonly [number, number];
  /** Set where absent steps are known to come only after those that a row has. */
  readonly packed?: boolean;
  /** Set where an absent step between two others is a time that the input left out. */
  readonly gapped?: boolean;
  /** Which of `Index.columns` have this shape, and lie along these steps. */
  readonly columns: readonly number[];
}

/** What the input called a field's values. */
export interface Naming {
  /** For all its columns, in place of the field's name. */
  readonly name?: string;
  /** For each feature, in place of its number. */
  readonly features?: readonly string[];
  /** The type that each feature had, where its values still fit that. */
  readonly dtypes?: readonly DType[];
}

/** All that is known of the index before any row is made. It is plain data. */
export interface Index {
  /** Turns places into times. Without it, the steps have no dates. */
  readonly calendar?: CalendarSpec;
  /** A field that is in none has no time axis, or has its step `i` at place `i`. */
  readonly timelines: readonly Timeline[];
  /** Those that are in no timeline have one value for each row, or for each of its features. */
  readonly columns: readonly IndexColumn[];
  /** What the input called its columns, which the output's then keep. Null where it had none. */
  readonly names?: Readonly<Partial<Record<"series" | "step" | "timestamp", string | null>>>;
  /** By field. */
  readonly namings?: ReadonlyMap<string, Naming>;
  /** The input's columns, whose order a table keeps if it has no others. */
  readonly order?: readonly string[];
  /** Set where the input's times were dates with no time of day. */
  readonly dateOnly?: boolean;
}

export function labelOf({ labels, mark }: Meaning & { kind: "text" }, code: number): string {
  if (mark === undefined) return labels[code];
  return labels[code % labels.length] + mark + (Math.floor(code / labels.length) + 1);
}

export function timelineOf({ timelines }: Index, field: string): Timeline | undefined {
  return timelines.find(({ fields }) => fields.includes(field));
}

/** Which of the index's columns has `role` along `timeline`, if any has. */
export function columnOf(
  index: Index,
  timeline: Timeline | undefined,
  role: IndexColumn["role"],
): number | undefined {
  return timeline?.columns.find((column) => index.columns[column].role === role);
}
