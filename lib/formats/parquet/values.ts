/** The values of a page, which leave out its nulls. */
import { demand } from "../../errors.ts";
import { bytesOf, type Data, type DType, itemSize } from "../../tensor/dtype.ts";
import { lengthOf, pack, takeArray } from "../bytes.ts";
import type { Scratch } from "../format.ts";
import { packBits, type Values, wordsOf } from "../table/mod.ts";
import { bitWidth, hybrid } from "./hybrid.ts";

const WIDEST_INDEX = 24;

function unmasked(dtype: DType, { data, mask }: Values, scratch: Scratch): Data {
  if (!mask) return data;
  const kept = takeArray(scratch, dtype, data.length);
  const from = wordsOf(data);
  const to = wordsOf(kept);
  const words = from.length / data.length;
  let length = 0;
  for (let i = 0; i < mask.length; i++) {
    if (mask[i]) continue;
    for (let word = 0; word < words; word++) to[length * words + word] = from[i * words + word];
    length++;
  }
  return kept.subarray(0, length);
}

/** The values in their physical type. */
export function plainValues(dtype: DType, values: Values, scratch: Scratch): Uint8Array {
  const data = unmasked(dtype, values, scratch);
  if (dtype === "bool") return packBits(data as Uint8Array, scratch);
  if (itemSize(dtype) >= 4 || dtype === "float16") return bytesOf(data);
  const widened = takeArray(scratch, "int32", data.length) as Int32Array;
  widened.set(data as Int16Array);
  return bytesOf(widened);
}

/** Each text after its length. */
export function plainTexts(texts: readonly Uint8Array[], scratch: Scratch): Uint8Array {
  const bytes = scratch.take(4 * texts.length + lengthOf(texts));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  for (const text of texts) {
    view.setUint32(at, text.length, true);
    bytes.set(text, at + 4);
    at += 4 + text.length;
  }
  return bytes;
}

/** Int32 places in a dictionary of `size` entries. */
export function dictionaryIndices(values: Values, size: number, scratch: Scratch): Uint8Array[] {
  const indices = unmasked("int32", values, scratch) as Int32Array;
  const width = bitWidth(Math.max(1, size - 1));
  demand(width <= WIDEST_INDEX, "format", `cannot hold ${size} texts in one series: use arrow`);
  return [pack([1, width]), hybrid(indices.length, width, (i) => indices[i], scratch)];
}
