import type { Sink } from "../format.ts";
import { writeFully, writing } from "./io.ts";
import { attempt } from "./temporary.ts";

const LINUX_STDOUT = "/proc/self/fd/1";

/**
 * Any program that shares a pipe can make it non-blocking, and `Deno.stdout` then fails without
 * saying how much it wrote. A pipe that is opened again has flags of its own.
 */
function reopenPipe(): Deno.FsFile | undefined {
  if (!Deno.readLinkSync(LINUX_STDOUT).startsWith("pipe:")) return undefined;
  return Deno.openSync(LINUX_STDOUT, { write: true });
}

/** Whether stdout is a file or the null device, which have no reader to wait for. */
function neverWaits(): boolean {
  return Deno.readLinkSync(LINUX_STDOUT) === "/dev/null" || Deno.statSync(LINUX_STDOUT).isFile;
}

/** Stdout, written by this thread: handing a write to another costs more than a short one takes. */
const DIRECT = {
  write: (bytes: Uint8Array): Promise<number> => Promise.resolve(Deno.stdout.writeSync(bytes)),
};

/**
 * Standard output. A write waits for a slow reader off the main thread, so signals are still
 * heard, and throws `PipeClosed` once the reader has gone.
 */
export function openStdout(): Sink {
  const file = attempt(neverWaits) ? DIRECT : attempt(reopenPipe) ?? Deno.stdout;
  return { write: (bytes) => writing("to stdout", () => writeFully(file, bytes)) };
}
