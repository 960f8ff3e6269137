/** Reads manifests. */
import { basename, dirname, isAbsolute, join } from "node:path";
import * as z from "zod";
import { type ConfigMap, decodeConfig, parseJson, toJson, toPlain } from "../config/mod.ts";
import { InputError, messageOf } from "../errors.ts";
import { formatOf } from "../formats/mod.ts";
import { MANIFEST_SUFFIX } from "../paths.ts";
import { parse } from "../registry/mod.ts";
import { FOLDER_PENDING, folderManifestIn, jsonIn, partsFolderOf } from "./folder.ts";
import type { HashedInput } from "./input.ts";
import { withSeriesPaths } from "./series_paths.ts";

export { MANIFEST_SUFFIX };
export const MANIFEST_VERSION = 1;

export interface Manifest {
  readonly path: string;
  /** The data file beside it. */
  readonly dataPath: string;
  readonly datagen_version?: string;
  readonly sha256: string;
  readonly seal?: string;
  readonly format: string;
  readonly bytes: number;
  /** Of what the job read. */
  readonly input_sha256?: string;
  /** The files that it loaded series from, by their paths from its folder. */
  readonly inputs?: readonly HashedInput[];
  readonly seed: number | bigint;
  readonly rows: number;
  readonly fields: readonly {
    name: string;
    shape: readonly number[];
    dtype: string;
    statistics?: Record<string, unknown>;
  }[];
  readonly config: ConfigMap;
}

/** `text` as a config string that is not an interpolation. */
export function literal(text: string): string {
  return text.replace(/(\\*)\$\{/g, "$1$1\\${");
}

function readValue(path: string): ReturnType<typeof parseJson> {
  let bytes: Uint8Array;
  try {
    bytes = Deno.readFileSync(path);
  } catch (cause) {
    const reason = cause instanceof Deno.errors.NotFound
      ? "there is no such manifest"
      : messageOf(cause);
    throw new InputError(reason, { place: { file: path }, cause });
  }
  return parseJson(decodeConfig(jsonIn(bytes, path), path), path);
}

/** A JSON record that holds a `config`: its other keys by `shape`, and that config as it stands. */
export function readRecord<Shape extends z.ZodRawShape>(
  path: string,
  shape: Shape,
): z.output<z.ZodObject<Shape>> & { config: ConfigMap } {
  const value = readValue(path);
  const plain = toPlain(value);
  const version = z.int().max(MANIFEST_VERSION, "was written by a later datagen, which you need");
  try {
    parse(z.object({ format_version: version, config: z.looseObject({}) }), plain, []);
    const config = (value as ConfigMap).get("config") as ConfigMap;
    return { ...parse(z.object(shape), plain, []), config };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.reason, { key: error.details.key, place: { file: path } });
  }
}

/** What the manifest of a file and that of a folder both say of their data. */
export type Claims = Pick<Manifest, "seed" | "rows" | "fields">;

export function claims(): { [Key in keyof Claims]: z.ZodType<Claims[Key]> } {
  const field = z.object({
    name: z.string(),
    shape: z.array(z.int()),
    dtype: z.string(),
    statistics: z.looseObject({}).optional(),
  });
  return { seed: z.union([z.number(), z.bigint()]), rows: z.int(), fields: z.array(field) };
}

/** The manifest at `file`, or of the data file `file`. */
export function readManifest(file: string): Manifest {
  const path = file.endsWith(MANIFEST_SUFFIX) ? file : file + MANIFEST_SUFFIX;
  return {
    ...readRecord(path, {
      ...claims(),
      datagen_version: z.string().optional(),
      format: z.string(),
      bytes: z.int(),
      sha256: z.string(),
      seal: z.string().optional(),
      input_sha256: z.string().optional(),
      inputs: z.array(z.object({ path: z.string(), sha256: z.string() })).optional(),
    }),
    path,
    dataPath: path.slice(0, -MANIFEST_SUFFIX.length),
  };
}

/** A recorded path from `folder` on. A folder that is named `~` must not become the home folder. */
function within(folder: string, path: string): string {
  return join(literal(folder), path).replace(/^~\//, "./~/");
}

/** Whether a record is not that of a `datagen.Load` which kept only the fields, as in version 1.0. */
export function recordsCarry(config: ConfigMap): boolean {
  const generator = config.get("generator");
  const isLoad = generator instanceof Map && generator.get("_target_") === "datagen.Load";
  return !isLoad || generator.has("carry");
}

/** A recorded `config`, with the paths in it that start at `folder` made to start here. */
function relocated(config: ConfigMap, folder: string): ConfigMap {
  const fromHere = (path: string): string => isAbsolute(path) ? path : within(folder, path);
  const own = withSeriesPaths(config, fromHere) as ConfigMap;
  const generator = config.get("generator");
  const loaded = generator instanceof Map && generator.get("_target_") === "datagen.Load" &&
    generator.get("path");
  if (typeof loaded === "string" && loaded !== "-" && !isAbsolute(loaded)) {
    const path = within(folder, loaded);
    own.set("generator", new Map(generator as ConfigMap).set("path", path));
  }
  if (!recordsCarry(config)) {
    own.set("generator", new Map(own.get("generator") as ConfigMap).set("carry", false));
  }
  // A manifest says what a file holds. It has no say in what else a run does.
  for (const key of ["callbacks", "launcher", "hydra", "defaults"]) own.delete(key);
  return own;
}

/** Whether an override gives an `output` whose extension names a format. */
function picksFormat(override: string): boolean {
  const output = /^\+*output=(.*?)['"]?$/s.exec(override)?.[1];
  return output !== undefined && formatOf(output) !== undefined;
}

function fileConfig({ config, dataPath }: Manifest, overrides: readonly string[]): ConfigMap {
  const folder = dirname(dataPath);
  const output = config.get("output");
  const own = relocated(config, folder);
  // Where an extension picked the recorded format, a new one picks again.
  if (formatOf(dataPath) === own.get("format") && overrides.some(picksFormat)) own.delete("format");
  return own.set(
    "output",
    typeof output === "string" ? within(folder, basename(output)) : literal(dataPath),
  );
}

function folderConfig(folder: string): ConfigMap {
  const path = folderManifestIn(folder) ?? join(folder, FOLDER_PENDING);
  const { config, shards } = readRecord(path, { shards: z.int().min(1) });
  return relocated(config, folder).set("output", literal(folder))
    .set("launcher", new Map([["shards", BigInt(shards)]]));
}

/**
 * If `file` is a manifest or a folder of parts, the text of the config that makes its data again.
 * With `isName` it names a config, although a folder may have that name too.
 */
export function configText(
  file: string,
  isName: boolean,
  overrides: readonly string[],
): string | undefined {
  const folder = isName || /\.ya?ml$/.test(file) ? undefined : partsFolderOf(file);
  if (folder !== undefined) return toJson(folderConfig(folder), 2);
  if (!file.endsWith(MANIFEST_SUFFIX)) return undefined;
  return toJson(fileConfig(readManifest(file), overrides), 2);
}
