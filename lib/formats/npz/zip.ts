/** The records of a zip archive, in their zip64 forms where a number outgrows 32 bits. */
import { concat, pack, utf8 } from "../bytes.ts";

/** What is known of some bytes once they have been compressed. */
export interface Sums {
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
}

export interface ZipEntry {
  readonly name: string;
  readonly deflated: boolean;
  /** Whether its sums follow its data, in a descriptor, as they were unknown at its start. */
  readonly streamed: boolean;
  /** Whether its sizes take 64 bits. */
  readonly wide: boolean;
  readonly offset: number;
  readonly sums: Sums;
}

/** A 32-bit field of this value sends the reader to the zip64 record. */
export const OVERFLOW = 0xffffffff;
const UTF8_NAME = 1 << 11;
const HAS_DESCRIPTOR = 1 << 3;
/** 1980-01-01, the earliest date, stands in for the clock. */
const DATE = 0x21;
const MADE_ON_UNIX = 0x032d;
const REGULAR_FILE = 0o100644 * 0x10000;

/** What the local and the central header share: their fields, then the name and the zip64 record. */
function describe(entry: ZipEntry, far: boolean): [Uint8Array, Uint8Array] {
  const { wide, sums: { crc, size, packedSize } } = entry;
  const name = utf8(entry.name);
  const big = wide ? [size, packedSize] : [];
  if (far) big.push(entry.offset);
  const extra = big.length
    ? pack([2, 1], [2, 8 * big.length], ...big.map((value) => [8, value] as const))
    : pack();
  const fields = pack(
    [2, big.length ? 45 : 20],
    [2, UTF8_NAME | (entry.streamed ? HAS_DESCRIPTOR : 0)],
    [2, entry.deflated ? 8 : 0],
    [2, 0],
    [2, DATE],
    [4, crc],
    [4, wide ? OVERFLOW : packedSize],
    [4, wide ? OVERFLOW : size],
    [2, name.length],
    [2, extra.length],
  );
  return [fields, concat([name, extra])];
}

export function localHeader(entry: ZipEntry): Uint8Array {
  return concat([pack([4, 0x04034b50]), ...describe(entry, false)]);
}

export function descriptor({ wide, sums }: ZipEntry): Uint8Array {
  const width = wide ? 8 : 4;
  return pack([4, 0x08074b50], [4, sums.crc], [width, sums.packedSize], [width, sums.size]);
}

function centralHeader(entry: ZipEntry): Uint8Array {
  const [fields, tail] = describe(entry, entry.offset >= OVERFLOW);
  return concat([
    pack([4, 0x02014b50], [2, MADE_ON_UNIX]),
    fields,
    pack([2, 0], [2, 0], [2, 0], [4, REGULAR_FILE], [4, Math.min(entry.offset, OVERFLOW)]),
    tail,
  ]);
}

/** The central directory, which starts at `offset` and ends the archive. */
export function directory(entries: readonly ZipEntry[], offset: number): Uint8Array {
  const headers = concat(entries.map(centralHeader));
  const size = headers.length;
  const count = entries.length;
  const shortCount = Math.min(count, 0xffff);
  const fits = offset + size < OVERFLOW && count < 0xffff;
  const zip64 = fits ? [] : [
    pack([4, 0x06064b50], [8, 44], [2, MADE_ON_UNIX], [2, 45], [4, 0], [4, 0]),
    pack([8, count], [8, count], [8, size], [8, offset]),
    pack([4, 0x07064b50], [4, 0], [8, offset + size], [4, 1]),
  ];
  return concat([
    headers,
    ...zip64,
    pack([4, 0x06054b50], [2, 0], [2, 0], [2, shortCount], [2, shortCount]),
    pack([4, size], [4, Math.min(offset, OVERFLOW)], [2, 0]),
  ]);
}
