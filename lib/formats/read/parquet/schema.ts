import type { SchemaElement, SchemaTree } from "hyparquet";
import { type DType, DTYPES } from "../../../tensor/dtype.ts";
import type { Warning } from "../../../warnings.ts";
import type { Skipped } from "../data_file.ts";
import { type Conversion, decimalConversion, integerIn } from "../meanings.ts";
import { textConversion, timeConversion } from "../meanings.ts";

/** A column of single values, perhaps inside lists. */
export interface Leaf extends Conversion {
  readonly name: string;
  /** Its place among the column chunks of a row group. */
  readonly index: number;
  /** The type in which its values are stored, which is int32 for every narrower integer. */
  readonly stored: DType;
  /** How many lists enclose it. */
  readonly depth: number;
  /** The definition level of a value. */
  readonly present: number;
  /** Whether the value itself can be null, which is then one level lower. */
  readonly optional: boolean;
  /** Set where its values are bytes: how many, or 0 where each gives its own length. */
  readonly width?: number;
}

/** What the footer's metadata says of a column, beside its Parquet type. */
export interface Notes {
  readonly codes?: Conversion;
  readonly categorical?: boolean;
  readonly zone?: string;
  readonly warnings: Warning[];
  /** Whether decimals are read as text. */
  readonly asText?: boolean;
}

const UNITS = { MILLIS: "ms", MICROS: "us", NANOS: "ns" } as const;
const JULIAN_1970 = 2_440_588n;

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

export function leafCount({ children }: SchemaTree): number {
  return children.reduce((sum, child) => sum + leafCount(child), 0) || 1;
}

function uuidIn(bytes: Uint8Array): Uint8Array {
  const text = bytes.toHex().replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  return new TextEncoder().encode(text);
}

function conversionOf(name: string, element: SchemaElement, notes: Notes): Conversion | undefined {
  const { logical_type: logical } = element;
  const { warnings } = notes;
  const type = typeOf(element);
  if (["string", "enum", "json"].includes(type)) {
    return notes.codes ?? textConversion(notes.categorical || type === "enum");
  }
  if (type === "uuid") {
    const text = textConversion();
    return { ...text, decode: (bytes) => text.decode!(uuidIn(bytes)) };
  }
  if (type === "date") return timeConversion(name, "day", {}, warnings);
  if (type === "decimal") {
    const places = logical?.type === "DECIMAL" ? logical.scale : element.scale ?? 0;
    return {
      ...decimalConversion(places, notes.asText),
      decode: (bytes) => integerIn(bytes, false),
    };
  }
  if (element.type === "INT96") {
    const decode = (bytes: Uint8Array): bigint => {
      const day = integerIn(bytes.subarray(8), true) - JULIAN_1970;
      return day * 86_400_000_000_000n + integerIn(bytes.subarray(0, 8), true);
    };
    return { ...timeConversion(name, "ns", notes, warnings), decode };
  }
  if (!type.startsWith("timestamp")) return undefined;
  const given = logical?.type === "TIMESTAMP" ? logical : undefined;
  const unit = given?.unit ?? (type.endsWith("millis") ? "MILLIS" : "MICROS");
  const zone = given?.isAdjustedToUTC === false ? undefined : notes.zone ?? "UTC";
  return timeConversion(name, UNITS[unit], { zone }, warnings);
}

/** The top-level `column`, whose first chunk in a row group is the `index`-th. */
export function leafOf(column: SchemaTree, index: number, notes: Notes): Leaf | Skipped {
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
  const conversion = conversionOf(name, element, notes);
  if (conversion) {
    const stored = PHYSICAL[element.type!];
    const fixed = element.type === "INT96" ? 12 : element.type_length;
    const width = element.type === "BYTE_ARRAY" ? 0 : fixed;
    const form = stored ? { stored } : { stored: conversion.dtype, width };
    return { name, index, depth, present, optional, ...conversion, ...form };
  }
  const dtype = DTYPES.find((name) => name === type);
  const stored = type === "float16" && element.type_length === 2 ? type : PHYSICAL[element.type!];
  if (!dtype || !stored) return { name, type: "list of ".repeat(depth) + type };
  return { name, index, dtype, stored, depth, present, optional };
}
