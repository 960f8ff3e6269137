import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, type KeyPath } from "../../errors.ts";
import { checkedOptions } from "../../options.ts";
import { expandHome } from "../../paths.ts";
import type { Job } from "../job.ts";
import { composeJobs } from "../compose_jobs.ts";
import { splitKey } from "../node.ts";
import { type Plain, type PlainObject, toPlain } from "../plain.ts";
import type { ResolverRegistry } from "../resolvers/registry.ts";
import type { ConfigType } from "../sources/config.ts";
import { embeddedKey } from "../sources/files.ts";
import { parseWith, type ZodOutput, type ZodSchema } from "./schema.ts";
import { Scoped } from "./scope.ts";
import type { ConfigStore } from "./store.ts";

/** Where `compose` finds configs. */
export interface ConfigContext {
  /** A folder of configs. `new URL("conf", import.meta.url)` names one beside the calling module. */
  readonly configDir?: string | URL;
  /** YAML texts by their paths below the config folder, such as `db/mysql.yaml`. A file wins. */
  readonly configs?: Readonly<Record<string, string>>;
  /** Configs made in code, which are tried after the files. */
  readonly store?: ConfigStore;
  /** What `${name:arguments}` can call; `defaultResolvers` if absent. */
  readonly resolvers?: ResolverRegistry;
  /** The default of `hydra.job.name`. */
  readonly jobName?: string;
  /** Overrides that hold unless the caller gives one for the same key. */
  readonly defaultOverrides?: readonly string[];
}

/** The options of one `compose`. They win over those of the enclosing `initialize`. */
export interface ComposeOptions extends ConfigContext {
  /** Overrides as on the command line, such as `db=mysql` or `+db.port=5432`. */
  readonly overrides?: readonly string[];
  /** With false, interpolations and `???` are left in, and no schema is checked. */
  readonly resolve?: boolean;
}

const CONTEXT_OPTIONS = [
  "configDir",
  "configs",
  "store",
  "resolvers",
  "jobName",
  "defaultOverrides",
] as const;

const contexts = new Scoped<ConfigContext>();

function folderOf({ configDir }: ConfigContext): string | undefined {
  return configDir instanceof URL ? fileURLToPath(configDir) : configDir && expandHome(configDir);
}

/** Sets where `compose` finds configs, until the result is disposed of. */
export function initialize(context: ConfigContext): Disposable;
/** Sets where `compose` finds configs while `body` runs, and returns what `body` does. */
export function initialize<R>(context: ConfigContext, body: () => R): R;
export function initialize<R>(context: ConfigContext, body?: () => R): R | Disposable {
  checkedOptions(context, ...CONTEXT_OPTIONS);
  const folder = folderOf(context);
  return contexts.enter({ ...context, configDir: folder && resolve(folder) }, body);
}

/** Runs a check of the value at `base`, and says where a value that it refuses was written. */
function checking<T>(job: Job, base: KeyPath, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const key = [...base, ...error.details.key ?? []];
    throw new InputError(error.reason, { ...error.details, key, place: job.placeOf(key) });
  }
}

/** A schema's result, with the keys that it dropped because `+` added them. */
function overlay(given: Plain, checked: Plain): Plain {
  const isObject = (value: Plain): value is PlainObject => value?.constructor === Object;
  if (!isObject(given) || !isObject(checked)) return checked;
  const entries = Object.entries(checked).map(([key, item]) => [key, overlay(given[key], item)]);
  return { ...given, ...Object.fromEntries(entries) };
}

function applyType(job: Job, holder: PlainObject, base: string[], type: ConfigType): void {
  const keys = ["root", ...base];
  const last = keys.pop()!;
  const parent = keys.reduce((node, key) => node?.[key] as PlainObject, holder);
  const node = job.composition.tree.root.at(base);
  if (!node || !parent) return;
  checking(job, base, () => {
    // An override could add a key only with `+`; a file's unknown key is a slip.
    for (const part of node.walk()) {
      const path = part.path();
      if (part !== node && part.place?.line && path[0] !== "hydra") {
        type.checkKey(path.slice(base.length));
      }
    }
    parent[last] = overlay(parent[last], type.check(parent[last]));
  });
}

function resultOf(
  job: Job,
  { resolve = true, schema }: ComposeOptions & { schema?: ZodSchema },
): unknown {
  if (!resolve) return toPlain(job.config);
  const holder = { root: toPlain(job.resolve()) };
  for (const { config, package: target } of job.composition.steps) {
    if (config?.type) applyType(job, holder, splitKey(target), config.type);
  }
  return schema ? checking(job, [], () => parseWith(schema, holder.root)) : holder.root;
}

function jobsOf(
  name: string,
  options: ComposeOptions & { schema?: ZodSchema },
  multirun: boolean,
): Job[] {
  checkedOptions(options, ...CONTEXT_OPTIONS, "overrides", "resolve", "schema");
  const context = { ...contexts.current, ...options };
  const { configs, store, overrides = [] } = context;
  const folder = folderOf(context);
  const texts = Object.entries(configs ?? {});
  const embedded = new Map(texts.map(([path, text]) => [embeddedKey(folder ?? ".", path), text]));
  const isInCode = Boolean(configs || store);
  return composeJobs({
    ...context,
    file: expandHome(name),
    configDir: folder ?? (isInCode ? null : undefined),
    embedded: configs && embedded,
    overrides,
    multirun,
  });
}

/**
 * Composes and resolves a config, and parses it with a zod `schema`. A value that the schema refuses
 * is an `InputError` that says where it was written.
 */
export function compose<Schema extends ZodSchema>(
  name: string,
  options: ComposeOptions & { schema: Schema },
): ZodOutput<Schema>;
/**
 * Composes and resolves a config. `name` is looked up in the folder, texts and store of the options
 * or of the enclosing `initialize`; with none of these it is a file's path.
 */
export function compose(name: string, options?: ComposeOptions): PlainObject;
export function compose(name: string, options: ComposeOptions = {}): unknown {
  const [job, another] = jobsOf(name, options, false);
  if (another) throw new InputError(`${name} is a sweep`, { hint: "use composeSweep" });
  return resultOf(job, options);
}

/** A config for each combination of the overrides' sweeps, each parsed with a zod `schema`. */
export function composeSweep<Schema extends ZodSchema>(
  name: string,
  options: ComposeOptions & { schema: Schema },
): ZodOutput<Schema>[];
/** As `compose`, but the overrides may hold sweeps, and there is a config for each combination. */
export function composeSweep(name: string, options?: ComposeOptions): PlainObject[];
export function composeSweep(name: string, options: ComposeOptions = {}): unknown[] {
  return jobsOf(name, options, true).map((job) => resultOf(job, options));
}
