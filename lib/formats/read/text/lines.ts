import { InputError } from "../../../errors.ts";
import type { ByteStream } from "../stream.ts";

/** Small enough that a batch's many short strings die young. */
const TEXT_BYTES = 1 << 16;
const MAX_LINE = 1 << 28;

/** Refuses text that has grown too long to be one record. */
export function checkLength(record: string): void {
  if (record.length > MAX_LINE) throw new InputError("it has a line of more than 256 MiB");
}

/** The lines of UTF-8 text, some at a time. A line keeps the CR of a CRLF. */
export async function* linesOf(stream: ByteStream): AsyncGenerator<string[]> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const piece of stream.pieces(TEXT_BYTES)) {
    const lines = decoder.decode(piece, { stream: true }).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    checkLength(rest);
    if (lines.length) yield lines;
  }
  rest += decoder.decode();
  if (rest) yield [rest];
}
