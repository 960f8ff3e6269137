import { statSync } from "node:fs";
import { homedir } from "node:os";
import { folderEntries } from "../../lib/config/sources/files.ts";

/** The shell has not yet expanded the words that it asks about. */
export function expandHome(path: string): string {
  return path.replace(/^~(?=\/)/, homedir);
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The entries of the folder that `typed` ends in, among them those of the `embedded` paths. */
export function paths(typed: string, embedded: Iterable<string> = []): string[] {
  const folder = typed.slice(0, typed.lastIndexOf("/") + 1);
  const isHidden = (path: string): boolean => typed === folder && path[folder.length] === ".";
  const local = (folderEntries(expandHome(folder) || ".") ?? [])
    .map(({ name }) => folder + name)
    .filter((path) => path.startsWith(typed) && !isHidden(path))
    .map((path) => isFolder(expandHome(path)) ? `${path}/` : path);
  const shipped = [...embedded].filter((path) => path.startsWith(typed))
    .map((path) => folder + path.slice(folder.length).replace(/\/.*/, "/"));
  return [...local, ...shipped];
}
