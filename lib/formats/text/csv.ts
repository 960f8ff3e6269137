import type { Format } from "../format.ts";
import { textFormat } from "./text_format.ts";

/** A spreadsheet runs a cell that starts like a formula, quoted or not, unless `'` comes first. */
const LIKE_A_FORMULA = /^\s*[=+\-@]|^[\t\r]/;
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$|^$/;

function heading(name: string): string {
  const text = LIKE_A_FORMULA.test(name) ? `'${name}` : name;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const format: Format = textFormat({
  header: (names) => `${names.map(heading).join(",")}\n`,
  around({ lists }, i) {
    const quote = lists.length ? '"' : "";
    return [(i ? "," : "") + quote, quote];
  },
  lineEnd: "\n",
  masked({ lists }, { columns }) {
    if (lists.length) return "null";
    // Readers skip a line with nothing on it.
    return columns.length === 1 ? '""' : "";
  },
  nan: "NaN",
  infinity: "inf",
});
