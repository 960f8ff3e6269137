import { InputError } from "../../../errors.ts";
import type { Input } from "../input.ts";
import type { ReadOptions } from "../options.ts";
import type { ByteStream } from "../stream.ts";
import type { Table } from "../table.ts";
import { type Block, cellText } from "./block.ts";
import { checkLength, countOf, type Source, textOf, warnOnce } from "./decode.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { Records } from "./records.ts";
import { textTable } from "./table.ts";

/** The records that are data, which it moves up in `records`. */
function blockOf(records: Records, dialect: Dialect, file: string): Block {
  const { text, codes, bounds } = records;
  const { names, firstLine, skipsEmpty } = dialect;
  const isEmpty = (from: number, to: number): boolean => {
    for (let at = from; at < to; at += 2) if (bounds[at] < bounds[at + 1]) return false;
    return true;
  };
  let kept = 0;
  for (let i = 0; i < records.count; i++) {
    const line = records.lines[i];
    const first = records.firsts[i];
    const end = records.firsts[i + 1];
    const count = (end - first) / 2;
    if (line < firstLine) continue;
    // A blank line is a record only where one null would fill it.
    const mayBeBlank = names.length > 1 && (skipsEmpty || count !== names.length);
    if (mayBeBlank && isEmpty(first, end)) continue;
    if (count < names.length || !isEmpty(first + 2 * names.length, end)) {
      if (text[bounds[first]] === "#") continue;
      throw new InputError(`the header has ${names.length} cells, but this line ${count}`, {
        place: { file, line },
        hint:
          "quote a cell that holds the delimiter, or set generator.delimiter or generator.header",
      });
    }
    records.lines[kept] = line;
    records.firsts[kept] = first;
    kept += 1;
  }
  const lines = records.lines.subarray(0, kept);
  const firsts = records.firsts.subarray(0, kept);
  const columns = new Map(names.map((name, i) => [name, { bounds, firsts, offset: 2 * i }]));
  return { text, codes, lines, columns };
}

async function* blocksOf(
  stream: ByteStream,
  source: Source,
  dialect: Dialect,
): AsyncGenerator<Block> {
  const { file } = source;
  const { newline } = dialect;
  const records = new Records(dialect);
  let rest = "";
  let tried = 0;
  let last = { line: 0, cell: "" };
  const split = async (): Promise<Block> => {
    rest = await records.split(rest);
    tried = rest.length;
    const block = blockOf(records, dialect, file);
    const row = block.lines.length - 1;
    const [first] = block.columns.values();
    if (row >= 0) last = { line: block.lines[row], cell: cellText(block.text, first, row) };
    return block;
  };
  const lineAt = (before: string): number => records.line + countOf(newline, rest + before);
  for await (const piece of textOf(stream, source, lineAt)) {
    rest = [rest, piece].join("");
    checkLength(rest);
    // A long record is tried again only once its text has doubled.
    if (rest.length >= 2 * tried) yield await split();
    if (records.strayQuote) break;
  }
  if (rest && !rest.endsWith(newline)) rest += newline;
  if (!records.strayQuote) yield await split();
  if (/^(grand )?(totals?|sum):?$/i.test(last.cell)) {
    const reason = `the last line starts with "${last.cell}", and is read as data`;
    warnOnce(source, {
      place: { file, line: last.line },
      reason,
      hint: "remove it if it is a sum",
    });
  }
  if (!rest) return;
  const reason = records.strayQuote ? "a quote ends inside a cell" : "a quote is never closed";
  const hint = 'write a quote inside a quoted cell as ""';
  throw new InputError(reason, { place: { file, line: records.line }, hint });
}

/** The first lines. */
async function sampleOf(input: Input, source: Source): Promise<string> {
  const stream = input.preview();
  let sample = "";
  const lineAt = (before: string): number => 1 + countOf("\n", sample + before);
  for await (const piece of textOf(stream, source, lineAt)) {
    sample += piece;
    checkLength(sample);
    const end = Math.max(sample.lastIndexOf("\n"), sample.lastIndexOf("\r"));
    const isEnough = sample.length > 1 << 15 && sample.split(/[\r\n]+/, 5).length === 5;
    if (isEnough) return sample.slice(0, end + 1);
  }
  return sample;
}

export async function read(input: Input, options: ReadOptions): Promise<Table> {
  const source = { file: input.name, encoding: options.encoding, warnings: [] };
  const sample = await sampleOf(input, source);
  const dialect = await dialectOf(sample, input.name, options, source.warnings);
  const parse = (stream: ByteStream): AsyncIterable<Block> => blocksOf(stream, source, dialect);
  const syntax = { ...options, delimiter: dialect.delimiter, json: false };
  return textTable(input, parse, syntax, source.warnings);
}
