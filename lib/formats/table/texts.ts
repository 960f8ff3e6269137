/** Columns whose integers stand for text. */
import { demand, InputError, under } from "../../errors.ts";
import { takeArray, utf8 } from "../bytes.ts";
import type { ColumnStyle, Scratch } from "../format.ts";
import { wordsOf } from "./cells.ts";
import { integerFormat } from "./integer_format.ts";
import type { Column, Text, Values } from "./table.ts";

function labelled(labels: readonly string[], from: string): Text {
  const key = ["columns", from, "labels"];
  const seen = new Set<string>();
  for (const label of labels) {
    demand(!seen.has(label), key, `has "${label}" twice, so its code could not be read back`);
    seen.add(label);
  }
  return {
    categorical: true,
    labels,
    of(code) {
      const label = labels[Number(code)];
      if (label !== undefined) return label;
      throw new InputError(`the code ${code} has no label`, {
        key,
        hint: `the labels stand for 0 to ${labels.length - 1}: give one for each code`,
      });
    },
  };
}

function formatted(format: string, from: string): Text {
  const key = ["columns", from, "format"];
  const { print } = under(key, () => integerFormat(format));
  return {
    categorical: false,
    format,
    of(code) {
      if (typeof code === "bigint" || Number.isInteger(code)) return print(BigInt(code));
      throw new InputError(`${code} is not a whole number`, { key, hint: "round the field first" });
    },
  };
}

/** The text that a style, the entry `from` of `columns`, gives to codes. */
export function textOf({ format, labels }: ColumnStyle, from: string): Text | undefined {
  if (labels) return labelled(labels, from);
  return format === undefined ? undefined : formatted(format, from);
}

/** `column` with the text of `style`, if that has any. */
export function styled(column: Column, style: ColumnStyle, from: string): Column {
  const { format, labels } = style;
  const text = textOf(style, from);
  if (!text) return column;
  const key = ["columns", from];
  demand(!labels || format === undefined, key, "takes format or labels, not both");
  demand(!column.time, key, "holds times, and format and labels are for integers");
  demand(!column.text, key, "is text already, and format and labels are for integers");
  return { ...column, text };
}

/** A chunk's cells as places in a list of texts. */
export interface Dictionary {
  /** As UTF-8, in the order of their codes. */
  readonly texts: readonly Uint8Array[];
  readonly codes: readonly (number | bigint)[];
  /** 0 where a cell is null. */
  readonly indices: Int32Array;
}

/** It holds all of a config's labels, which so keep their order. Else only the texts in use. */
export function dictionaryOf(text: Text, { data, mask }: Values, scratch: Scratch): Dictionary {
  const indices = takeArray(scratch, "int32", data.length) as Int32Array;
  const found = new Map<number | bigint, number>();
  const words = wordsOf(data);
  const size = words.length / data.length;
  let last = -1;
  for (let i = 0; i < data.length; i++) {
    if (mask?.[i]) continue;
    // Codes come in runs, and comparing words spares a BigInt for each.
    const repeats = last >= 0 && words[size * i] === words[size * last] &&
      words[size * i + size - 1] === words[size * last + size - 1];
    if (!repeats && !found.has(data[i])) found.set(data[i], found.size);
    indices[i] = repeats ? indices[last] : found.get(data[i])!;
    last = i;
  }
  const used = [...found.keys()].sort((a, b) => a < b ? -1 : 1);
  const spelled = used.map((code) => text.of(code));
  const places = new Int32Array(used.length);
  used.forEach((code, place) => {
    places[found.get(code)!] = text.labels ? Number(code) : place;
  });
  for (let i = 0; i < indices.length; i++) indices[i] = mask?.[i] ? 0 : places[indices[i]];
  const codes = text.labels ? [...text.labels.keys()] : used;
  return { texts: (text.labels ?? spelled).map(utf8), codes, indices };
}
