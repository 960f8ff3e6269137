/** `FILE.manifest.json`: what a data file holds, and how to make it again. */
import { basename } from "node:path";
import { ConfigArray, type ConfigMap, fromPlain, toJson, type Value } from "../config/mod.ts";
import { wholeShape } from "../formats/spec.ts";
import { briefColumns } from "../plan/keys/columns.ts";
import type { RunKey } from "../plan/keys/names.ts";
import { loadedPath } from "../plan/load/target.ts";
import { type Plan, STDOUT } from "../plan/plan.ts";
import type { Written } from "../run/write.ts";
import { finalStatistics } from "../tensor/statistics.ts";
import { VERSION } from "../version.ts";
import { type HashedInput, inputPaths, jointHash, pathFrom } from "./input.ts";
import { type Claims, literal, MANIFEST_VERSION } from "./read.ts";
import { settled } from "./recorded.ts";
import { sealOf } from "./seal.ts";
import { withSeriesPaths } from "./series_paths.ts";

/** A resolved value as a config that JSON can hold, and that resolves to the same again. */
export function frozen(value: Value): Value {
  if (typeof value === "string") return literal(value);
  if (typeof value === "number" && Number.isNaN(value)) return "${oc.decode:'nan'}";
  if (Array.isArray(value)) return value.map(frozen);
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, frozen(item)]));
  if (!(value instanceof ConfigArray)) return value;
  const items = frozen(value.items);
  return value.dtype ? new Map([["values", items], ["dtype", value.dtype]]) : items;
}

/** The run keys that the generator's kind takes its shape from. */
function shapeKeys({ settings }: Plan): RunKey[] {
  const { kind } = settings.generator;
  if (kind === "tensor") return ["size"];
  if (kind === "transition") return ["n"];
  if (kind === "example" || loadedPath(settings) !== undefined) return ["batch_size"];
  return kind.startsWith("periodic")
    ? ["batch_size", "seq_len", "period"]
    : ["batch_size", "seq_len"];
}

/** `datagen.Load` with its options, for the file `path`. A record has `carry` only if it is true. */
function loaderAt(path: string, { get, generator }: Plan["settings"]): ConfigMap {
  const given = get("generator");
  const options = [...given instanceof Map ? given : []]
    .filter(([key]) => !["_target_", "path", "carry"].includes(key));
  const loader = new Map<string, Value>([["_target_", "datagen.Load"], ["path", path], ...options]);
  return generator.recipe.params.carry ? loader.set("carry", true) : loader;
}

/**
 * The run keys that decide the bytes of `plan`, as written to `path`. Other keys and the user's own
 * variables are left out: they could hold a secret or a path of this machine.
 */
export function decidingConfig(plan: Plan, path: string, rows?: number): ConfigMap {
  const { settings } = plan;
  const loaded = loadedPath(settings);
  const keys: RunKey[] = ["generator", ...shapeKeys(plan), "num_batches", "transforms", "dtype"];
  keys.push("compression", "layout", "columns", "start", "freq", "shard");
  const given = keys.filter((key) => settings.get(key) != null);
  const config = new Map<string, Value>(given.map((key) => [key, settings.get(key) as Value]));
  const columns = config.get("columns");
  // A folder resumes under any spelling of its columns. A loaded file may have dates of its own.
  if (columns instanceof Map && inputPaths(plan).length === 0) {
    config.set("columns", briefColumns(columns));
    if (!config.has("start") && settings.start) config.set("start", settings.start);
  }
  config.set("seed", settings.seed).set("format", plan.files[0].spec.format);
  if (settings.isPortable) config.set("device", "portable");
  if (settings.until && rows !== undefined) {
    config.set("until", fromPlain({ count: Math.ceil(rows / plan.rows.batchRows) }));
  }
  if (loaded !== undefined) {
    config.set(
      "generator",
      loaderAt(loaded === STDOUT ? loaded : pathFrom(path, loaded), settings),
    );
  } else {
    const near = (input: string): string => pathFrom(path, input);
    config.set("generator", withSeriesPaths(config.get("generator")!, near));
  }
  if (plan.files.length > 1) config.set("output", basename(plan.output));
  return frozen(settled(config, settings)) as ConfigMap;
}

/** What a manifest says of the fields in the job's `index`-th file. */
export function fieldsOf(
  plan: Plan,
  { rows, statistics }: Written,
  index: number,
): Claims["fields"] {
  const { spec } = plan.files[index];
  return spec.fields.map((field) => {
    const { name, dtype, shape } = field;
    const summary = finalStatistics(statistics[plan.rows.fields.indexOf(field)]);
    return { name, shape: wholeShape(spec, rows, shape), dtype, statistics: { ...summary } };
  });
}

/** The text of the manifest of the job's `index`-th file. `inputs` are what it read. */
export async function manifestText(
  plan: Plan,
  written: Written,
  index: number,
  inputs: readonly HashedInput[] = [],
): Promise<string> {
  const { rows, files } = written;
  const { path, digest } = files[index];
  const { spec } = plan.files[index];
  const ofSeries = loadedPath(plan.settings) === undefined ? inputs : [];
  const listed = ofSeries.map((input) => ({ ...input, path: pathFrom(path, input.path) }));
  const config = decidingConfig(plan, path, rows);
  const manifest = fromPlain({
    format_version: MANIFEST_VERSION,
    datagen_version: VERSION,
    file: basename(path),
    format: spec.format,
    bytes: digest.bytes,
    sha256: digest.sha256,
    seal: await sealOf({ config, sha256: digest.sha256 }),
    ...inputs.length > 0 && { input_sha256: jointHash(inputs) },
    ...listed.length > 0 && { inputs: listed },
    seed: plan.settings.seed,
    device: plan.device.split(":")[0],
    rows,
    fields: fieldsOf(plan, written, index),
  }) as ConfigMap;
  return `${toJson(manifest.set("config", config), 2)}\n`;
}
