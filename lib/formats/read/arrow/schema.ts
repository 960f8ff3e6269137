import { type DType, DTYPES } from "../../../tensor/dtype.ts";
import type { Warning } from "../../../warnings.ts";
import { damaged } from "../data_file.ts";
import { type Conversion, decimalConversion, textConversion } from "../meanings.ts";
import { timeConversion, type TimeUnit } from "../meanings.ts";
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
  ["large string", 3],
  ["large list", 2],
  ["run-end encoded", 0],
  ["binary view", 2],
  ["string view", 2],
  ["list view", 3],
  ["large list view", 3],
];
const UNITS = ["s", "ms", "us", "ns"] as const;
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
  /** Of a date or a timestamp. */
  readonly unit?: TimeUnit;
  readonly zone?: string;
  /** Of a decimal: its places, and the bytes of one. */
  readonly places?: number;
  readonly width?: number;
  /** A view type has more, which each record batch counts. */
  readonly buffers: number;
  readonly children: readonly ArrowField[];
  /** Set where it holds places in a list of `values`. */
  readonly dictionary?: { readonly id: number; readonly values: ArrowField };
}

function integerType(details: Flat): DType {
  return `${details.int(1, 1) ? "" : "u"}int${details.int(0, 4)}` as DType;
}

function detailsOf(type: string, details: Flat): Partial<ArrowField> {
  if (type === "int") return { type: integerType(details) };
  if (type === "float") return { type: `float${16 << details.int(0, 2)}` };
  // A dense union has offsets as well.
  if (type === "union") return { buffers: 1 + details.int(0, 2) };
  if (type === "fixed list") return { length: details.int(0, 4) };
  if (type === "date") return { unit: details.int(0, 2, 1) ? "ms" : "day" };
  if (type === "decimal") return { places: details.int(1, 4), width: details.int(2, 4, 128) / 8 };
  if (type !== "timestamp") return {};
  return { unit: UNITS[details.int(0, 2)], zone: details.string(1) || undefined };
}

/** The fields of a schema that takes `bytes`, which bounds how many there can be. */
export function fieldsOf(schema: Flat, bytes: number): ArrowField[] {
  let left = bytes;
  const parse = (field: Flat, depth: number): ArrowField => {
    const known = TYPES[field.int(FIELD.type, 1)];
    const details = field.table(FIELD.details);
    left -= 1;
    if (!known || depth > MAX_DEPTH || left < 0) throw damaged("the Arrow schema is broken");
    const [type, buffers] = known;
    const name = field.string(FIELD.name);
    const nullable = field.int(FIELD.nullable, 1) !== 0;
    const children = field.tables(FIELD.children).map((child) => parse(child, depth + 1));
    const values = {
      name,
      nullable,
      length: 0,
      type,
      buffers,
      children,
      ...detailsOf(type, details!),
    };
    const encoding = field.table(FIELD.dictionary);
    if (!encoding) return values;
    const indices = encoding.table(1) ? integerType(encoding.table(1)!) : "int32";
    const dictionary = { id: encoding.int(0, 8), values };
    return { name, nullable, length: 0, type: indices, buffers: 2, children: [], dictionary };
  };
  return schema.tables(1).map((field) => parse(field, 0));
}

/** A field's lists from the outermost in, and then their element. */
export function nesting(field: ArrowField): ArrowField[] {
  return field.type.endsWith("list") ? [field, ...nesting(field.children[0])] : [field];
}

/** How the values of `column` are read, if they can be. `asText` is for decimals. */
export function conversionOf(
  column: ArrowField,
  { codes, warnings, asText }: { codes?: Conversion; warnings: Warning[]; asText?: boolean },
): Conversion | undefined {
  const leaf = nesting(column).at(-1)!;
  const { type, unit, zone, places } = leaf.dictionary?.values ?? leaf;
  if (type.includes("string")) return codes ?? textConversion(leaf.dictionary !== undefined);
  if (unit) return timeConversion(column.name, unit, { zone, dateOnly: type === "date" }, warnings);
  if (places !== undefined) return decimalConversion(places, asText);
  const dtype = DTYPES.find((name) => name === type);
  return dtype && { dtype };
}
