/** Which of a table's columns are the id, the time and the values. */
import { didYouMean, InputError } from "../../errors.ts";
import { type Column, requireSettled, type Table } from "../read/table.ts";

/** The columns that a config names. `false` says that there is none, and null leaves it open. */
export interface Named {
  readonly id?: readonly string[] | false | null;
  readonly time?: string | false | null;
  readonly values?: readonly string[] | null;
}

export interface Roles {
  readonly ids: readonly Column[];
  readonly time?: Column;
  readonly values: readonly Column[];
  /** The ids, and all else that is neither a value nor a date. */
  readonly others: readonly Column[];
}

/** The usual names, the likeliest first. */
export const ID_NAMES = ["unique_id", "item_id", "series_id", "series", "series_name", "ts_id"];
const TIME_NAMES = ["ds", "timestamp", "datetime", "date", "time", "start"];
const STEP_NAMES = ["step", "time_idx", "t", "period", "year", "quarter", "month", "week", "day"];
/** Numbers under these names count or name the lines. */
const NOT_VALUES = ["id", "step", "index", "time_idx"];

/** GluonTS's Arrow writer flattens an array, and puts its shape in a column with this ending. */
export const SHAPE_SUFFIX = "._np_shape";

export function isList({ shape }: Column): boolean {
  return shape.length > 0;
}

export function isText({ meaning }: Column): boolean {
  return meaning?.kind === "text";
}

export function spellNames(columns: readonly { name: string }[]): string {
  const names = columns.slice(0, 12).map(({ name }) => name);
  return [...names, ...columns.length > names.length ? ["..."] : []].join(", ");
}

/** Those of `columns` that have one of `names`, in the order of the names. */
export function called(columns: readonly Column[], names: readonly string[]): Column[] {
  return names.flatMap((wanted) => columns.filter(({ name }) => name.toLowerCase() === wanted));
}

export function columnNamed({ columns, skipped }: Table, name: string, key: string): Column {
  const column = columns.find((each) => each.name === name);
  if (column) return column;
  const type = skipped.find((each) => each.name === name)?.type;
  const reason = type ? `column "${name}" holds ${type}` : `the file has no column "${name}"`;
  const names = columns.map((each) => each.name);
  const hint = didYouMean(name, names) ?? `it has ${spellNames(columns)}`;
  throw new InputError(reason, { key: [key], hint });
}

export function undecided(key: string, candidates: readonly Column[]): InputError {
  return new InputError(`is needed, as it could be any of ${spellNames(candidates)}`, {
    key: [key],
    hint: `name it, as in ${key}: ${candidates[0].name}, or write ${key}: false for none`,
  });
}

/** The column of times among the `free` ones. */
export function findTime(free: readonly Column[]): Column | undefined {
  const dates = free.filter(({ meaning }) => meaning?.kind === "time");
  if (dates.length === 1) return dates[0];
  if (dates.length > 1) {
    const usual = called(dates, TIME_NAMES);
    if (usual.length === 1) return usual[0];
    throw undecided("time", dates);
  }
  // A column of weekdays or of months' names is no time, and a year beside a month is only a part.
  const isTime = ({ meaning }: Column): boolean =>
    meaning?.kind !== "text" || meaning.labels.length === 0 || /\d/.test(meaning.labels[0]);
  const [usual] = called(free, [...TIME_NAMES, "step", "time_idx"]).filter(isTime);
  const parts = called(free, STEP_NAMES);
  const [lone] = parts.length === 1 ? parts.filter((x) => isTime(x) && x.name !== "T") : [];
  return usual ?? (free.length > 1 ? lone : undefined);
}

export function isNumeric({ meaning, name }: Column): boolean {
  return !meaning && !name.endsWith(SHAPE_SUFFIX);
}

/** The lists that hold the series, if the table has a series a line. */
export function findLists(columns: readonly Column[]): Column[] {
  const lists = columns.filter((column) => isList(column) && isNumeric(column));
  const target = called(lists, ["target"]);
  if (target.length > 0) return target;
  const time = findTime(columns.filter(isList));
  const own = lists.filter((column) => column !== time && !column.name.includes("feat_"));
  const steps = Math.max(...own.map(({ shape }) => shape[0]));
  const isLong = !time && columns.some((x) => !isList(x) && x.dtype.startsWith("float")) &&
    called(columns, ["ds", "date", "step"]).length > 0;
  return isLong ? [] : own.filter(({ shape }) => shape[0] === steps);
}

/** The values among the `free` columns of a long table. Flags count only where nothing else does. */
export function findValues(free: readonly Column[]): Column[] {
  const naming = called(free, NOT_VALUES);
  const numeric = free.filter((x) => isNumeric(x) && !isList(x) && !naming.includes(x));
  const measures = numeric.filter(({ dtype, coded }) => dtype !== "bool" && !coded);
  return measures.length > 0 ? measures : numeric;
}

export function requireValues(values: readonly Column[], { columns }: Table): void {
  requireSettled(values);
  const odd = values.find(({ meaning }) => meaning);
  const key = ["values"];
  if (odd) {
    const reason = `column "${odd.name}" holds ${isText(odd) ? "text" : "times"}, not numbers`;
    throw new InputError(reason, { key });
  }
  if (values.length === 0) {
    const hint = `name it; the file has ${spellNames(columns)}`;
    throw new InputError("no column of numbers is left for the values", { key, hint });
  }
  if (values.some(isList) && !values.every(isList)) {
    throw new InputError("must be all lists, or all single numbers", { key });
  }
}
