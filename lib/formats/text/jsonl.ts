import type { Format } from "../format.ts";
import { textFormat } from "./text_format.ts";

export const format: Format = textFormat({
  header: () => "",
  around: ({ name }, i) => [`${i ? "," : "{"}${JSON.stringify(name)}:`, ""],
  text: (text) => JSON.stringify(text),
  timeQuote: () => '"',
  lineEnd: "}\n",
  masked: () => "null",
  // JSON has no word for either. Loaders turn null into NaN, and parsers overflow to infinity.
  nan: "null",
  infinity: "1e999",
});
