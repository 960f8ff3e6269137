/** Refuses at once what could only fail later. */
import { InputError } from "../errors.ts";

/** Random bits live in WebAssembly memory, and a model's buffers are addressed with 32 bits. */
const ADDRESSABLE = 2 ** 33;
/** Below this, asking the system would take longer than is worth it. */
const CERTAIN = 2 ** 26;

export function formatBytes(bytes: number): string {
  const units = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

/** `what` is the thing that must be in memory whole, such as "one row". */
export function requireMemory(bytes: number, what: string): void {
  if (bytes < CERTAIN) return;
  const { available, free } = Deno.systemMemoryInfo();
  const limit = Math.min(ADDRESSABLE, available || free, process.constrainedMemory() || Infinity);
  if (bytes <= limit) return;
  throw new InputError(
    `${what} needs about ${formatBytes(bytes)} of memory, and only ${
      formatBytes(limit)
    } can be used`,
    { hint: `make ${what} smaller; any number of them can be streamed` },
  );
}
