/**
 * Where a folder of parts keeps its records. Loaders must find nothing but rows in it. Most pass
 * over hidden files, but polars takes every file that is not empty for Parquet. So a Parquet
 * folder's manifest is itself a Parquet file: it has the parts' columns and no rows, and the JSON
 * lies where the rows would.
 */
import { basename, dirname, join } from "node:path";
import { exists } from "../paths.ts";

export const JSON_MANIFEST = ".manifest.json";
export const PARQUET_MANIFEST = ".manifest.parquet";
const RELEASE_1_MANIFEST = "_manifest.json";
const NAMES = [PARQUET_MANIFEST, JSON_MANIFEST, RELEASE_1_MANIFEST];

/** The hint for a folder that has none. */
export const HIDDEN_MANIFEST =
  `a copy needs the hidden ${PARQUET_MANIFEST} or ${JSON_MANIFEST} too, which * leaves out`;

/** It is there for as long as some parts are still to be made. */
export const FOLDER_PENDING = "_unfinished/plan.json";

/** Parquet starts with a magic word, and ends with its footer's length and that word again. */
const MAGIC_BYTES = 4;
const TRAILER_BYTES = 8;

/** The path of the folder's manifest, if it has one. */
export function folderManifestIn(folder: string): string | undefined {
  return NAMES.map((name) => join(folder, name)).find(exists);
}

/** The folder of parts, finished or not, that `path` is or is the manifest of. */
export function partsFolderOf(path: string): string | undefined {
  const folder = NAMES.includes(basename(path)) ? dirname(path) : path;
  const hasRecord = folderManifestIn(folder) || exists(join(folder, FOLDER_PENDING));
  return hasRecord ? folder : undefined;
}

/** The JSON among the bytes of the record at `path`. */
export function jsonIn(bytes: Uint8Array, path: string): Uint8Array {
  if (basename(path) !== PARQUET_MANIFEST || bytes.length < TRAILER_BYTES) return bytes;
  const trailer = bytes.length - TRAILER_BYTES;
  const footerBytes = new DataView(bytes.buffer, bytes.byteOffset).getUint32(trailer, true);
  return bytes.subarray(MAGIC_BYTES, Math.max(0, trailer - footerBytes));
}
