/** The hashes of what a job reads. */
import { dirname, relative, resolve, sep } from "node:path";
import { filesOf, isFolder } from "../formats/read/folder/parts.ts";
import { exists, expandHome, fileIdentity } from "../paths.ts";
import { loadedPath } from "../plan/load/target.ts";
import { type Plan, STDOUT } from "../plan/plan.ts";
import { seriesPaths } from "../plan/series/target.ts";
import { sha256Of, textHash } from "./checksum.ts";

export interface HashedInput {
  readonly path: string;
  readonly sha256: string;
}

/** The files and folders that the job reads. */
export function inputPaths({ settings }: Pick<Plan, "settings">): string[] {
  const loaded = loadedPath(settings);
  return loaded === undefined ? seriesPaths(settings) : [loaded];
}

/** The path to `input` from the folder that `file` is in. */
export function pathFrom(file: string, input: string): string {
  return relative(dirname(resolve(file)), resolve(expandHome(input))).replaceAll(sep, "/") || ".";
}

/** A folder's is that of the lines that `sha256sum` prints for its parts. A pipe has none. */
async function hashOf(path: string): Promise<string | undefined> {
  if (path === STDOUT) return undefined;
  if (!isFolder(path)) return fileIdentity(path) && await sha256Of(path);
  let lines = "";
  for (const file of filesOf(path)) lines += `${await sha256Of(file)}  ${relative(path, file)}\n`;
  return textHash(lines);
}

export async function hashedInputs(plan: Pick<Plan, "settings">): Promise<HashedInput[]> {
  const inputs: HashedInput[] = [];
  for (const path of inputPaths(plan)) {
    const sha256 = await hashOf(path);
    if (sha256) inputs.push({ path, sha256 });
  }
  return inputs;
}

/** The hash of a lone input, or that of the hashes of several. */
export function jointHash(inputs: readonly HashedInput[]): string | undefined {
  const hashes = inputs.map(({ sha256 }) => sha256);
  if (hashes.length < 2) return hashes[0];
  return textHash(hashes.join("\n"));
}

export async function inputHash(plan: Pick<Plan, "settings">): Promise<string | undefined> {
  return jointHash(await hashedInputs(plan));
}

/** What has become of the first of the `inputs` of the manifest `file` that is not as it was. */
export async function changedInput(
  file: string,
  inputs: readonly HashedInput[],
): Promise<string | undefined> {
  for (const { path, sha256 } of inputs) {
    const found = resolve(dirname(file), path);
    if (!exists(found)) return `its input ${path} is missing`;
    if (await hashOf(found) !== sha256) return `its input ${path} has changed since it was made`;
  }
}
