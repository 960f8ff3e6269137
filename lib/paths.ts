/** Paths as users write them. */
import { homedir } from "node:os";
import { isAbsolute, resolve } from "node:path";
import { nodeFs } from "./builtins.ts";

/** A data file's manifest has its name, and then this. */
export const MANIFEST_SUFFIX = ".manifest.json";

/** `path` with a leading `~` as the home folder. No shell does that in a config, or after `=`. */
export function expandHome(path: string): string {
  return path === "~" || path.startsWith("~/") ? homedir() + path.slice(1) : path;
}

/** Node's `resolve`, which loads `node:process` if it must find the current folder itself. */
export function absolute(path: string): string {
  return isAbsolute(path) ? resolve(path) : resolve(Deno.cwd(), path);
}

export function exists(path: string): boolean {
  try {
    Deno.statSync(path);
    return true;
  } catch {
    return false;
  }
}

/** What all the paths and links to one regular file share; undefined where there is no such file. */
export function fileIdentity(path: string): string | undefined {
  try {
    const info = Deno.statSync(path);
    if (!info.isFile) return undefined;
    // Some file systems count their files past 2^53, which only Node's call can tell apart.
    const isExact = Number.isSafeInteger(info.dev) && Number.isSafeInteger(info.ino) && info.ino;
    const { dev, ino } = isExact ? info : nodeFs().statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

export function isSameFile(path: string, other: string): boolean {
  const identity = fileIdentity(path);
  return identity !== undefined && identity === fileIdentity(other);
}
