import { type DType, DTYPES } from "../../../tensor/dtype.ts";
import { damaged } from "../data_file.ts";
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
}

/** The fields of a schema that takes `bytes`, which bounds how many there can be. */
export function fieldsOf(schema: Flat, bytes: number): ArrowField[] {
  let left = bytes;
  const parse = (field: Flat, depth: number): ArrowField => {
    const known = TYPES[field.int(FIELD.type, 1)];
    const details = field.table(FIELD.details);
    left -= 1;
    if (!known || depth > MAX_DEPTH || left < 0) throw damaged("the Arrow schema is broken");
    const name = field.string(FIELD.name);
    const nullable = field.int(FIELD.nullable, 1) !== 0;
    const base = { name, nullable, length: 0 };
    if (field.table(FIELD.dictionary)) {
      return { ...base, type: "dictionary", buffers: 2, children: [] };
    }
    let [type, buffers] = known;
    if (type === "int") {
      const signed = details!.int(1, 1);
      const bits = details!.int(0, 4);
      type = signed ? `int${bits}` : `uint${bits}`;
    }
    if (type === "float") type = `float${16 << details!.int(0, 2)}`;
    // A dense union has offsets as well.
    if (type === "union") buffers += details!.int(0, 2);
    if (type === "fixed list") base.length = details!.int(0, 4);
    const children = field.tables(FIELD.children).map((child) => parse(child, depth + 1));
    const zoned = type === "timestamp" && details!.string(1) !== "";
    return { ...base, type, zoned, buffers, children };
  };
  return schema.tables(1).map((field) => parse(field, 0));
}

/** A field's lists from the outermost in, and then their element. */
export function nesting(field: ArrowField): ArrowField[] {
  return field.type.endsWith("list") ? [field, ...nesting(field.children[0])] : [field];
}

export function dtypeOf({ type }: ArrowField): DType | undefined {
  return DTYPES.find((name) => name === type);
}
