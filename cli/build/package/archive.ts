/** Zip and gzipped tar files. A file is deflated once, and both kinds of archive take those bytes. */
import { Zip, type ZipInputFile } from "fflate";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { constants, crc32, deflateRawSync } from "node:zlib";
import { RunError } from "../../../lib/errors.ts";
import { concat, pack, utf8 } from "../../../lib/formats/bytes.ts";
import { joinCrc } from "../../../lib/formats/npz/crc.ts";

/** Higher levels take twice the time, and save a few percent. */
const LEVEL = 3;
/** An empty last block, which ends a deflate stream. */
const DEFLATE_END = Uint8Array.of(3, 0);
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3);
const TAR_BLOCK = 512;
const TAR_NAME_BYTES = 100;
const UNIX = 3;
const REGULAR_FILE = 0o100000;
/** One date for all files, so that the same files give the same archive. */
const YEAR = 2001;

export interface Entry {
  readonly path: string;
  readonly mode: number;
  readonly size: number;
  readonly crc: number;
  /** In base64url, as a wheel's RECORD has it. */
  readonly sha256: string;
  /** Blocks that leave the stream open. */
  readonly deflated: Uint8Array;
}

export function entryOf(path: string, content: Uint8Array | string, isProgram = false): Entry {
  const bytes = typeof content === "string" ? utf8(content) : content;
  return {
    path,
    mode: isProgram ? 0o755 : 0o644,
    size: bytes.length,
    crc: crc32(bytes),
    sha256: createHash("sha256").update(bytes).digest("base64url"),
    deflated: deflateRawSync(bytes, { level: LEVEL, finishFlush: constants.Z_SYNC_FLUSH }),
  };
}

/** The files that lie directly in `folder`. */
export function entriesIn(folder: string): Entry[] {
  return readdirSync(folder).sort().flatMap((name) => {
    const path = join(folder, name);
    const status = statSync(path);
    return status.isFile() ? [entryOf(name, readFileSync(path), (status.mode & 0o100) > 0)] : [];
  });
}

export function below(folder: string, entries: readonly Entry[]): Entry[] {
  return entries.map((entry) => ({ ...entry, path: `${folder}/${entry.path}` }));
}

export function zip(entries: readonly Entry[]): Uint8Array {
  const parts: Uint8Array[] = [];
  const archive = new Zip((error, part) => {
    if (error) throw error;
    parts.push(part);
  });
  for (const { path, mode, size, crc, deflated } of entries) {
    const file: ZipInputFile = {
      filename: path,
      size,
      crc,
      compression: 8,
      os: UNIX,
      attrs: (REGULAR_FILE | mode) << 16,
      mtime: new Date(YEAR, 0),
    };
    archive.add(file);
    file.ondata!(null, new Uint8Array(concat([deflated, DEFLATE_END])), true);
  }
  archive.end();
  return concat(parts);
}

function tarHeader({ path, mode, size }: Entry): Uint8Array {
  if (utf8(path).length > TAR_NAME_BYTES) throw new RunError(`"${path}" is too long for tar`);
  const header = new Uint8Array(TAR_BLOCK);
  const put = (offset: number, text: string): void => header.set(utf8(text), offset);
  const octal = (value: number, digits: number): string => value.toString(8).padStart(digits, "0");
  put(0, path);
  put(100, octal(mode, 7));
  put(108, octal(0, 7));
  put(116, octal(0, 7));
  put(124, octal(size, 11));
  put(136, octal(Date.UTC(YEAR, 0) / 1000, 11));
  put(156, "0");
  put(257, "ustar\x0000");
  // The checksum counts its own place as spaces.
  put(148, " ".repeat(8));
  put(148, `${octal(header.reduce((sum, byte) => sum + byte, 0), 6)}\0`);
  return header;
}

export function tarGz(entries: readonly Entry[]): Uint8Array {
  const zeros = (length: number): Entry => entryOf("", new Uint8Array(length));
  const pieces = entries.flatMap((entry) => {
    const padding = (TAR_BLOCK - entry.size % TAR_BLOCK) % TAR_BLOCK;
    return [entryOf("", tarHeader(entry)), entry, zeros(padding)];
  });
  pieces.push(zeros(2 * TAR_BLOCK));
  const crc = pieces.reduce((sum, piece) => joinCrc(sum, piece.crc, piece.size), 0);
  const size = pieces.reduce((sum, piece) => sum + piece.size, 0);
  const body = pieces.map(({ deflated }) => deflated);
  return concat([GZIP_HEADER, ...body, DEFLATE_END, pack([4, crc], [4, size])]);
}
