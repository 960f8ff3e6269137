/** Makes a table of text. Text declares no types, so it is read twice: first to find them. */
import { didYouMean, InputError, type Place } from "../../../errors.ts";
import type { Tensor } from "../../../tensor/tensor.ts";
import type { Warning } from "../../../warnings.ts";
import type { Input } from "../input.ts";
import type { ByteStream } from "../stream.ts";
import { type Column, listed, SeriesPattern, type Table } from "../table.ts";
import type { Block, TextColumn } from "./block.ts";
import { convert } from "./convert.ts";
import { Findings, type Syntax } from "./findings.ts";
import { Kept } from "./kept.ts";
import { quickNumber } from "./numbers.ts";
import { columnOf, decimalOf } from "./typing.ts";

/** What pandas calls its index when it writes it, and when it has read that back. */
const INDEX_HEADINGS = ["", "Unnamed: 0"];

/** A column's whole numbers, with NaN for any other cell. */
function integersOf({ codes, lines, columns }: Block, name: string): Float64Array | undefined {
  const spans = columns.get(name);
  if (!spans) return undefined;
  const { bounds, firsts, offset } = spans;
  const numbers = new Float64Array(lines.length);
  for (let row = 0; row < numbers.length; row++) {
    const at = firsts[row] + offset;
    numbers[row] = quickNumber(codes, bounds[at], bounds[at + 1], -1);
  }
  return numbers;
}

/** An index that only counts the lines is left out. Any other is kept, and is no field. */
function withoutIndex(columns: readonly TextColumn[], counter: SeriesPattern): TextColumn[] {
  const [first, ...others] = columns;
  if (!others.length || !INDEX_HEADINGS.includes(first.name)) return [...columns];
  if (counter.first! <= 1 && !counter.denies(1)) return others;
  let name = "index";
  while (others.some((other) => other.name === name)) name = `_${name}`;
  return [{ ...first, name, aside: true }, ...others];
}

function checkTypes({ types = {} }: Syntax, names: readonly string[]): void {
  const unknown = Object.keys(types).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  throw new InputError(`generator.types names "${unknown}", and there is no such column`, {
    hint: didYouMean(unknown, names) ?? `it has ${names.slice(0, 20).join(", ")}`,
  });
}

/** A smaller file is parsed again sooner than a temporary one is made. */
const LEAST_KEPT_BYTES = 1 << 18;

/** Where to keep the values of a large CSV file, if there is any such place. */
async function keptFor(input: Input, syntax: Syntax): Promise<Kept | undefined> {
  const isPlain = !syntax.json && !syntax.missing && !syntax.thousands && !syntax.isPart;
  if (!isPlain || (input.region?.size ?? 0) < LEAST_KEPT_BYTES) return undefined;
  return await input.temporary().then((file) => new Kept(file), () => undefined);
}

export async function textTable(
  input: Input,
  parse: (stream: ByteStream) => AsyncIterable<Block>,
  syntax: Syntax,
  warnings: Warning[],
): Promise<Table> {
  const file = input.name;
  const findings = new Map<string, Findings>();
  const pattern = new SeriesPattern();
  const counter = new SeriesPattern();
  const kept = await keptFor(input, syntax);
  let values = new Float64Array();
  let length = 0;
  const complete = await input.survey(parse, (block) => {
    length += block.lines.length;
    const rows = block.lines.length;
    const size = rows * block.columns.size;
    if (values.length < size) values = new Float64Array(2 * size);
    for (const [i, [name, spans]] of [...block.columns].entries()) {
      if (!findings.has(name)) findings.set(name, new Findings(name, syntax, kept !== undefined));
      findings.get(name)!.study(block, spans, values.subarray(i * rows));
    }
    kept?.add(values.subarray(0, size), rows);
    const series = integersOf(block, "series");
    if (series) pattern.add(series, integersOf(block, "step"));
    const [first] = findings.keys();
    const index = INDEX_HEADINGS.includes(first) && integersOf(block, first);
    if (index) counter.add(index);
  });
  checkTypes(syntax, [...findings.keys()]);
  const all = [...findings.values()];
  const warn = (warning: Warning): void => void warnings.push(warning);
  const context = { file, syntax, length, complete, decimal: decimalOf(all), warn };
  const columns = all.map((found) => columnOf(found, context));
  return {
    ...listed(syntax.released ? columns : withoutIndex(columns, counter)),
    length: complete ? length : null,
    warnings,
    pattern: () => Promise.resolve(pattern),
    async *batches(wanted: readonly Column[]): AsyncGenerator<Tensor[]> {
      const own = wanted as readonly TextColumn[];
      if (kept?.failed === false && own.every((it) => findings.get(it.heading)!.values.serve(it))) {
        const places = new Map(all.map(({ name }, i) => [name, i]));
        return yield* kept.batches(own, own.map(({ heading }) => places.get(heading)!), all.length);
      }
      for await (const block of parse(input.stream())) {
        if (!block.lines.length) continue;
        yield own.map((column) => convert(column, block, syntax, file));
      }
    },
    async locate(row: number): Promise<Place> {
      for await (const { lines } of input.region ? parse(input.stream()) : []) {
        if (row < lines.length) return { file, line: lines[row] };
        row -= lines.length;
      }
      return { file: `${file}, row ${row + 1}` };
    },
  };
}
