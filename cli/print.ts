import { nodeFs } from "../lib/builtins.ts";
import { writeFailure } from "../lib/formats/sink/io.ts";

/** A pipe takes this many bytes whole or not at all. */
const ATOMIC_BYTES = 512;

/** Deno's call needs no loading, but it repeats bytes where a pipe that does not block takes a part. */
function writeSome(descriptor: number, bytes: Uint8Array, from: number): number {
  if (bytes.length > ATOMIC_BYTES) return nodeFs().writeSync(descriptor, bytes, from);
  return (descriptor === 1 ? Deno.stdout : Deno.stderr).writeSync(bytes.subarray(from));
}

function writeLine(descriptor: number, text: string): void {
  const bytes = new TextEncoder().encode(text.endsWith("\n") ? text : `${text}\n`);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSome(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as { code?: string };
      // A reader that has left, as `head` does, wants no more; that is no failure.
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") {
        throw writeFailure(descriptor === 1 ? "to stdout" : "to stderr", error);
      }
    }
  }
}

/** Writes a result to stdout, ending the line if `text` does not. */
export function print(text: string): void {
  writeLine(1, text);
}

/** Writes anything that is not a result to stderr. */
export function tell(text: string): void {
  writeLine(2, text);
}

/** Rows of cells as aligned columns. */
export function table(rows: readonly (readonly string[])[], indent = ""): string {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) => {
    const cells = row.map((cell, i) => cell.padEnd(widths[i]));
    return indent + cells.join("  ").trimEnd();
  });
  return lines.join("\n");
}
