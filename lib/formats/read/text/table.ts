/** Makes a table of text. Text declares no types, so it is read twice: first to find them. */
import { InputError } from "../../../errors.ts";
import { allocate, isFloat } from "../../../tensor/dtype.ts";
import { type FieldSpec, type Shape, sizeOf, type Tensor } from "../../../tensor/tensor.ts";
import { checkExpansion, type Skipped } from "../data_file.ts";
import type { Input } from "../input.ts";
import type { ByteStream } from "../stream.ts";
import { RAGGED, SeriesPattern, type Table } from "../table.ts";
import type { Cell } from "./json.ts";
import { dtypeFor, eachToken, holds, kindOf, NULL, shapeOf, valueOf } from "./values.ts";

/** Consecutive records. A column that is absent or has a hole is null there. */
export interface TextBatch {
  /** The line on which each record starts. */
  readonly lines: readonly number[];
  readonly columns: ReadonlyMap<string, readonly (Cell | undefined)[]>;
}

/** What the records so far have shown of a column. */
interface Findings {
  kinds: number;
  /** How many of its cells are not null. */
  filled: number;
  shape?: Shape;
  ragged?: boolean;
}

function study(found: Findings, cells: readonly (Cell | undefined)[]): void {
  const note = (token: string): void => {
    found.kinds |= kindOf(token);
  };
  // Unlike a loop, forEach doesn't visit the holes of a sparse column.
  cells.forEach((cell) => {
    if (!cell || found.ragged) return;
    found.filled++;
    found.shape ??= shapeOf(cell);
    found.ragged = !eachToken(cell, found.shape, note);
  });
}

function columnOf(
  name: string,
  { kinds, filled, shape = [], ragged }: Findings,
  length: number,
  complete: boolean,
): FieldSpec | Skipped {
  const dtype = dtypeFor(kinds);
  if (!dtype || ragged) return { name, type: dtype ? RAGGED : "text" };
  const masked = Boolean(kinds & NULL) || filled < length || (!complete && isFloat(dtype));
  return { name, dtype, shape, masked };
}

function convert(column: FieldSpec, { lines, columns }: TextBatch, input: Input): Tensor {
  const { name, dtype, masked } = column;
  const cells = columns.get(name) ?? [];
  const shape = [lines.length, ...column.shape];
  checkExpansion(lines.length, sizeOf(shape));
  const data = allocate(dtype, sizeOf(shape));
  const mask = masked ? new Uint8Array(data.length) : undefined;
  let next = 0;
  let fits = true;
  const store = (token: string): void => {
    // The survey has seen the whole of a file, but only the start of a pipe.
    if (!input.region) fits &&= token ? holds(dtype, kindOf(token)) : masked;
    if (token && fits) data[next] = valueOf(token, dtype);
    else if (mask) mask[next] = 1;
    next++;
  };
  lines.forEach((line, i) => {
    if (eachToken(cells[i] ?? "", column.shape, store) && fits) return;
    throw new InputError(`this value of "${name}" is unlike the ${dtype} values before it`, {
      place: { file: input.name, line },
      hint: "the types of a pipe are taken from its start; save it to a file, and read that",
    });
  });
  return { dtype, shape, data, mask };
}

export async function textTable(
  input: Input,
  parse: (stream: ByteStream) => AsyncIterable<TextBatch>,
): Promise<Table> {
  const findings = new Map<string, Findings>();
  const pattern = new SeriesPattern();
  let length = 0;
  const complete = await input.survey(parse, ({ lines, columns }) => {
    length += lines.length;
    for (const [name, cells] of columns) {
      if (!findings.has(name)) findings.set(name, { kinds: 0, filled: 0 });
      study(findings.get(name)!, cells);
    }
    const [series, step] = ["series", "step"].map((name) => columns.get(name))
      .map((cells) => cells && new Float64Array(lines.map((_, i) => Number(cells[i] || NaN))));
    if (series) pattern.add(series, step);
  });
  const found = [...findings].map(([name, seen]) => columnOf(name, seen, length, complete));
  return {
    columns: found.filter((column) => "dtype" in column),
    skipped: found.filter((column) => "type" in column),
    length: complete ? length : null,
    pattern: () => Promise.resolve(pattern),
    async *texts(name: string): AsyncGenerator<string[]> {
      for await (const { lines, columns } of parse(input.stream())) {
        const cells = columns.get(name) ?? [];
        yield lines.map((_, i) => String(cells[i] ?? ""));
      }
    },
    async *batches(wanted: readonly FieldSpec[]): AsyncGenerator<Tensor[]> {
      for await (const batch of parse(input.stream())) {
        yield wanted.map((column) => convert(column, batch, input));
      }
    },
  };
}
