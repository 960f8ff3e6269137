/** Reads a zip archive from its central directory, so that its entries can stream side by side. */
import { pipeline } from "node:stream";
import { crc32, createInflateRaw } from "node:zlib";
import { InputError } from "../../errors.ts";
import { damaged, truncated } from "./data_file.ts";
import type { Region } from "./input.ts";
import { ByteStream, dataView, pullFrom } from "./stream.ts";

const ENTRY = 0x02014b50;
const LOCAL = 0x04034b50;
const END = 0x06054b50;
const END_64_LOCATOR = 0x07064b50;
const STORED = 0;
const DEFLATED = 8;
/** The most by which deflate can shrink anything. */
const MAX_RATIO = 1032;
const MAX_DIRECTORY_BYTES = 1 << 26;

export interface ZipEntry {
  readonly name: string;
  /** The size that it claims to have once inflated. */
  readonly size: number;
  readonly crc: number;
  readonly deflated: boolean;
  /** Its bytes as stored. */
  readonly body: Region;
}

function u64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

function directoryOf(archive: Region): Uint8Array {
  const length = Math.min(archive.size, 20 + 22 + 0xffff);
  const tail = dataView(archive.read(archive.size - length, length));
  let end = length - 22;
  while (end >= 0 && tail.getUint32(end, true) !== END) end--;
  if (end < 0) throw truncated("the zip directory, which comes last, is missing");
  let size = tail.getUint32(end + 12, true);
  let offset = tail.getUint32(end + 16, true);
  if (end >= 20 && tail.getUint32(end - 20, true) === END_64_LOCATOR) {
    const record = dataView(archive.read(u64(tail, end - 12), 56, "the zip directory"));
    size = u64(record, 40);
    offset = u64(record, 48);
  }
  if (size > MAX_DIRECTORY_BYTES) throw damaged(`the zip directory claims to take ${size} bytes`);
  return archive.read(offset, size, "the zip directory");
}

/** `values`, of which those too large for 32 bits are taken from the zip64 extra field. */
function widen(values: readonly number[], extra: DataView): number[] {
  let at = 0;
  while (at + 4 <= extra.byteLength && extra.getUint16(at, true) !== 1) {
    at += 4 + extra.getUint16(at + 2, true);
  }
  let next = at + 4;
  return values.map((value) => {
    if (value !== 0xffffffff) return value;
    const wide = u64(extra, next);
    next += 8;
    return wide;
  });
}

export function zipEntries(archive: Region): ZipEntry[] {
  const directory = directoryOf(archive);
  const entries: ZipEntry[] = [];
  const spans: number[][] = [];
  for (let at = 0; at < directory.length;) {
    const view = dataView(directory.subarray(at));
    const u16 = (offset: number): number => view.getUint16(offset, true);
    const u32 = (offset: number): number => view.getUint32(offset, true);
    if (u32(0) !== ENTRY) throw damaged("the zip directory has a broken entry");
    const encrypted = u16(8) & 1;
    const method = u16(10);
    const crc = u32(16);
    const nameAt = at + 46;
    const extraAt = nameAt + u16(28);
    const commentAt = extraAt + u16(30);
    const name = new TextDecoder().decode(directory.subarray(nameAt, extraAt));
    const extra = dataView(directory.subarray(extraAt, commentAt));
    const [size, stored, offset] = widen([u32(24), u32(20), u32(42)], extra);
    if (encrypted) throw new InputError(`"${name}" is encrypted`);
    if (method !== STORED && method !== DEFLATED) {
      throw new InputError(`"${name}" uses zip method ${method}; only deflate can be read`);
    }
    const possible = method === STORED ? size === stored : size <= stored * MAX_RATIO;
    if (!possible) {
      throw damaged(`"${name}" claims to hold ${size} bytes in ${stored}`);
    }
    const local = dataView(archive.read(offset, 30, `"${name}"`));
    if (local.getUint32(0, true) !== LOCAL) throw damaged(`"${name}" is not where it is listed`);
    const start = offset + 30 + local.getUint16(26, true) + local.getUint16(28, true);
    const body = archive.slice(start, stored, `"${name}"`);
    entries.push({ name, size, crc, deflated: method === DEFLATED, body });
    spans.push([offset, start + stored]);
    at = commentAt + u16(32);
  }
  // Entries that share their bytes are how a small archive inflates without bound.
  spans.sort((a, b) => a[0] - b[0]);
  if (spans.some(([start], i) => i && start < spans[i - 1][1])) {
    throw damaged("its entries overlap");
  }
  return entries;
}

async function* checkedPieces(entry: ZipEntry): AsyncGenerator<Uint8Array> {
  const stored = entry.body.stream().pieces(entry.deflated ? 1 << 14 : 1 << 18);
  // A failure in the pipeline also reaches whoever reads its last stream.
  const pieces: AsyncIterable<Uint8Array> = entry.deflated
    ? pipeline(stored, createInflateRaw({ chunkSize: 1 << 16 }), () => {})
    : stored;
  let size = 0;
  let crc = 0;
  for await (const piece of pieces) {
    size += piece.length;
    if (size > entry.size) throw damaged(`"${entry.name}" inflates beyond its listed size`);
    crc = crc32(piece, crc);
    yield piece;
  }
  if (size < entry.size) throw truncated(`"${entry.name}" is shorter than its listed size`);
  if (crc !== entry.crc) throw damaged(`"${entry.name}" fails its checksum`);
}

/** An entry's bytes, inflated as they are wanted. Their checksum is checked at the end. */
export function entryStream(entry: ZipEntry): ByteStream {
  return new ByteStream(pullFrom(checkedPieces(entry)));
}
