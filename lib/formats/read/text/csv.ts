import { InputError } from "../../../errors.ts";
import { attempt } from "../../sink/temporary.ts";
import type { Input } from "../input.ts";
import type { ByteStream } from "../stream.ts";
import type { Table } from "../table.ts";
import { type Cell, scanCell } from "./json.ts";
import { checkLength, linesOf } from "./lines.ts";
import { type TextBatch, textTable } from "./table.ts";

/** How R, SQL and Python write a missing value. */
const NULL_WORDS = ["NA", "N/A", "null", "NULL", "None"];

/** The cells of a record, or nothing if it ends inside quotes. */
function splitRecord(line: string): string[] | undefined {
  const text = line.endsWith("\r") ? line.slice(0, -1) : line;
  if (!text.includes('"')) return text.split(",");
  const cells: string[] = [];
  for (let at = 0; at <= text.length;) {
    let quoted = "";
    if (text[at] === '"') {
      let close = text.indexOf('"', at + 1);
      while (close > 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return undefined;
      quoted = text.slice(at + 1, close).replaceAll('""', '"');
      at = close + 1;
    }
    const comma = text.indexOf(",", at);
    const end = comma < 0 ? text.length : comma;
    cells.push(quoted + text.slice(at, end));
    at = end + 1;
  }
  return cells;
}

/** A heading, without the `'` that keeps a spreadsheet from running it as a formula. */
function nameOf(heading: string): string {
  return heading.replace(/^'(?=\s*[=+\-@]|[\t\r])/, "");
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

function cellOf(text: string): Cell {
  if (text.length <= 4 && NULL_WORDS.includes(text)) return "";
  return text[0] === "[" ? attempt(() => scanCell(text)) ?? text : text;
}

async function* batchesOf(stream: ByteStream, file: string): AsyncGenerator<TextBatch> {
  let names: string[] | undefined;
  let unclosed = "";
  let number = 0;
  let line = 0;
  for await (const texts of linesOf(stream)) {
    const lines: number[] = [];
    const columns: Cell[][] = [];
    for (const text of texts) {
      number++;
      if (!unclosed) line = number;
      const cells = unclosed && !text.includes('"') ? undefined : splitRecord(unclosed + text);
      unclosed = cells ? "" : `${unclosed}${text}\n`;
      checkLength(unclosed);
      // A blank line is a record only where one null would fill it.
      if (!cells || (cells.length === 1 && !cells[0] && names?.length !== 1)) continue;
      if (!names) names = distinct(cells.map(nameOf));
      else if (cells.length === names.length) {
        lines.push(line);
        for (let i = 0; i < cells.length; i++) {
          columns[i] ??= [];
          columns[i].push(cellOf(cells[i]));
        }
      } else {
        throw new InputError(
          `the header has ${names.length} cells, but this line ${cells.length}`,
          {
            place: { file, line },
          },
        );
      }
    }
    yield { lines, columns: new Map(names?.map((name, i) => [name, columns[i] ?? []])) };
  }
  if (unclosed) throw new InputError("a quote is never closed", { place: { file, line } });
}

export function read(input: Input): Promise<Table> {
  return textTable(input, (stream) => batchesOf(stream, input.name));
}
