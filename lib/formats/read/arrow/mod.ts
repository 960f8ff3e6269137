/** Reads Arrow IPC, a record batch at a time. */
import { InputError } from "../../../errors.ts";
import { concatRows } from "../../../tensor/rows.ts";
import { sameShape, type Shape, sliceRows, type Tensor } from "../../../tensor/tensor.ts";
import type { Warning } from "../../../warnings.ts";
import { batchRows, damaged, type Skipped } from "../data_file.ts";
import type { Input, Region } from "../input.ts";
import { widest } from "../lists.ts";
import type { Conversion } from "../meanings.ts";
import type { ReadOptions } from "../options.ts";
import { type Padding, storedColumns } from "../stored.ts";
import { type ByteStream, startsWith } from "../stream.ts";
import { type Column, listed, rowIn, SeriesPattern, type Table, unequalLists } from "../table.ts";
import { type Dictionaries, RecordBatch, type Slicer } from "./batch.ts";
import { DICTIONARY_BATCH, indexedMessages, type Message, messagesOf } from "./messages.ts";
import { RECORD_BATCH, SCHEMA } from "./messages.ts";
import { type ArrowField, conversionOf, fieldsOf, nesting } from "./schema.ts";

/** The slots of Arrow's `Schema`, `DictionaryBatch` and `KeyValue` tables. */
const SCHEMA_SLOTS = { endianness: 0, metadata: 2 };
const DICTIONARY = { id: 0, batch: 1, isDelta: 2 };
const PAIR = { key: 0, value: 1 };

/** A field, how it is read, and what the batches so far have shown of it. */
interface Findings {
  readonly field: ArrowField;
  readonly padding?: Padding;
  conversion?: Conversion;
  shape?: Shape;
  ragged?: boolean;
  nulls?: boolean;
}

function study(found: Findings, batch: RecordBatch): void {
  const { field, conversion } = found;
  if (found.padding || !conversion) return;
  const shape = batch.layout(field)?.shape;
  found.ragged ||= !shape || !sameShape(shape, found.shape ?? shape);
  found.shape = widest(found.shape ?? [], shape ?? batch.longest(field));
  found.nulls ||= batch.hasNulls(field);
  // Reading decimals shows whether they fit a float64.
  if (conversion.isExact) batch.cells(field, conversion);
}

function columnOf(found: Findings, complete: boolean): Column | Skipped {
  const { field, conversion, padding, ragged } = found;
  const { name } = field;
  const lists = nesting(field);
  const leaf = lists.pop()!;
  const type = "list of ".repeat(lists.length) + (leaf.dictionary?.values ?? leaf).type;
  if (!conversion) return { name, type };
  const { dtype, meaning, coded } = conversion;
  const mayHaveNulls = !complete && nesting(field).some(({ nullable }) => nullable);
  const masked = Boolean(found.nulls || ragged || padding) || mayHaveNulls;
  const shape = padding?.shape ?? found.shape ?? lists.map(({ length }) => length);
  return { name, dtype, shape, masked, meaning, coded, ragged };
}

function slicerOf(batch: RecordBatch, found: Findings, column: Column): Slicer {
  const { field, conversion, padding } = found;
  if (column.ragged) return batch.raggedCells(field, conversion!, column);
  const cells = padding
    ? batch.paddedCells(field, conversion!, padding)
    : batch.cells(field, conversion!);
  if (!cells || !sameShape(cells.shape.slice(1), column.shape)) throw unequalLists(column);
  return (first, rows) => sliceRows(cells, first, first + rows);
}

/** The record batches. A dictionary is decoded when a column first needs it. */
async function* batchesOf(
  messages: AsyncIterable<Message>,
  fields: readonly ArrowField[],
): AsyncGenerator<RecordBatch> {
  const coded = fields.flatMap(nesting).flatMap(({ dictionary }) => dictionary ?? []);
  const stored = new Map<number, { parts: Message[]; values: Map<Conversion, Tensor> }>();
  const dictionaries: Dictionaries = (id, conversion) => {
    const { parts, values } = stored.get(id)!;
    const field = coded.find((dictionary) => dictionary.id === id)!.values;
    const decode = ({ header, body }: Message): Tensor =>
      new RecordBatch([field], header.table(DICTIONARY.batch)!, body, dictionaries)
        .cells(field, conversion)!;
    if (!values.has(conversion)) values.set(conversion, concatRows(parts.map(decode)));
    return values.get(conversion)!;
  };
  for await (const message of messages) {
    const { type, header, body } = message;
    if (type === DICTIONARY_BATCH) {
      const id = header.int(DICTIONARY.id, 8);
      const earlier = header.int(DICTIONARY.isDelta, 1) ? stored.get(id)!.parts : [];
      stored.set(id, { parts: [...earlier, message], values: new Map() });
    }
    if (type !== RECORD_BATCH || !header.int(0, 8)) continue;
    yield new RecordBatch(fields, header, body, dictionaries);
  }
}

/** The file, if it is to be read by its index. A pipe is copied only where it must be. */
async function indexedFile(input: Input): Promise<Region | undefined> {
  const head = await input.preview().upTo(12);
  if (!startsWith(head, "ARROW1")) return undefined;
  return startsWith(head.subarray(8), "\xff\xff\xff\xff") ? input.region : await input.seekable();
}

export async function read(input: Input, { released, align }: ReadOptions): Promise<Table> {
  const file = await indexedFile(input);
  const messages = (stream: ByteStream, mustEnd: boolean): AsyncGenerator<Message> =>
    file ? indexedMessages(file) : messagesOf(stream, mustEnd);
  const { value: first } = await messages(input.preview(), true).next();
  if (first?.type !== SCHEMA) throw damaged("the Arrow schema is missing");
  const { header: schema, headerBytes }: Message = first;
  if (schema.int(SCHEMA_SLOTS.endianness, 2)) {
    throw new InputError("big-endian Arrow can't be read");
  }
  const pairs = schema.tables(SCHEMA_SLOTS.metadata);
  const metadata = pairs.find((pair) => pair.string(PAIR.key) === "datagen")?.string(PAIR.value);
  const stored = storedColumns(metadata, align);
  const fields = fieldsOf(schema, headerBytes);
  const warnings: Warning[] = [];
  const findings = fields.map((field): Findings => {
    const { codes, padding } = stored(field.name);
    const conversion = conversionOf(field, { codes, warnings });
    return { field, conversion, padding: padding(nesting(field).length - 1) };
  });
  // datagen always marks the end, so a stream of its that just stops has lost rows.
  const parse = (stream: ByteStream): AsyncIterable<RecordBatch> =>
    batchesOf(messages(stream, metadata !== undefined), fields);

  const pattern = new SeriesPattern();
  const indices = ["series", "step"].map((name) =>
    findings.find(({ field, conversion: given }) =>
      field.name === name && !field.children.length && given && (!given.meaning || given.coded)
    )
  );
  let length = 0;
  const complete = await input.survey(parse, (batch) => {
    length += batch.length;
    for (const found of findings) study(found, batch);
    const [series, step] = indices.map((it) => it && batch.cells(it.field, it.conversion!)!.data);
    if (series) pattern.add(series, step);
  });
  for (const found of findings) {
    const { isExact } = found.conversion ?? {};
    if (!isExact || (isExact() && !released)) continue;
    found.conversion = conversionOf(found.field, { warnings, asText: true });
  }
  const columns = findings.map((found) => columnOf(found, complete));
  return {
    ...listed(columns),
    length: complete ? length : null,
    metadata,
    warnings,
    pattern: () => Promise.resolve(pattern),
    async *batches(wanted: readonly Column[]): AsyncGenerator<Tensor[]> {
      const count = batchRows(wanted);
      const sources = wanted.map((column) => findings[columns.indexOf(column)]);
      for await (const batch of parse(input.stream())) {
        const slicers = wanted.map((column, i) => slicerOf(batch, sources[i], column));
        for (let row = 0; row < batch.length; row += count) {
          yield slicers.map((slice) => slice(row, Math.min(count, batch.length - row)));
        }
      }
    },
    locate: rowIn(input.name),
  };
}
