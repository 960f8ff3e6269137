import type { Sink } from "../format.ts";
import { writeFully, writing } from "./io.ts";

/**
 * Standard output. A write waits for a slow reader off the main thread, so signals are still
 * heard, and throws `PipeClosed` once the reader has gone.
 */
export function openStdout(): Sink {
  return { write: (bytes) => writing("to stdout", () => writeFully(Deno.stdout, bytes)) };
}
