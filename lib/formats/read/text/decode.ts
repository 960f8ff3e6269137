/** Bytes to text, in whichever encoding they were saved. */
import { Buffer, isAscii } from "node:buffer";
import { InputError } from "../../../errors.ts";
import type { Warning } from "../../../warnings.ts";
import { type ByteStream, startsWith } from "../stream.ts";

/** Small enough that a piece stays in the cache while each of its columns is read. */
const TEXT_BYTES = 1 << 17;
const MAX_RECORD = 1 << 28;
const FALLBACK = "windows-1252";
const HINT = "name its encoding, as in +generator.encoding=windows-1250";

/** Refuses text that has grown too long to be one record. */
export function checkLength(record: string): void {
  if (record.length > MAX_RECORD) throw new InputError("it has a line of more than 256 MiB");
}

/** The form of UTF-16 that a byte order mark, or the zeros of Latin letters, show. */
export function wideEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, "\xff\xfe\0\0") || startsWith(head, "\0\0\xfe\xff")) {
    throw new InputError("it is UTF-32 text", { hint: "save it as UTF-8" });
  }
  if (startsWith(head, "\xff\xfe")) return "utf-16le";
  if (startsWith(head, "\xfe\xff")) return "utf-16be";
  const start = head.subarray(0, 8);
  const hasZeros = (side: number): boolean =>
    start.length >= 4 && start.every((byte, i) => i % 2 === side ? byte === 0 : byte >= 9);
  if (hasZeros(1)) return "utf-16le";
  return hasZeros(0) ? "utf-16be" : undefined;
}

export function countOf(mark: string, text: string, start = 0, end = text.length): number {
  let count = 0;
  for (let i = text.indexOf(mark, start); i >= 0 && i < end; i = text.indexOf(mark, i + 1)) count++;
  return count;
}

/** What decoding needs to know of a file. A guess at its encoding adds to `warnings`. */
export interface Source {
  readonly file: string;
  readonly encoding?: string;
  readonly warnings: Warning[];
}

/** A file is read more than once, and finds the same things each time. */
export function warnOnce({ warnings }: Source, warning: Warning): void {
  if (!warnings.some(({ reason }) => reason === warning.reason)) warnings.push(warning);
}

/** The text in pieces. `lineAt` gives the line that lies some way into the coming piece. */
export async function* textOf(
  stream: ByteStream,
  source: Source,
  lineAt: (before: string) => number,
): AsyncGenerator<string> {
  const { file, encoding } = source;
  let decoder: TextDecoder | undefined;
  const decode = (piece: Uint8Array, more: boolean): string => {
    const isFirst = stream.position === piece.length;
    const named = isFirst ? wideEncoding(piece) ?? encoding : undefined;
    if (!named && !decoder && isAscii(piece)) {
      return Buffer.from(piece.buffer, piece.byteOffset, piece.length).toString("latin1");
    }
    const mayGuess = !named && !decoder && !startsWith(piece, "\xef\xbb\xbf");
    decoder ??= new TextDecoder(named, { fatal: true });
    try {
      return decoder.decode(piece, { stream: more });
    } catch {
      const lenient = new TextDecoder(decoder.encoding).decode(piece);
      const [before] = lenient.split("\ufffd", 1);
      // Letters that are sound UTF-8 show a stray byte, and no code page.
      const isMixed = /[\u0080-\ufffc]/.test(lenient);
      const place = { file, line: lineAt(before) };
      if (!mayGuess || isMixed) {
        throw new InputError(`this line is not ${decoder.encoding} text`, { place, hint: HINT });
      }
      const reason = `this line is not UTF-8, so the file is read as ${FALLBACK}`;
      warnOnce(source, { reason, place, hint: `if its letters come out wrong, ${HINT}` });
      decoder = new TextDecoder(FALLBACK);
      return decoder.decode(piece);
    }
  };
  for await (const piece of stream.pieces(TEXT_BYTES)) {
    yield decode(piece, piece.length === TEXT_BYTES);
  }
  if (decoder) yield decode(new Uint8Array(), false);
}
