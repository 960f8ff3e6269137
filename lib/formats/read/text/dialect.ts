/** Finds from the start of a CSV file its delimiter, its header and what lies above that. */
import { InputError } from "../../../errors.ts";
import type { Warning } from "../../../warnings.ts";
import type { ReadingOptions } from "../options.ts";
import { unguarded } from "./block.ts";
import { BOOL, kindOf, MISSING_WORDS, plainSpelling, TEXT } from "./numbers.ts";
import { Records, type Separators } from "./records.ts";
import { parseTime } from "./times.ts";

export interface Dialect extends Separators {
  /** An unnamed first column is `""`. */
  readonly names: readonly string[];
  /** The first line that can hold data. */
  readonly firstLine: number;
  /** Whether a line of mere delimiters is a spreadsheet's empty row, and not a row of nulls. */
  readonly skipsEmpty: boolean;
}

interface Line {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The earlier wins a tie: where commas and semicolons both fit, the commas are decimal. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
/** For a file of one column. */
const NO_DELIMITER = "\x1f";
const SAMPLE_LINES = 200;

function typeOf(cell = ""): "null" | "number" | "bool" | "time" | "list" | "text" {
  if (!cell || MISSING_WORDS.has(cell)) return "null";
  if (kindOf(cell) === BOOL) return "bool";
  if (parseTime(cell, "dmy") ?? parseTime(cell, "mdy")) return "time";
  const spellings = [plainSpelling(cell, "."), plainSpelling(cell, ",")];
  if (spellings.some((plain) => kindOf(plain) !== TEXT)) return "number";
  return /^\[.*\]$/s.test(cell) ? "list" : "text";
}

const filled = ({ cells }: Line): number => cells.filter(Boolean).length;
const isComment = ({ cells }: Line): boolean => /^#(?!N\/A)/.test(cells[0]);

async function linesOf(text: string, separators: Separators): Promise<Line[]> {
  const records = new Records(separators);
  await records.split(text);
  const lines = [...records.lines.subarray(0, Math.min(records.count, SAMPLE_LINES))];
  const all = lines.map((line, i) => ({ line, cells: records.cells(i) }));
  // numpy's header is a comment, which spaces make one cell longer than the line below.
  return all.map((line, i) => {
    const below = all[i + 1]?.cells ?? ["#"];
    const isHeading = line.cells[0] === "#" && below[0] !== "#" &&
      line.cells.length === below.length + 1;
    return isHeading ? { ...line, cells: line.cells.slice(1) } : line;
  });
}

/** The most common number of cells, and the share of the lines that have it. */
function widthOf(lines: readonly Line[]): { width: number; share: number } {
  const used = lines.filter((line) => filled(line) > 0);
  const groups = [...Map.groupBy(used, ({ cells }) => cells.length)];
  groups.sort(([a, some], [b, others]) => others.length - some.length || b - a);
  const [width, members] = groups[0] ?? [1, []];
  return { width, share: members.length / Math.max(1, used.length) };
}

/** How many lines are titles, comments or blank. */
function preambleOf(lines: readonly Line[]): number {
  const { width } = widthOf(lines);
  const isAbove = (line: Line, i: number): boolean => {
    const next = lines[i + 1];
    if (!filled(line)) return true;
    if (!next) return false;
    if (isComment(line) && (line.cells.length !== width || isComment(next))) return true;
    if (line.cells.length !== width) {
      const gap = lines.findIndex((later, j) => j > i && !filled(later));
      const isApart = gap > 0 && lines.slice(i, gap).every(({ cells }) => cells.length !== width);
      if (isApart && gap < lines.length - 1) return true;
    }
    if (width === 1 || filled(line) > 1 || typeOf(line.cells[0]) !== "text") return false;
    const below = lines.slice(i + 1).find((later) => filled(later) > 1);
    return line.cells.length < width ||
      (below !== undefined && isHeader(below, lines.slice(i + 2)));
  };
  return Math.max(0, lines.findIndex((line, i) => !isAbove(line, i)));
}

/** Whether the numbers of a line count from 0, as pandas names columns, or are years in order. */
function countsUp(cells: readonly string[]): boolean {
  const numbers = cells.filter((cell) => typeOf(cell) === "number");
  if (!numbers.length || !numbers.every((cell) => /^\d+$/.test(cell))) return false;
  const years = numbers.length > 1 &&
    numbers.every((cell, i) => /^(19|20)\d\d$/.test(cell) && cell > (numbers[i - 1] ?? ""));
  return years || numbers.every((cell, i) => Number(cell) === i);
}

/** A line is data only if its cells have the types of those below, and not all are text. */
function isHeader({ cells, line }: Line, lines: readonly Line[]): boolean {
  const below = lines.filter((other) => other.line > line).slice(0, 20);
  const types = cells.map((cell) => typeOf(cell));
  if (types.every((type) => type === "text" || type === "null")) return true;
  return types.some((type, i) => {
    const others = below.map((other) => typeOf(other.cells[i])).filter((each) => each !== "null");
    return type !== "null" && others.length > 0 && !others.includes(type);
  });
}

/** Spaces part cells only where that gives numbers, since dates and names have spaces too. */
function fitsSpaces(body: readonly Line[]): boolean {
  return body.length > 0 && body.every(({ cells }) => {
    const whole = cells.join(" ");
    return !filled({ line: 0, cells }) ||
      (typeOf(whole) === "text" && typeOf(cells.at(-1)) !== "text" && !/[,;\t]/.test(whole));
  });
}

async function delimiterOf(text: string, newline: "\n" | "\r"): Promise<string> {
  let best = { delimiter: NO_DELIMITER, share: 0 };
  for (const delimiter of DELIMITERS.filter((each) => text.includes(each))) {
    const all = await linesOf(text, { delimiter, newline });
    const start = preambleOf(all);
    const lines = all.slice(start);
    const [first] = lines;
    if (!first || first.cells.length < 2) continue;
    if (delimiter === " ") {
      const isEven = widthOf(lines.filter((line) => !isComment(line))).share === 1;
      if (best.share > 0 || !isEven || !fitsSpaces(lines.slice(1))) continue;
    }
    // One name above `1,5` and `2,5` is a column of decimals, and no title.
    const isTitled = all.slice(0, start).some((line) => filled(line) && !isComment(line));
    const share = widthOf(lines).share;
    if (isTitled && !isHeader(first, lines)) continue;
    const score = isTitled ? 0.99 * share : share;
    if (score > best.share) best = { delimiter, share: score };
  }
  return best.delimiter;
}

/** As pandas does, names a repeated column `name.1`, `name.2`... */
function distinct(header: readonly string[]): string[] {
  const names = new Set<string>();
  for (const name of header) {
    let unique = name;
    for (let i = 1; names.has(unique); i++) unique = `${name}.${i}`;
    names.add(unique);
  }
  return [...names];
}

function namesOf(header: readonly string[], body: readonly Line[]): string[] {
  const names = header.map((cell, i) => unguarded(i ? cell : cell.replace(/^# +(?=\S+$)/, "")));
  // A delimiter at the end of each line makes no column.
  const isUnused = (i: number): boolean => !names[i] && body.every(({ cells }) => !cells[i]);
  while (names.length > 1 && isUnused(names.length - 1)) names.pop();
  return distinct(names.map((name, i) => name || (i === 0 ? "" : `column_${i + 1}`)));
}

/** `sample` is the start of `file`. What is guessed or passed over adds to `warnings`. */
export async function dialectOf(
  sample: string,
  file: string,
  { header, ...options }: ReadingOptions,
  warnings: Warning[],
): Promise<Dialect> {
  const newline = /^[^\n]*?\r(?!\r*\n)/.test(sample.slice(0, 1 << 16).replace(/"[^"]*"/g, ""))
    ? "\r"
    : "\n";
  const declared = /^"?sep=(.)"?\r?$/im.exec(sample.slice(0, 9))?.[1];
  const from = typeof header === "number" ? header : 1 + Number(declared !== undefined);
  const text = sample.split(newline).slice(from - 1).join(newline).replace(/(?<![\r\n])$/, newline);
  const delimiter = options.delimiter ?? declared ?? await delimiterOf(text, newline);
  const all = await linesOf(text, { delimiter, newline });
  const start = header ? Math.max(0, all.findIndex(filled)) : preambleOf(all);
  const [first, ...body] = all.slice(start);
  if (!first) return { delimiter, newline, names: [""], firstLine: from, skipsEmpty: true };
  if (!filled(first)) throw new InputError("it has no line with anything on it");
  const place = { file, line: first.line + from - 1 };
  if (all.slice(0, start).some((line) => filled(line) && !isComment(line))) {
    const hint = "if the table starts elsewhere, give its first line, as in +generator.header=1";
    warnings.push({ place, reason: "the lines above this one are taken for a title", hint });
  }
  const isNamed = isHeader(first, body) || (!first.cells[0] && body[0]?.cells[0] === "0");
  const isCounted = header === undefined && !isNamed && countsUp(first.cells);
  if (isCounted) {
    const hint = "if they are data, say +generator.header=false";
    warnings.push({ place, reason: "these numbers are taken for the names of columns", hint });
  }
  const hasHeader = header === undefined ? isNamed || isCounted : header !== false;
  const names = hasHeader
    ? namesOf(first.cells, body)
    : first.cells.map((_, i) => `column_${i + 1}`);
  const isLabelled = names.includes("series") ||
    body.some(({ cells }) => cells.some((cell) => ["text", "time"].includes(typeOf(cell))));
  const firstLine = place.line + Number(hasHeader);
  return { delimiter, newline, names, firstLine, skipsEmpty: isLabelled };
}
