/** Reads Arrow IPC. A file is a stream between a magic word and an index, so both read in order. */
import { InputError } from "../../../errors.ts";
import type { Data } from "../../../tensor/dtype.ts";
import { type FieldSpec, sameShape, type Shape, type Tensor } from "../../../tensor/tensor.ts";
import { damaged, type Skipped, truncated } from "../data_file.ts";
import type { Input } from "../input.ts";
import { storedColumns } from "../stored.ts";
import { type ByteStream, dataView, startsWith } from "../stream.ts";
import { RAGGED, SeriesPattern, type Table, unequalLists } from "../table.ts";
import { RecordBatch } from "./batch.ts";
import { Flat } from "./flatbuffer.ts";
import { type ArrowField, dtypeOf, fieldsOf, nesting, STRINGS } from "./schema.ts";

const SCHEMA = 1;
const DICTIONARY_BATCH = 2;
const RECORD_BATCH = 3;
/** The slots of Arrow's `Message`, `Schema`, `DictionaryBatch` and `KeyValue` tables. */
const MESSAGE = { type: 1, header: 2, bodyLength: 3 };
const SCHEMA_SLOTS = { endianness: 0, metadata: 2 };
const DICTIONARY = { id: 0, batch: 1, isDelta: 2 };
const PAIR = { key: 0, value: 1 };
const MAX_HEADER_BYTES = 1 << 26;

interface Message {
  readonly type: number;
  readonly header: Flat;
  readonly headerBytes: number;
  readonly body: Uint8Array;
}

/** The messages of a stream or file. A stream may just stop, unless it `mustEnd` with a mark. */
async function* messagesOf(stream: ByteStream, mustEnd: boolean): AsyncGenerator<Message> {
  let prefix = await stream.upTo(8);
  const isFile = startsWith(prefix, "ARROW1");
  if (isFile) prefix = await stream.upTo(8);
  for (; prefix.length || isFile || mustEnd; prefix = await stream.upTo(8)) {
    if (prefix.length < 8) throw truncated("the Arrow end mark is missing");
    const headerBytes = dataView(prefix).getUint32(4, true);
    if (dataView(prefix).getInt32(0) !== -1 || headerBytes > MAX_HEADER_BYTES) {
      throw damaged(`no Arrow message starts at byte ${stream.position - 8}`);
    }
    if (!headerBytes) break;
    const message = new Flat(await stream.exactly(headerBytes, "an Arrow header"));
    const body = await stream.exactly(message.int(MESSAGE.bodyLength, 8), "a record batch");
    const type = message.int(MESSAGE.type, 1);
    const header = message.table(MESSAGE.header)!;
    yield { type, header, headerBytes, body };
  }
  if (!isFile) return;
  let tail = "";
  for await (const piece of stream.pieces()) {
    tail = tail.slice(-6) + String.fromCharCode(...piece.subarray(-6));
  }
  if (!tail.endsWith("ARROW1")) throw truncated("the Arrow footer is missing");
}

/** What the batches so far have shown of a column. */
interface Findings {
  shape?: Shape;
  ragged?: boolean;
  nulls?: boolean;
}

function columnOf(field: ArrowField, found: Findings, complete: boolean): FieldSpec | Skipped {
  const { name } = field;
  const lists = nesting(field);
  const leaf = lists.pop()!;
  const dtype = dtypeOf(leaf);
  if (!dtype) return { name, type: "list of ".repeat(lists.length) + leaf.type };
  if (found.ragged) return { name, type: RAGGED };
  const masked = found.nulls || (!complete && nesting(field).some(({ nullable }) => nullable));
  return { name, dtype, shape: found.shape ?? lists.map(({ length }) => length), masked };
}

/** Decodes a dictionary batch, if it is of a column that is read as codes. */
function addCodes(
  dictionaries: Map<number, Data>,
  fields: readonly ArrowField[],
  header: Flat,
  body: Uint8Array,
): void {
  const id = header.int(DICTIONARY.id, 8);
  const leaf = fields.flatMap(nesting).find(({ dictionary }) => dictionary?.id === id);
  if (!leaf?.decode) return;
  const texts = { ...leaf, ...STRINGS, dictionary: undefined };
  const { data } = new RecordBatch([texts], header.table(DICTIONARY.batch)!, body).cells(texts)!;
  const earlier = header.int(DICTIONARY.isDelta, 1) ? dictionaries.get(id)! : [];
  dictionaries.set(id, BigInt64Array.from([...earlier, ...data] as bigint[]));
}

export async function read(input: Input): Promise<Table> {
  const { value: first } = await messagesOf(input.preview(), true).next();
  if (first?.type !== SCHEMA) throw damaged("the Arrow schema is missing");
  const schema: Flat = first.header;
  if (schema.int(SCHEMA_SLOTS.endianness, 2)) {
    throw new InputError("big-endian Arrow can't be read");
  }
  const pairs = schema.tables(SCHEMA_SLOTS.metadata);
  const metadata = pairs.find((pair) => pair.string(PAIR.key) === "datagen")?.string(PAIR.value);
  const stored = storedColumns(metadata);
  const fields = fieldsOf(schema, first.headerBytes, (name) => stored(name).decode);
  const paddings = fields.map((field) => stored(field.name).padding(nesting(field).length - 1));

  async function* batchesOf(stream: ByteStream): AsyncGenerator<RecordBatch> {
    const dictionaries = new Map<number, Data>();
    // datagen always marks the end, so a stream of its that just stops has lost rows.
    for await (const { type, header, body } of messagesOf(stream, metadata !== undefined)) {
      if (type === DICTIONARY_BATCH) addCodes(dictionaries, fields, header, body);
      if (type !== RECORD_BATCH || !header.int(0, 8)) continue;
      yield new RecordBatch(fields, header, body, dictionaries);
    }
  }

  const findings = paddings.map((padding): Findings => ({
    shape: padding?.shape,
    nulls: !!padding,
  }));
  const pattern = new SeriesPattern();
  const [series, step] = ["series", "step"].map((name) =>
    fields.find((field) => field.name === name && dtypeOf(field))
  );
  let length = 0;
  const complete = await input.survey(batchesOf, (batch) => {
    length += batch.length;
    fields.forEach((field, i) => {
      if (paddings[i]) return;
      const found = findings[i];
      const shape = batch.layout(field)?.shape;
      found.shape ??= shape;
      found.ragged ||= !shape || !sameShape(shape, found.shape!);
      found.nulls ||= batch.hasNulls(field);
    });
    if (series) pattern.add(batch.cells(series)!.data, step && batch.cells(step)!.data);
  });
  const found = fields.map((field, i) => columnOf(field, findings[i], complete));
  return {
    columns: found.filter((column) => "dtype" in column),
    skipped: found.filter((column) => "type" in column),
    length: complete ? length : null,
    metadata,
    pattern: () => Promise.resolve(pattern),
    async *texts(name: string): AsyncGenerator<string[]> {
      const field = fields.find((field) => field.name === name)!;
      for await (const batch of batchesOf(input.stream())) yield batch.texts(field);
    },
    async *batches(wanted: readonly FieldSpec[]): AsyncGenerator<Tensor[]> {
      const places = wanted.map((column) => found.indexOf(column));
      for await (const batch of batchesOf(input.stream())) {
        yield wanted.map((column, i) => {
          const padding = paddings[places[i]];
          const field = fields[places[i]];
          const cells = padding ? batch.paddedCells(field, padding) : batch.cells(field);
          if (!cells || !sameShape(cells.shape.slice(1), column.shape)) throw unequalLists(column);
          return cells;
        });
      }
    },
  };
}
