/** The names that every formula knows. A field of the same name wins. */
import type { Expression } from "../config/grammar/expression.ts";
import { didYouMean } from "../errors.ts";
import { iota, lift } from "../graph/mod.ts";
import type { Host } from "./context.ts";
import { type DatePart, datePartsOf } from "./dates.ts";
import { FUNCTIONS } from "./functions/mod.ts";
import { fault, type Formula } from "./parse.ts";
import { constantValue, RANK, type Value } from "./value.ts";

export interface FormulaName {
  readonly doc: string;
  /** Without it, the host knows the value. */
  readonly value?: (host: Host) => Value;
}

function time({ steps }: Host): Value {
  const line = { slope: lift(1, "float64"), offset: lift(0, "float64") };
  return { sym: iota(steps, 1, RANK), exact: true, grows: true, line };
}

function fixed(doc: string, value: number | boolean): FormulaName {
  return { doc, value: () => constantValue(value) };
}

function ofDate(part: DatePart, doc: string): FormulaName {
  const value = (host: Host): Value => (
    { sym: datePartsOf(host.minutes())[part].toRank(RANK), exact: true }
  );
  return { doc, value };
}

export const NAMES: ReadonlyMap<string, FormulaName> = new Map(Object.entries({
  t: { doc: "The step, from 0", value: time },
  series: { doc: "The row's number in the whole run, from 0" },
  seq_len: { doc: "The steps of a row" },
  minute: ofDate("minute", "0 to 59"),
  hour: ofDate("hour", "0 to 23"),
  weekday: ofDate("weekday", "Monday is 0, and Sunday 6"),
  day: ofDate("day", "The day of the month, from 1"),
  month: ofDate("month", "1 to 12"),
  year: ofDate("year", "The year"),
  dayofyear: ofDate("dayofyear", "1 to 366"),
  pi: fixed("3.14159...", Math.PI),
  e: fixed("2.71828...", Math.E),
  inf: fixed("Infinity", Infinity),
  nan: fixed("Not a number", NaN),
  True: fixed("1", true),
  False: fixed("0", false),
}));

function hintFor(name: string, isAlone: boolean, fields: readonly string[]): string {
  const known = [...fields, ...NAMES.keys()];
  const called = FUNCTIONS.get(name);
  if (called) return `it is a function: write ${called.example}`;
  const guess = name.length > 1 ? didYouMean(name, known) : undefined;
  const looksLikeTarget = isAlone && /(^|\.)[A-Z]\w+$/.test(name);
  if (looksLikeTarget && !guess) return `write {_target_: ${name}}`;
  const listed = fields.length ? `the fields ${fields.slice(0, 20).join(", ")}, and ` : "";
  return guess ?? `a formula knows ${listed}t, series, seq_len, pi and the calendar's names; ` +
      `write \${${name}} to read a key of the config`;
}

export function valueOfName(expression: Expression<"name">, host: Host, formula: Formula): Value {
  const { name } = expression;
  const value = host.read(name) ?? NAMES.get(name)?.value?.(host);
  if (value) return value;
  const hint = hintFor(name, expression === formula.root, host.fields);
  throw fault(expression, `unknown name "${name}"`, hint);
}
