/** Reads JSON objects that follow each other: a line each, spread over lines, or in one array. */
import { InputError, messageOf } from "../../../errors.ts";
import type { Input } from "../input.ts";
import type { ReadOptions } from "../options.ts";
import type { ByteStream } from "../stream.ts";
import type { Table } from "../table.ts";
import { type Block, codesOf, type Spans } from "./block.ts";
import { checkLength, countOf, type Source, textOf } from "./decode.ts";
import { Scanner } from "./json.ts";
import { textTable } from "./table.ts";

const HINT = 'each record is an object, as from pandas\' to_json(orient="records")';

/** Cuts whole records off the text that it is given. */
class Splitter {
  /** What is not yet split, and the line on which that starts. */
  rest = "";
  line = 1;
  #inArray = false;

  constructor(private readonly file: string) {}

  #refusal(reason: string): InputError {
    const place = { file: this.file, line: this.line };
    return new InputError(`bad JSON: ${reason}`, { place, hint: HINT });
  }

  #skipPunctuation(scanner: Scanner): void {
    while (true) {
      if (scanner.take(this.#inArray ? "]" : "[")) this.#inArray = !this.#inArray;
      else if (!scanner.take(",")) return;
    }
  }

  split(isLast: boolean): Block {
    const text = this.rest;
    const newline = text.includes("\n") ? "\n" : "\r";
    const scanner = new Scanner(text);
    const lines: number[] = [];
    const found = new Map<string, number[]>();
    const add = (key: string, start: number, end: number): void => {
      if (!found.has(key)) found.set(key, []);
      const bounds = found.get(key)!;
      bounds[2 * lines.length] = start;
      bounds[2 * lines.length + 1] = end;
    };
    let start = 0;
    let lineEnd = text.indexOf(newline);
    while (true) {
      this.#skipPunctuation(scanner);
      start = scanner.at;
      for (; lineEnd >= 0 && lineEnd < start; lineEnd = text.indexOf(newline, lineEnd + 1)) {
        this.line += 1;
      }
      if (start === text.length) break;
      try {
        scanner.object(add);
      } catch (error) {
        if (!isLast && scanner.at >= text.length) break;
        throw this.#refusal(messageOf(error));
      }
      lines.push(this.line);
    }
    if (isLast && this.#inArray) throw this.#refusal("the array is never closed");
    this.rest = text.slice(start);
    const firsts = Int32Array.from(lines, (_, row) => 2 * row);
    const spansOf = (some: readonly number[]): Spans => {
      const bounds = new Int32Array(2 * lines.length + 2);
      bounds.set(some);
      return { bounds, firsts, offset: 0 };
    };
    const columns = new Map([...found].map(([key, some]) => [key, spansOf(some)]));
    return { text, codes: codesOf(text), lines: Float64Array.from(lines), columns };
  }
}

async function* blocksOf(stream: ByteStream, source: Source): AsyncGenerator<Block> {
  const splitter = new Splitter(source.file);
  const lineAt = (before: string): number => splitter.line + countOf("\n", splitter.rest + before);
  let tried = 0;
  for await (const piece of textOf(stream, source, lineAt)) {
    splitter.rest = [splitter.rest, piece].join("");
    checkLength(splitter.rest);
    // A long record is tried again only once its text has doubled.
    if (splitter.rest.length < 2 * tried) continue;
    yield splitter.split(false);
    tried = splitter.rest.length;
  }
  yield splitter.split(true);
}

/** How pandas' `to_json` starts unless it is told to write records. */
const OTHER_ORIENT = /^\{"(columns":\[.*"index":|schema":\{"fields"|[^"]*":\{")/;

export async function read(input: Input, options: ReadOptions): Promise<Table> {
  const source = { file: input.name, encoding: options.encoding, warnings: [] };
  const syntax = { ...options, decimal: ".", json: true } as const;
  const parse = (stream: ByteStream): AsyncIterable<Block> => blocksOf(stream, source);
  const table = await textTable(input, parse, syntax, source.warnings);
  if (table.length !== 1) return table;
  const head = new TextDecoder().decode(await input.preview().upTo(4096));
  const hasNumber = table.columns.some(({ meaning, shape }) => !meaning && !shape.length);
  if (hasNumber || !OTHER_ORIENT.test(head)) return table;
  throw new InputError("it is one object of columns, and no list of records", { hint: HINT });
}
