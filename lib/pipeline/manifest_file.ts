/** Reads manifests. */
import { basename, dirname, isAbsolute, join } from "node:path";
import * as z from "zod";
import { type ConfigMap, decodeConfig, parseJson, toJson, toPlain } from "../config/mod.ts";
import { InputError, messageOf } from "../errors.ts";
import { parse } from "../registry/mod.ts";

export const MANIFEST_VERSION = 1;
export const MANIFEST_SUFFIX = ".manifest.json";

export interface Manifest {
  readonly path: string;
  /** The data file beside it. */
  readonly dataPath: string;
  readonly sha256: string;
  readonly rows: number;
  readonly fields: readonly { name: string; shape: number[]; dtype: string }[];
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
  return parseJson(decodeConfig(bytes, path), path);
}

/** The manifest at `file`, or of the data file `file`. */
export function readManifest(file: string): Manifest {
  const path = file.endsWith(MANIFEST_SUFFIX) ? file : file + MANIFEST_SUFFIX,
    value = readValue(path);
  const version = z.int().max(MANIFEST_VERSION, "was written by a later datagen, which you need");
  const field = z.object({ name: z.string(), shape: z.array(z.int()), dtype: z.string() });
  const schema = z.object({
    format_version: version,
    sha256: z.string(),
    rows: z.int(),
    fields: z.array(field),
    config: z.looseObject({}),
  });
  try {
    const { sha256, rows, fields } = parse(schema, toPlain(value), []);
    const config = (value as ConfigMap).get("config") as ConfigMap;
    return { path, dataPath: path.slice(0, -MANIFEST_SUFFIX.length), sha256, rows, fields, config };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.reason, { key: error.details.key, place: { file: path } });
  }
}

/** The text of the config that makes a manifest's file again, from this working folder. */
export function configText({ config, dataPath }: Manifest): string {
  const beside = (name: string): string =>
    isAbsolute(name) ? name : join(literal(dirname(dataPath)), name);
  const own = new Map(config), output = config.get("output"), generator = config.get("generator");
  own.set("output", typeof output === "string" ? beside(basename(output)) : literal(dataPath));
  const loaded = generator instanceof Map && generator.get("_target_") === "datagen.Load" &&
    generator.get("path");
  if (typeof loaded === "string" && loaded !== "-") {
    own.set("generator", new Map(generator as ConfigMap).set("path", beside(loaded)));
  }
  // A manifest says what a file holds. It has no say in what else a run does.
  for (const key of ["callbacks", "launcher", "hydra", "defaults"]) own.delete(key);
  return toJson(own, 2);
}
