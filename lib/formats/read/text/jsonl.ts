import { InputError, messageOf } from "../../../errors.ts";
import type { Input } from "../input.ts";
import type { ByteStream } from "../stream.ts";
import type { Table } from "../table.ts";
import { type Cell, scanObject } from "./json.ts";
import { linesOf } from "./lines.ts";
import { type TextBatch, textTable } from "./table.ts";

async function* batchesOf(stream: ByteStream, file: string): AsyncGenerator<TextBatch> {
  let line = 0;
  for await (const texts of linesOf(stream)) {
    const lines: number[] = [];
    const columns = new Map<string, Cell[]>();
    const add = (key: string, cell: Cell): void => {
      if (!columns.has(key)) columns.set(key, []);
      columns.get(key)![lines.length] = cell;
    };
    for (const text of texts) {
      line++;
      if (!text.trim()) continue;
      try {
        scanObject(text, add);
      } catch (error) {
        throw new InputError(`bad JSON: ${messageOf(error)}`, { place: { file, line } });
      }
      lines.push(line);
    }
    yield { lines, columns };
  }
}

export function read(input: Input): Promise<Table> {
  return textTable(input, (stream) => batchesOf(stream, input.name));
}
