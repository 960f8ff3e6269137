import { InputError, messageOf } from "../errors.ts";
import { located } from "./fault.ts";
import { LIMITS, overLimit } from "./limits.ts";

const USUAL_SIZE = 4096;
const ABSENT = ["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG"];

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
  const encoding = encodingOf(bytes);
  const hint = "save the file as UTF-8";
  if (encoding === "utf-32") {
    throw new InputError("the file is UTF-32, or is not text", { place: { file }, hint });
  }
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const [beforeFault] = lenient.split("\ufffd", 1);
    const lines = beforeFault.split("\n");
    throw new InputError(
      `the text is not valid ${encoding.toUpperCase()}; it may be in a legacy encoding such as Windows-1252`,
      { place: { file, line: lines.length, column: lines.at(-1)!.length + 1 }, hint },
    );
  }
}

/** Reads to the end, but stops once past the size limit: a pipe or a device may have no end. */
function readBounded(path: string): Uint8Array {
  using file = Deno.openSync(path);
  let bytes = new Uint8Array(USUAL_SIZE);
  let length = 0;
  while (length <= LIMITS.fileBytes) {
    if (length === bytes.length) {
      const full = bytes;
      bytes = new Uint8Array(4 * length);
      bytes.set(full);
    }
    const count = file.readSync(bytes.subarray(length));
    if (count === null) break;
    length += count;
  }
  return bytes.subarray(0, length);
}

/** The text of a config file, or undefined if there is no file at `path`. */
export function readConfigFile(path: string): string | undefined {
  if (path.includes("\0")) return undefined;
  let bytes: Uint8Array;
  try {
    bytes = readBounded(path);
  } catch (error) {
    if (ABSENT.includes((error as { code?: string }).code ?? "")) return undefined;
    throw new InputError(`cannot read the file: ${messageOf(error)}`, { place: { file: path } });
  }
  return decodeConfig(bytes, path);
}
