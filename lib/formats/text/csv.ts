import type { Format } from "../format.ts";
import { textFormat } from "./text_format.ts";

/** A spreadsheet runs a cell that starts like a formula, quoted or not, unless `'` comes first. */
const LIKE_A_FORMULA = /^\s*[=+\-@]|^[\t\r]/;
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$|^$/;

function cell(name: string): string {
  const text = LIKE_A_FORMULA.test(name) ? `'${name}` : name;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const format: Format = textFormat({
  header: (names) => `${names.map(cell).join(",")}\n`,
  around({ lists }, i) {
    const quote = lists.length ? '"' : "";
    return [(i ? "," : "") + quote, quote];
  },
  // A list is JSON, inside quotes.
  text: (text, { lists }) => lists.length ? JSON.stringify(text).replaceAll('"', '""') : cell(text),
  timeQuote: ({ lists }) => lists.length ? '""' : "",
  lineEnd: "\n",
  masked({ lists }, { columns }) {
    if (lists.length) return "null";
    // Readers skip a line with nothing on it.
    return columns.length === 1 ? '""' : "";
  },
  nan: "NaN",
  infinity: "inf",
});
