import { type DType, DTYPES } from "../../../tensor/dtype.ts";
import { damaged } from "../data_file.ts";
import type { Decode } from "../stored.ts";
import type { Flat } from "./flatbuffer.ts";

/** Each of Arrow's types by its number: a name, and how many buffers it has in a record batch. */
const TYPES: readonly (readonly [string, number])[] = [
  ["none", 0],
  ["null", 0],
  ["int", 2],
  ["float", 2],
  ["binary", 3],
  ["string", 3],
  ["bool", 2],
  ["decimal", 2],
  ["date", 2],
  ["time", 2],
  ["timestamp", 2],
  ["interval", 2],
  ["list", 2],
  ["struct", 1],
  ["union", 1],
  ["binary", 2],
  ["fixed list", 1],
  ["map", 2],
  ["duration", 2],
  ["binary", 3],
  ["string", 3],
  ["large list", 2],
  ["run-end encoded", 0],
  ["binary view", 2],
  ["string view", 2],
  ["list view", 3],
  ["large list view", 3],
];
const UTF8 = 5;
export const STRINGS = { type: "string", buffers: 3, children: [] } as const;
const MAX_DEPTH = 64;
/** The slots of Arrow's `Field` table. */
const FIELD = { name: 0, nullable: 1, type: 2, details: 3, dictionary: 4, children: 5 };

export interface ArrowField {
  readonly name: string;
  readonly nullable: boolean;
  /** A dtype, or a name from `TYPES`. */
  readonly type: string;
  /** The length of a fixed list. */
  readonly length: number;
  /** Whether a timestamp has a time zone. */
  readonly zoned?: boolean;
  /** A view type has more, which each record batch counts. */
  readonly buffers: number;
  readonly children: readonly ArrowField[];
  /** Set for a dictionary of strings. */
  readonly dictionary?: { readonly id: number; readonly indices: DType };
  /** Set where it is text that is read as its int64 codes. */
  readonly decode?: Decode;
}

function integerType(details: Flat): DType {
  return `${details.int(1, 1) ? "" : "u"}int${details.int(0, 4)}` as DType;
}

/** The fields of a schema that takes `bytes`, which bounds how many there can be. */
export function fieldsOf(
  schema: Flat,
  bytes: number,
  decoderOf: (name: string) => Decode | undefined,
): ArrowField[] {
  let left = bytes;
  const parse = (field: Flat, depth: number, decode?: Decode): ArrowField => {
    const known = TYPES[field.int(FIELD.type, 1)];
    const details = field.table(FIELD.details);
    left -= 1;
    if (!known || depth > MAX_DEPTH || left < 0) throw damaged("the Arrow schema is broken");
    const name = field.string(FIELD.name);
    const nullable = field.int(FIELD.nullable, 1) !== 0;
    const base = { name, nullable, length: 0 };
    const isText = field.int(FIELD.type, 1) === UTF8;
    const encoding = field.table(FIELD.dictionary);
    if (encoding) {
      const indices = encoding.table(1) ? integerType(encoding.table(1)!) : "int32";
      const text = isText && { decode, dictionary: { id: encoding.int(0, 8), indices } };
      return { ...base, type: "dictionary", buffers: 2, children: [], ...text };
    }
    if (isText) return { ...base, ...STRINGS, decode };
    let [type, buffers] = known;
    if (type === "int") type = integerType(details!);
    if (type === "float") type = `float${16 << details!.int(0, 2)}`;
    // A dense union has offsets as well.
    if (type === "union") buffers += details!.int(0, 2);
    if (type === "fixed list") base.length = details!.int(0, 4);
    const children = field.tables(FIELD.children).map((child) => parse(child, depth + 1, decode));
    const zoned = type === "timestamp" && details!.string(1) !== "";
    return { ...base, type, zoned, buffers, children };
  };
  return schema.tables(1).map((field) => parse(field, 0, decoderOf(field.string(FIELD.name))));
}

/** A field's lists from the outermost in, and then their element. */
export function nesting(field: ArrowField): ArrowField[] {
  return field.type.endsWith("list") ? [field, ...nesting(field.children[0])] : [field];
}

export function dtypeOf({ type, decode }: ArrowField): DType | undefined {
  if (decode) return "int64";
  return DTYPES.find((name) => name === type);
}
