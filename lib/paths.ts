/** Paths as users write them. */
import { statSync } from "node:fs";
import { homedir } from "node:os";

/** A data file's manifest has its name, and then this. */
export const MANIFEST_SUFFIX = ".manifest.json";

/** `path` with a leading `~` as the home folder. No shell does that in a config, or after `=`. */
export function expandHome(path: string): string {
  return path === "~" || path.startsWith("~/") ? homedir() + path.slice(1) : path;
}

/** What all the paths and links to one regular file share; undefined where there is no such file. */
export function fileIdentity(path: string): string | undefined {
  try {
    const info = statSync(path, { bigint: true });
    return info.isFile() ? `${info.dev}:${info.ino}` : undefined;
  } catch {
    return undefined;
  }
}

export function isSameFile(path: string, other: string): boolean {
  const identity = fileIdentity(path);
  return identity !== undefined && identity === fileIdentity(other);
}
