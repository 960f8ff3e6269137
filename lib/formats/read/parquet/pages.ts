/** Reads a column a page at a time, so that the size of a row group doesn't matter. */
import { type ColumnMetaData, snappyUncompress } from "hyparquet";
import { InputError } from "../../../errors.ts";
import { allocate, type Data, itemSize, view } from "../../../tensor/dtype.ts";
import { brotli, type Codec, decompress, gzip, lz4, zstd } from "../codecs.ts";
import { checkExpansion, damaged } from "../data_file.ts";
import type { Region } from "../input.ts";
import { dataView } from "../stream.ts";
import { ABSENT } from "../table.ts";
import { mover } from "../words.ts";
import { readByteArrays, readHybrid, readValues } from "./encodings.ts";
import { parquetHeader } from "./hyparquet.ts";
import type { Leaf } from "./schema.ts";

type PageHeader = ReturnType<typeof parquetHeader>;

/** A page has an entry for each value, null, and empty or null list. */
export interface Page {
  readonly data: Data;
  readonly mask?: Uint8Array;
  /** For each entry of a list column, how many of its lists go on from the entry before. */
  readonly repetition?: Uint8Array;
  /** Whether an entry stands for an empty or null list. */
  readonly hollow: boolean;
}

/** Far more than the header of a page takes, statistics included. Those of text hold texts. */
const HEADER_BYTES = { numbers: 1024, text: 1 << 15 };

const CODECS: Readonly<Record<string, Codec>> = {
  UNCOMPRESSED: (input) => input,
  SNAPPY(input: Uint8Array, length: number): Uint8Array {
    const output = new Uint8Array(length);
    snappyUncompress(input, output);
    return output;
  },
  GZIP: gzip,
  BROTLI: brotli,
  ZSTD: zstd,
  LZ4_RAW: lz4,
};

/** A data page's repetition levels, definition levels and values, all uncompressed. */
function sectionsOf(leaf: Leaf, header: PageHeader, body: Uint8Array, codec: Codec): Uint8Array[] {
  const { data_page_header_v2: v2, uncompressed_page_size: size } = header;
  if (v2) {
    const middle = v2.repetition_levels_byte_length;
    const end = middle + v2.definition_levels_byte_length;
    const rest = body.subarray(end);
    const values = v2.is_compressed ? decompress(codec, rest, size - end) : rest;
    return [body.subarray(0, middle), body.subarray(middle, end), values];
  }
  const page = decompress(codec, body, size);
  let at = 0;
  const levels = [leaf.depth, leaf.present].map((most) => {
    if (!most) return new Uint8Array();
    const start = at + 4;
    at = start + dataView(page).getUint32(at, true);
    return page.subarray(start, at);
  });
  return [...levels, page.subarray(at)];
}

/** Stored values as the column's dtype, which may be narrower or unsigned. */
function narrow({ dtype, stored }: Leaf, values: Data): Data {
  if (itemSize(dtype) === itemSize(stored)) {
    return view(dtype, values.buffer, values.byteOffset, values.length);
  }
  const data = allocate(dtype, values.length) as Int16Array;
  data.set(values as Int32Array);
  return data;
}

/** The `count` values of a page, as the column's dtype. A `dictionary` has that dtype already. */
function valuesOf(
  leaf: Leaf,
  encoding: string,
  bytes: Uint8Array,
  count: number,
  dictionary?: Data,
): Data {
  const { dtype, stored, width, decode, scale } = leaf;
  if (encoding.endsWith("DICTIONARY")) return readValues(encoding, dtype, bytes, count, dictionary);
  if (width === undefined) {
    const values = readValues(encoding, stored, bytes, count);
    if (!scale) return narrow(leaf, values);
    const data = allocate(dtype, count);
    for (let i = 0; i < count; i++) data[i] = scale(BigInt(values[i]));
    return data;
  }
  const values = readByteArrays(encoding, width, bytes, count);
  const data = allocate(dtype, count);
  for (let i = 0; i < count; i++) data[i] = scale ? scale(decode!(values[i])) : decode!(values[i]);
  return data;
}

function decodePage(
  leaf: Leaf,
  sections: readonly Uint8Array[],
  { num_values: count, encoding }: { num_values: number; encoding: string },
  dictionary?: Data,
): Page {
  const [repetition, definition] = [leaf.depth, leaf.present].map((most, i) =>
    most ? readHybrid(sections[i], 32 - Math.clz32(most), new Uint8Array(count)) : undefined
  );
  let present = count;
  let least = leaf.present;
  for (let i = 0; definition && i < count; i++) {
    if (definition[i] === leaf.present) continue;
    present--;
    least = Math.min(least, definition[i]);
  }
  const values = valuesOf(leaf, encoding, sections[2], present, dictionary);
  if (present === count) return { data: values, repetition, hollow: false };
  const data = allocate(leaf.dtype, count);
  const mask = new Uint8Array(count);
  const move = mover(values, data);
  let next = 0;
  for (let i = 0; i < count; i++) {
    if (definition![i] === leaf.present) {
      move(next, i);
      next += 1;
    } else mask[i] = definition![i] < leaf.present - Number(leaf.optional) ? ABSENT : 1;
  }
  return { data, mask, repetition, hollow: least < leaf.present - Number(leaf.optional) };
}

/** The data pages of one column chunk. */
export function* pagesOf(file: Region, leaf: Leaf, chunk: ColumnMetaData): Generator<Page> {
  const codec = CODECS[chunk.codec];
  const what = `column "${leaf.name}"`;
  if (!codec) throw new InputError(`${what} uses the codec ${chunk.codec}, which can't be read`);
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const pages = file.slice(start, Number(chunk.total_compressed_size), what);
  const most = leaf.width === 0 ? HEADER_BYTES.text : HEADER_BYTES.numbers;
  let dictionary: Data | undefined;
  let at = 0;
  let left = Number(chunk.num_values);
  while (left > 0) {
    if (at === pages.size) throw damaged(`${what} has fewer values than the footer claims`);
    const head = pages.read(at, Math.min(most, pages.size - at), what);
    const reader = { view: dataView(head), offset: 0 };
    const header = parquetHeader(reader);
    const body = pages.read(at + reader.offset, header.compressed_page_size, `a page of ${what}`);
    at += reader.offset + body.length;
    const { dictionary_page_header: entries, uncompressed_page_size: size } = header;
    if (entries) {
      const plain = decompress(codec, body, size);
      dictionary = valuesOf(leaf, "PLAIN", plain, entries.num_values);
    }
    const values = header.data_page_header_v2 ?? header.data_page_header;
    if (!values) continue;
    left -= values.num_values;
    if (!(left >= 0)) throw damaged(`${what} has more values than the footer claims`);
    checkExpansion(body.length, values.num_values * itemSize(leaf.stored));
    yield decodePage(leaf, sectionsOf(leaf, header, body, codec), values, dictionary);
  }
}
