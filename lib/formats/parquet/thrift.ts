/**
 * Parquet's metadata. The numbers of fields and of enumerations are those of parquet.thrift.
 *
 * This is the one file that reaches into hyparquet-writer. Its entry point has no Thrift encoder,
 * and would load a whole writer on every thread for the sake of `ByteWriter`.
 */
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { serializeTCompactProtocol } from "hyparquet-writer/src/thrift.js";
import { bytesOf, type DType } from "../../tensor/dtype.ts";
import { concat, varint } from "../bytes.ts";
import type { Column, Table } from "../table/mod.ts";

/** Fields by number. A `number` is an i32 and a `bigint` an i64. */
type Struct = { readonly [id: number]: Value | undefined };
type Value = boolean | number | bigint | string | Uint8Array | Struct | readonly Value[];

/** What the footer says of a column in a row group. Sizes include the pages' headers. */
export interface ColumnNote {
  readonly entries: number;
  readonly size: number;
  readonly packedSize: number;
  /** The packed size of the dictionary page, which comes first; 0 if there is none. */
  readonly dictionarySize: number;
  readonly nulls?: number;
  readonly range?: readonly [bigint, bigint];
}

export const PLAIN = 0;
export const RLE_DICTIONARY = 8;
const RLE = 3;
const REQUIRED = 0;
const OPTIONAL = 1;
const REPEATED = 2;
const DATA_PAGE = 0;
const DICTIONARY_PAGE = 2;
const BYTE_ARRAY = 6;
const CONVERTED_UTF8 = 0;
const CONVERTED_LIST = 3;
const CONVERTED_DATE = 6;
const CONVERTED_MICROS = 10;
/** The logical types are a union, in which a field's number names the type. */
const LOGICAL_STRING: Struct = { 1: {} };
const LOGICAL_LIST: Struct = { 3: {} };
const LOGICAL_DATE: Struct = { 6: {} };
const LOGICAL_FLOAT16: Struct = { 15: {} };
const MICROSECONDS: Struct = { 2: {} };
const LIST_OF_STRUCTS = [0x19, 0xfc];

/** Each dtype's physical type, and the converted type that narrows it. */
const TYPES: Readonly<Record<DType, readonly [number, number?]>> = {
  bool: [0],
  int8: [1, 15],
  int16: [1, 16],
  int32: [1],
  int64: [2],
  uint8: [1, 11],
  uint16: [1, 12],
  uint32: [1, 13],
  uint64: [2, 14],
  float16: [7],
  float32: [4],
  float64: [5],
};

function named(value: Value | undefined): unknown {
  if (typeof value !== "object" || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) return value.map(named);
  return Object.fromEntries(
    Object.entries(value).map(([id, item]) => [`field_${id}`, named(item)]),
  );
}

function serialize(struct: Struct): Uint8Array {
  const writer = new ByteWriter(64);
  serializeTCompactProtocol(writer, named(struct) as Record<string, unknown>);
  return writer.getBytes();
}

/** The header of a page of `entries` values and nulls. Without `encoding` it is a dictionary. */
export function pageHeader(
  size: number,
  packedSize: number,
  entries: number,
  encoding?: number,
): Uint8Array {
  if (encoding === undefined) {
    const dictionaryHeader = { 1: entries, 2: PLAIN };
    return serialize({ 1: DICTIONARY_PAGE, 2: size, 3: packedSize, 7: dictionaryHeader });
  }
  const dataHeader = { 1: entries, 2: encoding, 3: RLE, 4: RLE };
  return serialize({ 1: DATA_PAGE, 2: size, 3: packedSize, 5: dataHeader });
}

/** The names from a column down to its values: each level of lists adds two. */
function pathOf({ name, lists }: Column): string[] {
  return [name, ...lists.flatMap(() => ["list", "element"])];
}

/** A column's physical, converted and logical types. */
function typesOf({ dtype, time, text }: Column): readonly [number, number?, Struct?] {
  if (text) return [BYTE_ARRAY, CONVERTED_UTF8, LOGICAL_STRING];
  const [physical, converted] = TYPES[dtype];
  if (time?.dateOnly) return [physical, CONVERTED_DATE, LOGICAL_DATE];
  // As pyarrow does, a time without a zone gets the converted type too, for older readers.
  if (time) {
    return [physical, CONVERTED_MICROS, { 8: { 1: time.zone !== undefined, 2: MICROSECONDS } }];
  }
  return [physical, converted, dtype === "float16" ? LOGICAL_FLOAT16 : undefined];
}

function schemaOf(column: Column): Struct[] {
  const path = pathOf(column);
  const [physical, converted, logical] = typesOf(column);
  const groups = path.slice(0, -1).map((name, i): Struct => {
    // Each list is two groups of one child: the list itself, and inside it the one that repeats.
    if (i % 2) return { 3: REPEATED, 4: name, 5: 1 };
    return { 3: REQUIRED, 4: name, 5: 1, 6: CONVERTED_LIST, 10: LOGICAL_LIST };
  });
  return [...groups, {
    1: physical,
    2: logical === LOGICAL_FLOAT16 ? 2 : undefined,
    3: column.masked ? OPTIONAL : REQUIRED,
    4: path.at(-1),
    6: converted,
    10: logical,
  }];
}

/** A row group of `rows` table rows, whose first page lies at `offset`. */
export function rowGroup(
  { columns }: Table,
  codec: number,
  notes: readonly ColumnNote[],
  rows: number,
  offset: number,
): Uint8Array {
  let end = offset;
  let size = 0;
  const chunks = notes.map((note, i): Struct => {
    const start = end;
    const [least, most] = note.range?.map((n) => bytesOf(BigInt64Array.of(n))) ?? [];
    const statistics = note.nulls === undefined
      ? undefined
      : { 3: BigInt(note.nulls), 5: most, 6: least };
    end += note.packedSize;
    size += note.size;
    return {
      2: 0n,
      3: {
        1: typesOf(columns[i])[0],
        2: note.dictionarySize ? [PLAIN, RLE, RLE_DICTIONARY] : [PLAIN, RLE],
        3: pathOf(columns[i]),
        4: codec,
        5: BigInt(note.entries),
        6: BigInt(note.size),
        7: BigInt(note.packedSize),
        9: BigInt(start + note.dictionarySize),
        11: note.dictionarySize ? BigInt(start) : undefined,
        12: statistics,
      },
    };
  });
  return serialize({
    1: chunks,
    2: BigInt(size),
    3: BigInt(rows),
    5: BigInt(offset),
    6: BigInt(end - offset),
  });
}

/** The file's metadata before and after its row groups, which can so be kept out of memory. */
export function footerAround(
  { columns }: Table,
  metadata: Readonly<Record<string, string>>,
  rows: number,
  groups: number,
): [Uint8Array, Uint8Array] {
  const schema = columns.flatMap(schemaOf);
  const head = serialize({
    1: 1,
    2: [{ 4: "schema", 5: columns.length }, ...schema],
    3: BigInt(rows),
  });
  // Thrift stores the step from one field's number to the next, so after field 4 these are 5 to 7.
  const tail = serialize({
    1: Object.entries(metadata).map(([key, value]) => ({ 1: key, 2: value })),
    2: "datagen",
    3: columns.map(() => ({ 1: {} })),
  });
  const unclosed = head.subarray(0, -1);
  const listHeader = Uint8Array.of(...LIST_OF_STRUCTS, ...varint(groups));
  return [concat([unclosed, listHeader]), tail];
}
