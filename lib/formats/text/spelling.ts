/** The text that the kernel asks for: labels, formatted integers and times in a zone. */
import type { Column } from "../table/mod.ts";
import type { Dialect } from "./dialect.ts";
import { timeFormat } from "./times.ts";

export type Spell = (value: number | bigint) => string;

/** How many of a column's times or labels are kept as text. */
const REMEMBERED = 1 << 16;

/** `spell`, which keeps its latest results. */
function remembering(spell: Spell): Spell {
  const known = new Map<number | bigint, string>();
  return (value) => {
    let result = known.get(value);
    if (result !== undefined) return result;
    if (known.size === REMEMBERED) known.clear();
    result = spell(value);
    known.set(value, result);
    return result;
  };
}

export function spellingOf(column: Column, dialect: Dialect): Spell | undefined {
  const { time, text } = column;
  if (!time) return text && remembering((code) => dialect.text(text.of(code), column));
  const format = timeFormat(time);
  const quote = dialect.timeQuote(column);
  const spell: Spell = (value) => quote + format(value) + quote;
  // A time that is made for each series does not come again.
  const once = column.seriesStride && column.ascending && column.kind === "timestamp";
  return once ? spell : remembering(spell);
}
