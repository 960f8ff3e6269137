/**
 * Decodes pages into typed arrays. hyparquet's own page decoders box every level and value, and
 * believe the length of any run, so that one damaged byte can exhaust the memory.
 */
import { InputError } from "../../../errors.ts";
import { allocate, bytesOf, type Data, type DType, itemSize } from "../../../tensor/dtype.ts";
import { damaged } from "../data_file.ts";
import { dataView } from "../stream.ts";
import { elementsOf, mover, unpackBits } from "../words.ts";
import {
  deltaBinaryUnpack,
  deltaByteArray,
  deltaLengthByteArray,
  readVarInt,
} from "./hyparquet.ts";

/** Fills `output` with the integers of `width` bits that `bytes` starts with, the lowest bit first. */
function unpack(bytes: Uint8Array, width: number, output: Uint8Array | Uint32Array): void {
  const low = 2 ** width - 1 | 0;
  let next = 0;
  // The high bits of the last byte that was read, and how many they are.
  let spare = 0;
  let bits = 0;
  for (let i = 0; i < output.length; i++) {
    let value = spare;
    let byte = spare;
    let byteBits = bits;
    for (; bits < width; bits += 8) {
      byte = bytes[next];
      byteBits = 8;
      value |= byte << bits;
      next += 1;
    }
    output[i] = value & low;
    bits -= width;
    spare = byte >> (byteBits - bits);
  }
}

/** Fills `output` from runs of repeated and of bit-packed integers of `width` bits. */
export function readHybrid<T extends Uint8Array | Uint32Array>(
  bytes: Uint8Array,
  width: number,
  output: T,
): T {
  if (width > 31) throw damaged(`a page claims integers of ${width} bits`);
  const reader = { view: dataView(bytes), offset: 0 };
  for (let at = 0; at < output.length;) {
    const header = readVarInt(reader) >>> 0;
    const count = header >>> 1;
    const start = reader.offset;
    const packed = header & 1;
    const end = Math.min(output.length, at + (packed ? count * 8 : count));
    const stored = packed ? end - at : 1;
    if (start + Math.ceil(stored * width / 8) > bytes.length) {
      throw damaged("a page ends inside a run");
    }
    const run = output.subarray(at, end);
    unpack(bytes.subarray(start), width, run.subarray(0, stored));
    if (!packed) run.fill(run[0]);
    at = end;
    reader.offset += packed ? count * width : Math.ceil(width / 8);
  }
  return output;
}

export function readPlain(dtype: DType, bytes: Uint8Array, count: number): Data {
  return dtype === "bool" ? unpackBits(bytes, count) : elementsOf(dtype, bytes, count);
}

function lookUp(dtype: DType, bytes: Uint8Array, count: number, dictionary?: Data): Data {
  if (!dictionary) throw damaged("a page refers to a dictionary that is missing");
  const indices = readHybrid(bytes.subarray(1), bytes[0], new Uint32Array(count));
  const data = allocate(dtype, count);
  const move = mover(dictionary, data);
  for (let i = 0; i < count; i++) {
    if (indices[i] >= dictionary.length) throw damaged("a page points outside its dictionary");
    move(indices[i], i);
  }
  return data;
}

function joinByteStreams(dtype: DType, bytes: Uint8Array, count: number): Data {
  const size = itemSize(dtype);
  if (bytes.length < count * size) throw damaged("a page is shorter than its values");
  const data = allocate(dtype, count);
  const joined = bytesOf(data);
  let from = 0;
  for (let byte = 0; byte < size; byte++) {
    for (let to = byte; to < joined.length; to += size) {
      joined[to] = bytes[from];
      from += 1;
    }
  }
  return data;
}

function checkDeltas(bytes: Uint8Array): void {
  const reader = { view: dataView(bytes), offset: 0 };
  const blockSize = readVarInt(reader);
  const miniblocks = readVarInt(reader);
  const sound = miniblocks > 0 && miniblocks <= blockSize && blockSize <= 1 << 20;
  if (!sound) throw damaged("a page of deltas has a broken header");
}

/** The `count` values of a page of bytes. With a `width` of 0, each has its own length. */
export function readByteArrays(
  encoding: string,
  width: number,
  bytes: Uint8Array,
  count: number,
): Uint8Array[] {
  const values: Uint8Array[] = [];
  const view = dataView(bytes);
  if (encoding.startsWith("DELTA") && count) {
    checkDeltas(bytes);
    const read = encoding === "DELTA_BYTE_ARRAY" ? deltaByteArray : deltaLengthByteArray;
    read({ view, offset: 0 }, count, values);
    return values;
  }
  if (encoding !== "PLAIN" && count) {
    throw new InputError(`the Parquet encoding ${encoding} can't be read for text or decimals`);
  }
  for (let at = 0; values.length < count;) {
    const start = width ? at : at + 4;
    at = start + (width || view.getUint32(at, true));
    if (!(at > start - 1 && at <= bytes.length)) throw damaged("a page is shorter than its values");
    values.push(bytes.subarray(start, at));
  }
  return values;
}

function sumDeltas(dtype: DType, bytes: Uint8Array, count: number): Data {
  checkDeltas(bytes);
  if (!dtype.startsWith("int")) throw damaged("a page of deltas holds no integers");
  const data = allocate(dtype, count) as Int32Array | BigInt64Array;
  deltaBinaryUnpack({ view: dataView(bytes), offset: 0 }, count, data);
  return data;
}

/** The `count` values of a page, without its nulls. */
export function readValues(
  encoding: string,
  dtype: DType,
  bytes: Uint8Array,
  count: number,
  dictionary?: Data,
): Data {
  if (!count) return allocate(dtype, 0);
  if (encoding === "PLAIN") return readPlain(dtype, bytes, count);
  if (encoding === "RLE" && dtype === "bool") {
    return readHybrid(bytes.subarray(4), 1, new Uint8Array(count));
  }
  if (encoding === "RLE_DICTIONARY" || encoding === "PLAIN_DICTIONARY") {
    return lookUp(dtype, bytes, count, dictionary);
  }
  if (encoding === "BYTE_STREAM_SPLIT") return joinByteStreams(dtype, bytes, count);
  if (encoding === "DELTA_BINARY_PACKED") return sumDeltas(dtype, bytes, count);
  throw new InputError(`the Parquet encoding ${encoding} can't be read for ${dtype} values`);
}
