import type { Format } from "../format.ts";
import { textFormat } from "./text_format.ts";

/** A spreadsheet runs a cell that starts like a formula, quoted or not, unless `'` comes first. */
function heading(name: string): string {
  const text = /^\s*[=+\-@]|^[\t\r]/.test(name) ? `'${name}` : name;
  return /[",;\t\r\n]|^\s|\s$|^$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const format: Format = textFormat({
  header: (names) => `${names.map(heading).join(",")}\n`,
  around({ lists }, i) {
    const quote = lists.length ? '"' : "";
    return [(i ? "," : "") + quote, quote];
  },
  lineEnd: "\n",
  // Readers skip a line with nothing on it.
  masked: ({ lists }, { columns }) => lists.length ? "null" : columns.length === 1 ? '""' : "",
  nan: "NaN",
  infinity: "inf",
});
