import { isDeepStrictEqual } from "node:util";
import { toJson, toYaml, type Value } from "../lib/config/mod.ts";
import { didYouMean, InputError } from "../lib/errors.ts";
import {
  type FormulaFunction,
  FUNCTION_SYNONYMS,
  FUNCTIONS,
  NAMES,
  signatureOf,
} from "../lib/formula/mod.ts";
import { defaultRegistry } from "../lib/plan/registry.ts";
import { type Variants, variantsIn } from "../lib/registry/describe.ts";
import {
  exampleOf,
  mappingOf,
  type ParamInfo,
  paramsOf,
  type Registry,
  type Target,
} from "../lib/registry/mod.ts";
import { embeddedConfigs } from "./embedded.ts";
import { loadPlugins } from "./plugins.ts";
import { print, table } from "./print.ts";

/** What an example needs beside its parameters: at steps of a day, a daily cycle is flat. */
const RUN_KEYS_OF_EXAMPLES: Readonly<Record<string, string>> = {
  "datagen.DailySeasonality": "freq: h # A run key, which stays at the top level.",
};

/** Plain data as a config value. A number is a float, unless it stands where integers do. */
export function configValue(data: unknown, integers = false): Value {
  if (Array.isArray(data)) return data.map((item) => configValue(item, integers));
  const mapping = mappingOf(data);
  if (mapping) {
    return new Map([...mapping].map(([key, item]) => [String(key), configValue(item, integers)]));
  }
  return integers && Number.isInteger(data) ? BigInt(data as number) : data as Value ?? null;
}

/** "required", or the default as YAML would give it. */
export function defaultText({ required, type, default: value }: ParamInfo): string {
  if (required) return "required";
  if (value === undefined) return "optional";
  const takesIntegers = /^(list of )?(int|shape)\b/.test(type);
  return toJson(configValue(value, takesIntegers));
}

function parameters(params: readonly ParamInfo[]): string {
  const rows = params.map((param) => [param.name, param.type, defaultText(param), param.doc ?? ""]);
  return rows.length ? table(rows, "  ") : "  none";
}

/** Each variant's parameters, after those that all of them share, under their headings. */
export function variantSections({ title, key, shapes }: Variants): [string, ParamInfo[]][] {
  const lists = [...shapes.values()].map((params) => paramsOf({ params: () => params }));
  const isShared = (param: ParamInfo): boolean =>
    lists.every((list) => list.some((other) => isDeepStrictEqual(other, param)));
  const sections = [...shapes.keys()].map((name, i): [string, ParamInfo[]] => {
    const own = lists[i].filter((param) => !isShared(param));
    return [`${key}: ${name}`, own];
  });
  return [[`Every ${title}`, lists[0].filter(isShared)], ...sections];
}

export function description(target: Target): string {
  const { name, kind, doc, aliases = [], factories = {} } = target;
  const example = toYaml(configValue(exampleOf(target))).trimEnd().replace(/^/gm, "  ");
  const title = kind ? `${name} (${kind})` : name;
  const sections = [doc ? `${title}\n  ${doc}` : title];
  if (aliases.length) sections.push(`Also named:\n  ${aliases.join("\n  ")}`);
  sections.push(`Parameters:\n${parameters(paramsOf(target))}`);
  for (const [heading, params] of variantsIn(target).flatMap(variantSections)) {
    sections.push(`${heading}\n${parameters(params)}`);
  }
  for (const [factory, signature] of Object.entries(factories)) {
    sections.push(`_init_: ${factory}  (${signature.doc})\n${parameters(paramsOf(signature))}`);
  }
  const runKey = name in RUN_KEYS_OF_EXAMPLES ? `\n  ${RUN_KEYS_OF_EXAMPLES[name]}` : "";
  sections.push(`Example:\n${example}${runKey}`);
  return sections.join("\n\n");
}

function functionDescription(called: FormulaFunction): string {
  const title = `${signatureOf(called)} (formula function)`;
  return `${title}\n  ${called.doc}\n\n${formulaExample(called.example)}`;
}

function formulaExample(formula: string): string {
  return `Example:\n  ${toYaml(new Map([["generator", formula]])).trimEnd()}`;
}

/** All that `name` may mean. A config must name one target, but a reader is served by each. */
export function descriptionsOf(name: string, registry: Registry): string[] {
  const found = registry.matches(name).map(description);
  const called = FUNCTIONS.get(name.replace(/\(\)$/, ""));
  if (called) found.push(functionDescription(called));
  const known = NAMES.get(name);
  if (known) found.push(`${name} (name in formulas)\n  ${known.doc}`);
  if (found.length) return found;
  const configs = embeddedConfigs();
  const config = configs.get(name) ?? configs.get(`conf/${name.replace(/\.yaml$/, "")}.yaml`);
  if (config) return [config];
  const isLowercase = /^[a-z\d_]+(\(\))?$/.test(name) && !name.includes("_along_");
  const bare = name.replace("()", "");
  const hint = isLowercase && didYouMean(FUNCTION_SYNONYMS.get(bare) ?? bare, FUNCTIONS.keys());
  if (hint) throw new InputError(`unknown target or function "${name}"`, { hint });
  return [description(registry.find(name))];
}

export async function describe(name: string, { plugin }: { plugin?: string[] }): Promise<void> {
  await loadPlugins(plugin);
  print(descriptionsOf(name, defaultRegistry).join("\n\n\n"));
}
