/** What may follow a config: its groups, their options, its keys and the run keys. */
import { statSync } from "node:fs";
import { join } from "node:path";
import type * as z from "zod";
import { ignoringInputError } from "../../lib/config/fault.ts";
import { type Job, listGroups, listKeys, type Value } from "../../lib/config/mod.ts";
import { LAUNCHER } from "../../lib/launch/launcher_key.ts";
import { jobsOf, type Request } from "../../lib/manifest/jobs.ts";
import type { RunKey } from "../../lib/plan/keys/names.ts";
import { defaultRegistry } from "../../lib/plan/registry.ts";
import { paramsOf, type Target } from "../../lib/registry/mod.ts";
import { members } from "../../lib/registry/schema.ts";
import { embeddedConfigs } from "../embedded.ts";
import { RUN_KEY_HINTS } from "../schema/run_keys.ts";
import type { Candidate } from "./candidate.ts";
import { paths } from "./files.ts";
import { targetNames } from "./targets.ts";

export type Source = Pick<Request, "file" | "configDir" | "overrides">;

/** Reading a pipe would hang the shell, and take the config from whoever it was for. */
function isReadable({ file, configDir }: Source): boolean {
  try {
    return statSync(configDir ? join(configDir, file) : file).isFile();
  } catch {
    return file !== "-";
  }
}

/** The config under the overrides typed so far, or without them where they don't yet compose. */
function preview(source: Source): Job | undefined {
  if (!isReadable(source)) return undefined;
  const compose = (overrides: readonly string[]): Job | undefined =>
    ignoringInputError(() =>
      jobsOf({ ...source, overrides, embedded: embeddedConfigs(), warn() {} })[0]
    );
  return compose(source.overrides) ?? compose([]);
}

function groupsOf(source: Source): Map<string, string[]> {
  return ignoringInputError(() => listGroups({ ...source, embedded: embeddedConfigs() })) ??
    new Map();
}

function parameterNames(target: Target, factory: Value | undefined): string[] {
  const signature = factory === undefined ? target : target.factories?.[String(factory)];
  return signature ? paramsOf(signature).map(({ name }) => name) : [];
}

/** A copy in which each target also has the parameters that it leaves at their defaults. */
function withParameters(value: Value): Value {
  if (Array.isArray(value)) return value.map(withParameters);
  if (!(value instanceof Map)) return value;
  const name = value.get("_target_");
  const found = typeof name === "string" ? defaultRegistry.matches(name) : [];
  const params = found.length === 1 ? parameterNames(found[0], value.get("_init_")) : [];
  return new Map([
    ...params.map((param) => [param, null] as const),
    ...[...value].map(([key, item]) => [key, withParameters(item)] as const),
  ]);
}

/** Keys one level at a time: a container ends in a dot, and a value in `ending`. */
function keyWords(config: Value, typed: string, ending: string): string[] {
  const keys = listKeys(config);
  const parents = new Set(keys.map((key) => key.replace(/[^.]*$/, "")));
  return keys.filter((key) => key.startsWith(typed) && !key.includes(".", typed.length))
    .map((key) => parents.has(`${key}.`) ? `${key}.` : key + ending);
}

function keys(source: Source, sign: string, typed: string): Candidate[] {
  const job = preview(source);
  const config = job?.config ?? new Map();
  const isChosen = (group: string): boolean => job?.composition.choices.has(group) ?? true;
  const groups = [...groupsOf(source).keys()].filter((group) => !group.startsWith("hydra/"));
  const group = (word: string): Candidate => ({ word, doc: "a group" });
  const signed = (word: string): Candidate => ({ word: sign + word });
  if (sign === "~") return [...groups.filter(isChosen), ...keyWords(config, typed, "")].map(signed);

  // Below a run key or a root `_target_`, a parameter that the file omits needs no `+`.
  const settable = new Map(withParameters(config) as Map<string, Value>);
  for (const [key, value] of config) {
    if (!sign && !config.has("_target_") && !(key in RUN_KEY_HINTS)) settable.set(key, value);
  }
  settable.set("launcher", new Map(Object.keys(LAUNCHER.shape).map((key) => [key, null])));
  const own = keyWords(settable, typed, "=");
  const unchosen = groups.filter((name) => !isChosen(name)).map((name) => group(`+${name}=`));
  if (sign === "+") {
    const present = new Set(keyWords(config, typed, "="));
    const isNew = (word: string): boolean => word.endsWith(".") || !present.has(word);
    const additions = typed ? own.filter(isNew) : [];
    return [...unchosen, ...additions.map(signed)];
  }
  return [
    ...unchosen,
    ...groups.filter(isChosen).map((name) => group(`${name}=`)),
    ...Object.entries(RUN_KEY_HINTS).map(([key, { doc }]) => ({ word: `${sign}${key}=`, doc })),
    ...own.map(signed),
  ];
}

function wordsOf(schema: z.ZodType): string[] {
  if (schema.def.type === "boolean") return ["true", "false"];
  if (schema.def.type === "enum") return (schema as z.ZodEnum).options.map(String);
  if (schema.def.type === "optional") return wordsOf((schema as z.ZodOptional<z.ZodType>).unwrap());
  return schema.def.type === "union" ? members(schema).flatMap(wordsOf) : [];
}

function values(source: Source, key: string, typed: string): Candidate[] {
  if (key === "launcher._target_") return values(source, "launcher", typed);
  if (/(^|\.)_target_$/.test(key)) return targetNames(typed);
  const hint = Object.hasOwn(RUN_KEY_HINTS, key) ? RUN_KEY_HINTS[key as RunKey] : undefined;
  const options = groupsOf(source).get(key.replace(/@.*/, "")) ?? [];
  const hinted = hint ? hint.words ?? wordsOf(hint.schema) : [];
  const isPath = key === "output" || key.endsWith(".path");
  const files = isPath ? paths(typed) : [];
  return [...options, ...hinted, ...files].map((word) => ({ word }));
}

export function overrides(source: Source, word: string): Candidate[] {
  // In a list or a sweep, only the last item is being typed.
  const [, sign, key, before, typed] = /^(\+{0,2}~?)([^=]*)(?:(=(?:.*[,[])?)(.*))?$/s.exec(word)!;
  if (before === undefined) return keys(source, sign, key);
  return values(source, key, typed)
    .map((value) => ({ ...value, word: sign + key + before + value.word }));
}

/** The keys of the config, for `--explain`. */
export function configKeys(source: Source, typed: string): Candidate[] {
  return keyWords(preview(source)?.config ?? null, typed, "").map((word) => ({ word }));
}
