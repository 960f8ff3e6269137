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

const isTable = ({ format }: WriteSpec): boolean => !format.startsWith("np");
const quoted = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(", ");

/** The input's ids, times and carried columns. */
function ownColumns(index?: Index): IndexColumn[] {
  return index?.columns.filter(({ role }) => role !== "absent") ?? [];
}

/** Refuses to count dates from `start` for lines that have their own. */
function refuseNewDates(file: DataFile, spec: WriteSpec, settings: Settings): void {
  if (!file.index || spec.index?.calendar?.kind !== "range") return;
  if (spec.columns.some(([from, to]) => from === "timestamp" && to === null)) return;
  const numbers = settings.get("start") == null ? file.fields : [];
  const dated = file.index.columns.find(({ meaning }) => meaning?.kind === "time") ??
    [...file.index.columns, ...numbers].find(({ name }) => DATE_NAME.test(name));
  if (!dated) return;
  throw new InputError(
    `column "${dated.name}" has the file's own dates, and start, freq or the preset would make up others`,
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

function lostInArrays({ format, index }: WriteSpec, file: DataFile): Warning[] {
  const own = ownColumns(index).filter(({ role }) => role !== "places" || file.index?.calendar);
  const names = own.map(({ name, role }) =>
    role === "places" ? file.index!.names!.timestamp! : name
  );
  if (!names.length) return [];
  const reason = `${format} has no place for the input's ${quoted([...new Set(names)])}`;
  return [{
    key: ["output"],
    reason,
    hint: "Parquet, Arrow, CSV and JSON Lines keep every column",
  }];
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
    if (!isTable(spec)) return lostInArrays(spec, file);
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
