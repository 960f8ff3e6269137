import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { InputError, messageOf } from "../errors.ts";
import { located } from "./fault.ts";
import { LIMITS, overLimit } from "./limits.ts";

/** Refuses a config of more than the largest size allowed. */
export function checkFileSize(size: number, file: string): void {
  if (size <= LIMITS.fileBytes) return;
  throw located(overLimit("the file", LIMITS.fileBytes, "bytes"), { file });
}

/** YAML starts with ASCII, so zero bytes show UTF-16 and UTF-32 even without a byte-order mark. */
function encodingOf([a, b, c, d]: Uint8Array): string {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return "utf-32";
  if ((a === 0xff && b === 0xfe) || b === 0) return "utf-16le";
  return (a === 0xfe && b === 0xff) || a === 0 ? "utf-16be" : "utf-8";
}

/** The text of a config saved as UTF-8 or UTF-16. Code pages cannot be told apart, so are refused. */
export function decodeConfig(bytes: Uint8Array, file: string): string {
  checkFileSize(bytes.length, file);
  const encoding = encodingOf(bytes), hint = "save the file as UTF-8";
  if (encoding === "utf-32") {
    throw new InputError("the file is UTF-32, or is not text", { place: { file }, hint });
  }
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lines = new TextDecoder(encoding).decode(bytes).split("\ufffd", 1)[0].split("\n");
    throw new InputError(
      `the text is not valid ${encoding.toUpperCase()}; it may be in a legacy encoding such as Windows-1252`,
      { place: { file, line: lines.length, column: lines.at(-1)!.length + 1 }, hint },
    );
  }
}

/** Reads to the end, but stops once past the size limit: a pipe or a device may have no end. */
function readBounded(descriptor: number): Uint8Array {
  const stats = fstatSync(descriptor);
  const bytes = new Uint8Array(Math.min(stats.size || Infinity, LIMITS.fileBytes) + 1);
  let length = 0;
  for (let count = 1; count > 0 && length < bytes.length; length += count) {
    count = readSync(descriptor, bytes, length, bytes.length - length, null);
  }
  return bytes.subarray(0, length);
}

/** The text of a config file, or undefined if there is no file at `path`. */
export function readConfigFile(path: string): string | undefined {
  let descriptor: number | undefined, bytes: Uint8Array;
  try {
    descriptor = openSync(path, "r");
    bytes = readBounded(descriptor);
  } catch (error) {
    const { code } = error as { code?: string };
    if (code === "ENOENT" || code === "ENOTDIR" || code === "EISDIR") return undefined;
    throw new InputError(`cannot read the file: ${messageOf(error)}`, { place: { file: path } });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  return decodeConfig(bytes, path);
}
