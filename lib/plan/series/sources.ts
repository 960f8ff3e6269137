/** The open files of a job's `datagen.LoadSeries`. */
import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { InputError } from "../../errors.ts";
import { spell } from "../../formats/read/meanings.ts";
import { openSeries, type SeriesFile } from "../../formats/series/mod.ts";
import { isSameFile } from "../../paths.ts";
import type { Warning } from "../../warnings.ts";
import type { Settings } from "../keys/settings.ts";
import { type Leaf, leavesOf } from "./target.ts";

export interface Source extends Leaf {
  readonly file: SeriesFile;
}

/** `path` without links, as far as it exists. */
function real(path: string): string {
  const whole = resolve(path);
  try {
    return realpathSync(whole);
  } catch {
    return dirname(whole) === whole ? whole : join(real(dirname(whole)), basename(whole));
  }
}

function protect({ path }: Leaf, output: string | undefined): void {
  if (output === undefined || output === "-" || path === "-") return;
  const isInside = (real(output) + sep).startsWith(real(path) + sep);
  if (!isInside && !isSameFile(path, output)) return;
  throw new InputError(`writing ${output} would change the input ${path}`, {
    key: ["output"],
    hint: "choose another path",
  });
}

async function opened(leaf: Leaf, { freq }: Settings): Promise<SeriesFile> {
  try {
    return await openSeries(leaf.path, { ...leaf.params, freq });
  } catch (error) {
    if (!(error instanceof InputError) || error.details.place) throw error;
    const { key = [] } = error.details;
    const isRunKey = key[0] === "freq";
    throw new InputError(error.reason, {
      ...error.details,
      key: isRunKey ? key : [...leaf.key, ...key],
    });
  }
}

export function closeAll(sources: readonly Source[]): void {
  for (const file of new Set(sources.map(({ file }) => file))) file.close();
}

/** Targets with the same parameters share a file. The caller closes them. */
export async function openSources(settings: Settings): Promise<Source[]> {
  const leaves = leavesOf(settings);
  for (const leaf of leaves) protect(leaf, settings.output);
  const sources: Source[] = [];
  try {
    for (const leaf of leaves) {
      const text = JSON.stringify(leaf.params);
      const twin = sources.find(({ params }) => JSON.stringify(params) === text);
      if (!twin && leaf.path === "-" && sources.some(({ path }) => path === "-")) {
        throw new InputError("stdin can be read in only one way", { key: [...leaf.key, "path"] });
      }
      sources.push({ ...leaf, file: twin?.file ?? await opened(leaf, settings) });
    }
  } catch (error) {
    closeAll(sources);
    throw error;
  }
  return sources;
}

export function warningsOf({ file, key }: Source): Warning[] {
  return file.warnings.map((warning) =>
    warning.place ? warning : { ...warning, key: [...key, ...warning.key ?? ["path"]] }
  );
}

/** What the series `number` is called; empty if the file has no ids. */
export function idOf({ constants }: SeriesFile, number: number): string {
  const ids = constants.filter(({ isId }) => isId);
  return ids.map(({ column, values }) => spell(values.data[number], column.meaning)).join(", ");
}

function difference(a: SeriesFile, b: SeriesFile): string | undefined {
  const counts = [a, b].map(({ extents }) => extents.length);
  if (counts[0] !== counts[1]) return `it has ${counts[1]} series, not ${counts[0]}`;
  for (const [number, own] of a.extents.entries()) {
    const [wanted, id] = [a, b].map((file) => idOf(file, number));
    if (id !== wanted) return `its series ${number + 1} is "${id}", not "${wanted}"`;
    const other = b.extents[number];
    const keys = ["lines", "earliest", "latest", "checksum"] as const;
    if (keys.some((key) => own[key] !== other[key])) {
      return `its series ${id ? `"${id}"` : number + 1} has other times`;
    }
  }
}

/** Refuses sources that make rows together, unless they have the same series at the same times. */
export function requireMatching([first, ...rest]: readonly Source[]): void {
  for (const { file, path, key } of rest) {
    const fault = file === first.file ? undefined : difference(first.file, file);
    if (fault === undefined) continue;
    throw new InputError(`${path} does not match ${first.path}: ${fault}`, {
      key: [...key, "path"],
      hint: "files that make rows together need the same series, in order, at the same times",
    });
  }
}
