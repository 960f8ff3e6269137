import { ignoringInputError } from "../fault.ts";
import { escapeCharacter, floatText } from "../python/text.ts";
import { ConfigArray, type Key, type Value } from "../value.ts";
import { typeScalar } from "./scalar.ts";

const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/gu;
/** Text that YAML's syntax would misread without quotes. */
const MARKUP = /^[ ,[\]{}#&*!|>'"%@`]|^[-?:]( |$)|^(---|\.\.\.)|: | #|[: ]$|^(<<|=)$/;
/** Text that some other YAML reader would take for a boolean, a number or a date. */
const LOOKS_TYPED = /^([yn]|[-+]?(inf|nan|[\d_.]+(e[-+]?\d+)?|0o\d+)|\d{4}-\d\d?-\d\d?([t ].*)?)$/i;
/** The longest key that YAML allows without a `?` before it is 1,024 characters. */
const LONG_KEY = 1000;

function scalarText(value: Key | null): string {
  if (typeof value === "number") {
    return floatText(value).replace(/inf|nan/, ".$&").replace(/^(-?\d)e/, "$1.0e");
  }
  if (typeof value !== "string") return String(value);
  if (value.search(UNPRINTABLE) >= 0) {
    return `"${value.replace(/["\\]/g, "\\$&").replace(UNPRINTABLE, escapeCharacter)}"`;
  }
  const bare = !MARKUP.test(value) && !LOOKS_TYPED.test(value) &&
    ignoringInputError(() => typeScalar(value)) === value;
  return bare ? value : `'${value.replaceAll("'", "''")}'`;
}

/** Writes `value` after `lead`, which is a key, a dash or nothing. */
function write(value: Value, lead: string, margin: string, lines: string[]): void {
  if (value instanceof ConfigArray) return write(value.items, lead, margin, lines);
  if (value === null || typeof value !== "object") {
    lines.push(lead + scalarText(value));
    return;
  }
  const isList = Array.isArray(value);
  const size = isList ? value.length : value.size;
  if (size === 0) {
    lines.push(lead + (isList ? "[]" : "{}"));
    return;
  }
  if (lead.endsWith(": ")) {
    lines.push(lead.trimEnd());
    // A list's dashes stand directly under its key.
    if (isList) margin = margin.slice(2);
    lead = margin;
  }
  for (const [key, item] of value.entries()) {
    let label = isList ? "- " : `${scalarText(key)}: `;
    if (label.length > LONG_KEY) label = `? ${scalarText(key)}\n${margin}: `;
    write(item, lead + label, `${margin}  `, lines);
    lead = margin;
  }
}

/** YAML in OmegaConf's layout, which `parseYaml` reads back exactly. An array becomes a list. */
export function toYaml(value: Value): string {
  const lines: string[] = [];
  write(value, "", "", lines);
  return `${lines.join("\n")}\n`;
}
