import type { SchemaElement, SchemaTree } from "hyparquet";
import { type DType, DTYPES } from "../../../tensor/dtype.ts";
import type { Skipped } from "../data_file.ts";
import type { Decode } from "../stored.ts";

/** A column of numbers or booleans, perhaps inside lists. */
export interface Leaf {
  readonly name: string;
  /** Its place among the column chunks of a row group. */
  readonly index: number;
  readonly dtype: DType;
  /** The type in which its values are stored, which is int32 for every narrower integer. */
  readonly stored: DType;
  /** How many lists enclose it. */
  readonly depth: number;
  /** The definition level of a value. */
  readonly present: number;
  /** Whether the value itself can be null, which is then one level lower. */
  readonly optional: boolean;
  /** Set where it is text that is read as its int64 codes. */
  readonly decode?: Decode;
}

const PHYSICAL: Readonly<Record<string, DType>> = {
  BOOLEAN: "bool",
  INT32: "int32",
  INT64: "int64",
  FLOAT: "float32",
  DOUBLE: "float64",
};

/** The element's dtype if it has one, or else its type in words. */
function typeOf({ type, logical_type: logical, converted_type: converted }: SchemaElement): string {
  if (logical?.type === "INTEGER") return `${logical.isSigned ? "" : "u"}int${logical.bitWidth}`;
  if (converted && /^U?INT_/.test(converted)) return converted.replace("_", "").toLowerCase();
  const named = logical?.type ?? converted ?? PHYSICAL[type!];
  const unnamed = type === "INT96" ? "timestamp" : "binary";
  return (named ?? unnamed).toLowerCase().replace("utf8", "string");
}

function leafCount({ children }: SchemaTree): number {
  return children.reduce((sum, child) => sum + leafCount(child), 0) || 1;
}

function describe(column: SchemaTree, index: number, decode?: Decode): Leaf | Skipped {
  const { name } = column.element;
  let node = column;
  let depth = 0;
  let present = 0;
  while (true) {
    const { repetition_type: repetition, logical_type: logical, converted_type } = node.element;
    if (repetition !== "REQUIRED") present++;
    if (repetition === "REPEATED") depth++;
    if (!node.children.length) break;
    const kind = logical?.type ?? converted_type;
    if (node.children.length > 1 || (kind !== "LIST" && repetition !== "REPEATED")) {
      return { name, type: kind?.toLowerCase() ?? "struct" };
    }
    node = node.children[0];
  }
  const { element } = node;
  const type = typeOf(element);
  const optional = element.repetition_type === "OPTIONAL";
  if (type === "string" && decode) {
    return { name, index, dtype: "int64", stored: "int64", depth, present, optional, decode };
  }
  const dtype = DTYPES.find((name) => name === type);
  const stored = type === "float16" && element.type_length === 2 ? type : PHYSICAL[element.type!];
  if (!dtype || !stored) return { name, type: "list of ".repeat(depth) + type };
  return { name, index, dtype, stored, depth, present, optional };
}

/** The top-level columns, in order. */
export function columnsOf(
  schema: SchemaTree,
  decoderOf: (name: string) => Decode | undefined,
): (Leaf | Skipped)[] {
  let index = 0;
  return schema.children.map((column) => {
    const first = index;
    index += leafCount(column);
    return describe(column, first, decoderOf(column.element.name));
  });
}
