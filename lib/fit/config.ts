/** The text of the config that a file's models make. */
import type { Data } from "./data.ts";
import { fieldLines, type Layout } from "./fields.ts";
import type { Model } from "./model.ts";
import { centred, correlation, mean, range } from "./numbers.ts";
import { added, entry, indented, list, quoted, quotedKey, short } from "./spell.ts";
import { lengthFormula } from "./spreads.ts";

/** Names that the formulas use, or that a table gives to its index. */
const RESERVED = ["t", "pi", "series", "step", "timestamp"];
/** float32 has seven digits, and a change needs three of them. */
const MOST_FLOAT32_RATIO = 1e4;

/** A name that a field cannot have is given to its column by `columns`. */
function namesOf(columns: readonly string[], isAlone: boolean): Layout["names"] {
  const taken = new Set(columns);
  const stems = new Set<string>();
  const unique = (name: string, among: Set<string>): string => {
    let own = name;
    for (let i = 2; among.has(own); i++) own = `${name}${i}`;
    among.add(own);
    return own;
  };
  return columns.map((name) => {
    const isUsable = /^[\p{L}\p{N}][^$\\`.\p{C}]*$/u.test(name) && !RESERVED.includes(name);
    const stem = unique(name.replace(/[^a-z\d]/gi, "").slice(0, 24) || "x", stems);
    return { field: isUsable ? name : unique("value", taken), prefix: isAlone ? "_" : `_${stem}_` };
  });
}

/** Columns whose levels rise together across the series share an order. */
function ordersOf({ columns }: Data): number[] {
  const levels = columns.map(({ rows }) => centred([Float64Array.from(rows, mean)]));
  return levels.map((own, i) => range(i).find((j) => correlation(own, levels[j]) > 0.5) ?? i);
}

/** Times that are numbers need a field, unless they are the steps. */
function timeFormula({ numbers }: Data): string | undefined {
  if (!numbers || (numbers.first === 0 && numbers.step === 1)) return undefined;
  return added([String(numbers.first), numbers.step === 1 ? "t" : `${short(numbers.step, 9)} * t`]);
}

function namesIn(data: Data): string[] {
  return [...data.columns.map(({ name }) => name), ...timeFormula(data) ? [data.timeName!] : []];
}

/** The name of each column's field. */
export function fieldsOf(data: Data): string[] {
  return namesOf(namesIn(data), false).map(({ field }) => field);
}

function renamings(data: Data): string[] {
  const { id, dates, timeName } = data;
  const names = namesIn(data);
  const fields = fieldsOf(data);
  const isTaken = (name: string): boolean => [...names, id?.name, timeName].includes(name);
  const index = new Map<string, string>();
  if (id?.isText) index.set("series", `{ name: ${quoted(id.name)}, format: "series_{}" }`);
  else if (id) index.set("series", quoted(id.name));
  else if (isTaken("series")) index.set("series", "series_number");
  if (timeName !== undefined && !dates && !timeFormula(data)) index.set("step", quoted(timeName));
  else if (timeName !== undefined || dates || isTaken("step")) index.set("step", "null");
  if (dates && timeName !== undefined) index.set("timestamp", quoted(timeName));
  return [
    ...[...index].filter(([from, to]) => from !== to).map(([from, to]) => `${from}: ${to}`),
    ...names.flatMap((name, i) => name === fields[i] ? [] : `${fields[i]}: ${quoted(name)}`),
  ];
}

function missingStep({ missing }: Model, field: string): string[] {
  if (!missing) return [];
  const { share, length } = missing;
  // Values that go missing one by one also meet by chance.
  const steps = Math.round(length * (1 - share));
  const params = steps < 2 ? [`probability: ${short(share)}`] : [
    `probability: ${short(1 - (1 - share) ** (1 / steps))}`,
    `length: ${steps}`,
  ];
  const name = steps < 2 ? "MissingValues" : "MissingGaps";
  const keys = `keys: ${list([quotedKey(field)])}`;
  return [`- _target_: datagen.transformer.${name}`, ...indented([...params, keys])];
}

function needsFloat64({ level, std, isWhole, noise, form }: Model): boolean {
  const size = Math.abs(level.mean) + std;
  const finest = (form === "add" && noise?.std) || std;
  if (size > 1e30 || (size > 0 && size < 1e-30) || (isWhole && size > 1e7)) return true;
  return finest > 0 ? size > MOST_FLOAT32_RATIO * finest : short(size, 6) !== String(size);
}

function section(key: string, lines: readonly string[]): string[] {
  return lines.length ? [`${key}:`, ...indented(lines)] : [];
}

export function configOf(data: Data, models: readonly Model[]): string {
  const { lengths, dates } = data;
  const longest = lengths.reduce((a, b) => Math.max(a, b));
  const length = lengthFormula(lengths);
  const time = timeFormula(data);
  const names = namesOf(namesIn(data), models.length === 1);
  const steps = length ? undefined : longest;
  const layout = { models, names, orders: ordersOf(data), series: lengths.length, steps };
  const groups = [
    ...length ? [entry("_length", length, "The steps of each series.")] : [],
    ...time ? [entry(names.at(-1)!.field, time)] : [],
    ...models.map((_, column) => fieldLines(layout, column)),
  ];
  const fields = groups.flatMap((lines, i) => i > 0 ? ["", ...lines] : lines);
  const cut = ["- _target_: datagen.transformer.Lengths", "  length: ${generator.fields._length}"];
  const transforms = [
    ...models.flatMap((model, i) => missingStep(model, names[i].field)),
    ...length ? cut : [],
  ];
  const isWide = models.some(needsFloat64) || (time !== undefined && time.includes("."));
  return [
    "# Written by datagen fit. A name that starts with _ is a part, and is not in the output.",
    `batch_size: ${lengths.length}`,
    `seq_len: ${longest}`,
    ...dates ? [`start: "${dates.start}"`, `freq: ${dates.freq}`] : [],
    ...isWide ? ["dtype: float64"] : [],
    ...section("generator", ["_target_: datagen.Formula", ...section("fields", fields)]),
    ...section("transforms", transforms),
    ...section("columns", renamings(data)),
    "",
  ].join("\n");
}
