/** The hash of what a job reads. */
import { createHash } from "node:crypto";
import { relative } from "node:path";
import { filesOf, isFolder } from "../formats/read/folder/parts.ts";
import { fileIdentity } from "../paths.ts";
import { loadedPath } from "../plan/load/target.ts";
import { type Plan, STDOUT } from "../plan/plan.ts";
import { sha256Of } from "./checksum.ts";

/** A folder's is that of the lines that `sha256sum` prints for its parts. A pipe has none. */
export async function inputHash({ settings }: Pick<Plan, "settings">): Promise<string | undefined> {
  const path = loadedPath(settings);
  if (path === undefined || path === STDOUT) return undefined;
  if (!isFolder(path)) return fileIdentity(path) && await sha256Of(path);
  const hash = createHash("sha256");
  for (const file of filesOf(path)) {
    hash.update(`${await sha256Of(file)}  ${relative(path, file)}\n`);
  }
  return hash.digest("hex");
}
