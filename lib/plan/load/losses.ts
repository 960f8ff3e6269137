/** What an output would lose of a loaded file: a warning, or an error where that can't be undone. */
import { InputError } from "../../errors.ts";
import type { WriteSpec } from "../../formats/mod.ts";
import { filesOf } from "../../formats/read/folder/parts.ts";
import type { DataFile } from "../../formats/read/mod.ts";
import { isSameFile } from "../../paths.ts";
import { isFloat, itemSize } from "../../tensor/dtype.ts";
import { type FieldSpec, sizeOf } from "../../tensor/tensor.ts";
import type { Index, IndexColumn } from "../../time/index.ts";
import type { Warning } from "../../warnings.ts";
import type { Compiled } from "../compile.ts";
import type { Settings } from "../keys/settings.ts";
import type { Rows } from "../rows.ts";

const AS_SERIES = "read it with generator._target_=datagen.LoadSeries";
/** Dates that are not known for such, as `2024-01` or an epoch, still have a name like these. */
const DATE_NAME = /^(ds|date|datetime|timestamp|month|quarter|period)$/i;

/** The motions of steps that only move or drop values. */
const KEEPING = ["picks", "drops", "permutes", "sorts", "picks rows"];

const isTable = ({ format }: WriteSpec): boolean => !format.startsWith("np");
const quoted = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(", ");

/** The input's ids, times and carried columns. */
function ownColumns(index?: Index): IndexColumn[] {
  return index?.columns.filter(({ role }) => role !== "absent") ?? [];
}

/** The name of a column of the index that holds dates, or of one of `numbers` that seems to. */
function datedColumn({ columns }: Index, numbers: readonly FieldSpec[]): string | undefined {
  const dated = columns.find(({ meaning }) => meaning?.kind === "time") ??
    [...columns, ...numbers].find(({ name }) => DATE_NAME.test(name));
  return dated?.name;
}

/** Refuses to count dates from `start` for lines that have their own. */
function refuseNewDates(file: DataFile, spec: WriteSpec, settings: Settings): void {
  if (!file.index || file.index.calendar || spec.index?.calendar?.kind !== "range") return;
  if (spec.columns.some(([from, to]) => from === "timestamp" && to === null)) return;
  const numbers = settings.get("start") == null ? file.fields : [];
  const dated = datedColumn(file.index, numbers);
  if (!dated) return;
  throw new InputError(
    `column "${dated}" has the file's own dates, and start, freq or the preset would make up others`,
    { key: ["generator", "path"], hint: `${AS_SERIES}, which takes its ids and dates` },
  );
}

function holdsLess(given: FieldSpec, made?: FieldSpec): boolean {
  if (!made || sizeOf(made.shape) < sizeOf(given.shape)) return true;
  const isRounded = isFloat(given.dtype) && !isFloat(made.dtype);
  return isRounded || itemSize(made.dtype) < itemSize(given.dtype);
}

/** What the input has and `spec` has not, in words. */
function shortfall(file: DataFile, spec: WriteSpec): string | undefined {
  const dropped = spec.columns.flatMap(([from, to]) => to === null ? [from] : []);
  const kept = isTable(spec) ? ownColumns(spec.index) : [];
  const isKept = ({ name, role }: IndexColumn): boolean =>
    kept.some((other) => other.role === role && (role !== "carried" || other.name === name)) &&
    !dropped.includes({ id: "series", places: "timestamp" }[role as string] ?? name);
  const lost = [
    ...(file.index ? file.lost! : file.skipped),
    ...ownColumns(file.index).filter((column) => !isKept(column)),
    ...file.fields.filter((field) =>
      dropped.includes(field.name) ||
      holdsLess(field, spec.fields.find(({ name }) => name === field.name))
    ),
  ];
  const time = file.index?.calendar && file.index.names?.timestamp;
  if (time && (!isTable(spec) || dropped.includes("timestamp"))) return `all that "${time}" holds`;
  if (lost.length) return `all that ${quoted(lost.map(({ name }) => name))} holds`;
  if (file.warnings?.length) return `what it has now (${file.warnings[0].reason})`;
  const hasFewer = file.rows !== null && (spec.rows === null || spec.rows < file.rows);
  return hasFewer ? "all its rows" : undefined;
}

function refuseLesserCopy(
  path: string,
  file: DataFile,
  { path: output, spec }: { path: string; spec: WriteSpec },
  settings: Settings,
): void {
  if (!filesOf(path).some((input) => isSameFile(input, output))) return;
  const mayStop = file.rows === null &&
    (settings.get("num_batches") != null || settings.until || settings.transforms.length > 0);
  const lost = !isSameFile(path, output)
    ? "that part's own rows"
    : shortfall(file, spec) ?? (mayStop ? "all its rows for certain" : undefined);
  if (lost === undefined) return;
  throw new InputError(`${output} is the input, and the result would not keep ${lost}`, {
    key: ["output"],
    hint: "write to another file",
  });
}

/** A warning of the input's columns that npy and npz have no place for. `time` is that of its times. */
export function lostInArrays(spec: WriteSpec, index?: Index, time?: string | null): Warning[] {
  const own = ownColumns(index).filter(({ role }) => role !== "places").map(({ name }) => name);
  const names = new Set(time ? [...own, time] : own);
  if (isTable(spec) || names.size === 0) return [];
  return [{
    key: ["output"],
    reason: `${spec.format} has no place for the input's ${quoted([...names])}`,
    hint: "Parquet, Arrow, CSV and JSON Lines keep every column",
  }];
}

/** Whether the run only moves or drops values, so that they still fit their columns' types. */
export function keepsValues({ dtype, transforms }: Settings): boolean {
  return dtype === undefined &&
    transforms.every(({ step }) => KEEPING.includes(step.recipe.motion?.kind ?? ""));
}

/** Refuses steps that read the calendar, where the file has dates that are not those of its steps. */
export function refuseInventedCalendar(file: DataFile, { calendarReads }: Compiled): void {
  if (calendarReads === 0 || !file.index) return;
  const { calendar, timelines, names } = file.index;
  if (calendar && (calendar.kind === "range" || timelines[0].shape.length > 0)) return;
  const dated = calendar ? names!.timestamp : datedColumn(file.index, file.fields);
  if (dated === undefined) return;
  throw new InputError(`a step reads the calendar, and would not see the times in "${dated}"`, {
    key: ["transforms"],
    hint: `${AS_SERIES}, which gives each step its time`,
  });
}

/** Where the steps leave none of the input's own times, the result has no dates, and a warning. */
export function withoutLostTimes({ calendar, names }: Index, steps: Compiled): Compiled {
  const { index, warnings } = steps;
  const isDated = index.calendar && index.columns.some(({ role }) => role === "places");
  if (calendar?.kind !== "micros" || isDated) return steps;
  const reason =
    `the steps leave no place for the column "${names?.timestamp}", so it is not written`;
  return {
    ...steps,
    index: { ...index, calendar: undefined },
    warnings: [...warnings, { key: ["transforms"], reason }],
  };
}

/** What is known of `file` before any step or output is. */
export function warningsOf(file: DataFile, settings: Settings): Warning[] {
  const key = ["generator", "path"];
  const unread = (file.arrays ? file.skipped : file.lost ?? []).map(({ name, type }) => ({
    key,
    reason: `"${name}" is of the type ${type}, which can't be read, so it is not written`,
  }));
  const ragged = file.index ? file.skipped.filter(({ type }) => type.includes("unequal")) : [];
  const padded = ragged.map(({ name }) => ({
    key,
    reason:
      `the lists of "${name}" differ in length, so they are no field, and are padded with nulls`,
    hint: `to have them as series, ${AS_SERIES}`,
  }));
  const given = ["start", "freq"] as const;
  const unused = given.filter((name) => file.index?.calendar && settings.get(name) != null).map((
    name,
  ) => ({
    key: [name],
    reason: "is not used, as the input has timestamps of its own",
    hint: "+generator.carry=false drops those",
  }));
  return [...file.warnings ?? [], ...unread, ...padded, ...unused];
}

/** `Rows.review` for the file at `path`. */
export function reviewOf(path: string, file: DataFile, settings: Settings): Rows["review"] {
  return (outputs) => {
    const [{ spec }] = outputs;
    for (const output of outputs) refuseLesserCopy(path, file, output, settings);
    const time = file.index?.calendar && file.index.names?.timestamp;
    if (!isTable(spec)) return lostInArrays(spec, spec.index, time);
    refuseNewDates(file, spec, settings);
    const styled = spec.columns.flatMap(([from, to]) => typeof to === "string" ? [] : [from]);
    const bare = [...file.styles?.keys() ?? []].filter((name) =>
      file.index && !styled.includes(name) && spec.fields.some((field) => field.name === name)
    );
    return bare.map((name) => ({
      key: ["transforms"],
      reason: `may change the codes of "${name}", so it is written without its text`,
      hint: `give that again under columns.${name}`,
    }));
  };
}
