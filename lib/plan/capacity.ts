/** Refuses at once what could only fail later. */
import { dirname } from "node:path";
import { nodeFs } from "../builtins.ts";
import { InputError } from "../errors.ts";
import { absolute, exists } from "../paths.ts";

/** Random bits, about a quarter of a tile's memory, must fit in 2 GiB of WebAssembly memory. */
const ADDRESSABLE = 2 ** 33;
/** Below this, asking the system would take longer than is worth it. */
const CERTAIN = 2 ** 26;

export function formatBytes(bytes: number): string {
  const units = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

/** `what` is the thing that must be in memory whole, such as "one row". */
export function requireMemory(
  bytes: number,
  what: string,
  hint = `make ${what} smaller; any number of them can be streamed`,
): void {
  if (bytes < CERTAIN) return;
  const { available, free } = Deno.systemMemoryInfo();
  const limit = Math.min(ADDRESSABLE, available || free, process.constrainedMemory() || Infinity);
  if (bytes <= limit) return;
  throw new InputError(
    `${what} needs about ${formatBytes(bytes)} of memory, and only ${
      formatBytes(limit)
    } can be used`,
    { hint },
  );
}

/** The earlier file stays until the new one is whole, so its space does not count as free. */
export function requireDisk(bytes: number, path: string): void {
  if (bytes < CERTAIN) return;
  let folder = dirname(absolute(path));
  while (!exists(folder)) folder = dirname(folder);
  const { bavail, blocks, bsize } = nodeFs().statfsSync(folder);
  const free = bavail * bsize;
  // Some network and virtual file systems report no size at all.
  if (blocks === 0 || bytes <= free) return;
  throw new InputError(
    `${path} needs at least ${formatBytes(bytes)}, and its disk has ${formatBytes(free)} free`,
    {
      key: ["output"],
      hint: "write fewer rows, split them with shard=I/N, or choose another disk",
    },
  );
}
