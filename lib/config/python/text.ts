import { ConfigArray, type Value } from "../value.ts";

/** A float as Python spells it. */
export function floatText(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (Object.is(value, -0)) return "-0.0";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) {
    return value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  }
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

const SHORT_ESCAPES = new Map([["\n", "\\n"], ["\r", "\\r"], ["\t", "\\t"], ["\\", "\\\\"]]);

/** The backslash escape of a character, which Python and YAML read alike. */
export function escapeCharacter(character: string): string {
  const short = SHORT_ESCAPES.get(character);
  if (short) return short;
  const code = character.codePointAt(0)!;
  const hex = code.toString(16);
  if (code < 0x100) return `\\x${hex.padStart(2, "0")}`;
  if (code < 0x10000) return `\\u${hex.padStart(4, "0")}`;
  return `\\U${hex.padStart(8, "0")}`;
}

/** Python's `repr`. */
export function repr(value: Value): string {
  if (typeof value !== "string") return str(value);
  const mark = value.includes("'") && !value.includes('"') ? '"' : "'";
  const escaped = value.replace(/\\|(?! )[\p{C}\p{Z}]/gu, escapeCharacter);
  return mark + escaped.replaceAll(mark, `\\${mark}`) + mark;
}

/** Python's `str`. */
export function str(value: Value): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "number") return floatText(value);
  if (typeof value !== "object") return String(value);
  if (value instanceof ConfigArray) return str(value.items);
  if (Array.isArray(value)) return `[${value.map(repr).join(", ")}]`;
  return `{${[...value].map(([key, item]) => `${repr(key)}: ${repr(item)}`).join(", ")}}`;
}

/** What to call a value's type in a message. */
export function kindOf(value: unknown): string {
  if (value === null) return "null";
  if (value instanceof Map) return "a mapping";
  if (value instanceof ConfigArray) return "an array";
  if (Array.isArray(value)) return "a list";
  if (typeof value === "bigint") return "an integer";
  return typeof value === "number" ? "a float" : `a ${typeof value}`;
}
