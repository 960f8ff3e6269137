/** `datagen schema`. A file may be only a part of a config, so the schema requires no key. */
import { STEP_KINDS } from "../../lib/generators/kinds.ts";
import { LAUNCHER } from "../../lib/launch/launcher_key.ts";
import { defaultRegistry } from "../../lib/plan/registry.ts";
import type { Registry } from "../../lib/registry/mod.ts";
import { loadPlugins } from "../plugins.ts";
import { print } from "../print.ts";
import { having, type Schema } from "./definitions.ts";
import { RUN_KEY_HINTS } from "./run_keys.ts";
import { TargetSchemas } from "./targets.ts";
import { typed, valueSchema } from "./values.ts";

const COMPOSITION: Readonly<Record<string, Schema>> = {
  defaults: {
    description: "The configs to merge, in order: `group: option`, a path, or `_self_`",
    type: "array",
    items: { type: ["string", "object"] },
  },
  hydra: { description: "Hydra's settings: folders, sweeps and the search path", type: "object" },
};

const STEP_KEYS: Schema = {
  description: "The fields that the step is for; by default all",
  type: ["array", "string", "null"],
  items: { type: ["string", "integer"] },
};

function runKeySchemas(targets: TargetSchemas): Record<string, Schema> {
  const steps = typed("array", { items: targets.slot(STEP_KINDS, { keys: STEP_KEYS }) });
  const entries = Object.entries(RUN_KEY_HINTS).map(([key, { doc, schema, words }]) => {
    const value = key === "transforms" ? steps : valueSchema(schema, targets);
    return [key, { description: doc, examples: words, anyOf: [value, { type: "null" }] }];
  });
  return Object.fromEntries(entries);
}

function parameterNames(registry: Registry): Set<string> {
  const signatures = registry.targets().flatMap((target) => [
    target,
    ...Object.values(target.factories ?? {}),
  ]);
  return new Set(signatures.flatMap(({ params }) => Object.keys(params?.() ?? {})));
}

export function configSchema(registry: Registry): Schema {
  const targets = new TargetSchemas(registry);
  const runKeys = runKeySchemas(targets);
  // A file with a root `_target_` is a generator with its run keys, or a group's option, which may
  // land in any slot. There a key such as `period` can be a parameter, so the target checks it.
  const root = targets.anywhere([...Object.keys({ ...runKeys, ...COMPOSITION }), "keys"]);
  const contested = parameterNames(registry);
  const uncontested = Object.entries(runKeys).filter(([key]) => !contested.has(key));
  const launchers = { enum: LAUNCHER.shape._target_.unwrap().options };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    // An empty file is null.
    type: ["object", "null"],
    properties: { _target_: { anyOf: [root.names, launchers] }, ...COMPOSITION },
    if: having("_target_"),
    then: {
      properties: Object.fromEntries(uncontested),
      allOf: [root.parameters, { if: having("_target_", launchers), then: runKeys.launcher }],
    },
    else: { properties: runKeys, additionalProperties: root.parameters },
    definitions: targets.definitions.byName,
  };
}

export async function schema({ plugin }: { plugin?: string[] }): Promise<void> {
  await loadPlugins(plugin);
  print(JSON.stringify(configSchema(defaultRegistry)));
}
