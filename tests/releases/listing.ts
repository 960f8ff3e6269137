/** What a checkout offers its users, by name. It loads the checkout, so that may be a release's. */
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as z from "zod";
import type { Registry, Signature, Target } from "../../lib/registry/mod.ts";

/** A parameter's name, and "required", "optional" or its default as `{ default }`. */
export type Parameter = [string, "required" | "optional" | { default: unknown }];

export interface TargetListing {
  name: string;
  kind?: string;
  aliases: readonly string[];
  /** The constructor is `__init__`. Parameters are in the order that `_args_` fills them. */
  signatures: Record<string, Parameter[]>;
  /** The words that parameters take, and the keys of those that are mappings. */
  choices: string[];
}

export interface Listing {
  /** Such as `export ba.ones` or `flag run --check`. */
  names: string[];
  targets: TargetListing[];
  /** Each list of kinds that a place in a config takes. The first is empty: it takes any. */
  slots: string[][];
  /** For a name that several targets end in: each meaning, and the numbers of its slots. */
  shared: Record<string, Record<string, number[]>>;
}

/** A symbol as `deno doc` gives it. */
interface Declared {
  name: string;
  declarations: { declarationKind: string }[];
}

export async function loadCheckout(root: string) {
  const load = <T>(path: string): Promise<T> => import(pathToFileURL(join(root, path)).href);
  return {
    root,
    api: await load<typeof import("../../mod.ts")>("mod.ts"),
    ...await load<typeof import("../../cli/commands.ts")>("cli/commands.ts"),
    ...await load<typeof import("../../cli/schema/run_keys.ts")>("cli/schema/run_keys.ts"),
    ...await load<typeof import("../../lib/generators/kinds.ts")>("lib/generators/kinds.ts"),
    ...await load<typeof import("../../lib/registry/describe.ts")>("lib/registry/describe.ts"),
    ...await load<typeof import("../../lib/registry/schema.ts")>("lib/registry/schema.ts"),
  };
}

export type Checkout = Awaited<ReturnType<typeof loadCheckout>>;

/** `Class.member` for each member that only TypeScript hides. */
function hiddenMembers(root: string) {
  const hidden = new Set<string>();
  for (const file of globSync("lib/**/*.ts", { cwd: root })) {
    const [, ...classes] = readFileSync(join(root, file), "utf8").split(/^(?:\w+ )*class /m);
    for (const code of classes) {
      const owner = /^\w+/.exec(code)![0];
      for (const [, name] of code.matchAll(/\b(?:protected|private) (?:[a-z]+ )*(\w+)/g)) {
        hidden.add(`${owner}.${name}`);
      }
    }
  }
  return hidden;
}

const BUILT_IN: unknown[] = [null, Object.prototype, Function.prototype, Error, Error.prototype];
const AUTOMATIC = ["constructor", "prototype", "length", "name"];

/** The public members of an object, a class or a prototype, with those that it inherits. */
function membersOf(object: object, hidden: Set<string>): string[] {
  if (BUILT_IN.includes(object)) return [];
  const isFunction = typeof object === "function";
  const owner = isFunction ? object.name : object.constructor?.name;
  const automatic = isFunction ? AUTOMATIC : ["constructor"];
  const own = Object.getOwnPropertyNames(object)
    .filter((name) => !automatic.includes(name) && !hidden.has(`${owner}.${name}`));
  return [...own, ...membersOf(Object.getPrototypeOf(object), hidden)];
}

function exportsOf(module: object, hidden: Set<string>): string[] {
  return Object.entries(module).flatMap(([name, value]) => {
    if (Object(value) !== value) return [name];
    const isNamespace = value[Symbol.toStringTag] === "Module";
    const members = isNamespace ? exportsOf(value, hidden) : membersOf(value, hidden);
    const methods = value.prototype ? membersOf(value.prototype, hidden) : [];
    return [name, ...members.map((x) => `${name}.${x}`), ...methods.map((x) => `${name}#${x}`)];
  });
}

/** The names that mod.ts declares, among them the types, which loading it does not show. */
function declaredNames(root: string): string[] {
  const args = ["doc", "--json", "mod.ts"];
  const { stdout } = new Deno.Command(Deno.execPath(), { args, cwd: root }).outputSync();
  const { nodes } = JSON.parse(new TextDecoder().decode(stdout));
  const [{ symbols }] = Object.values<{ symbols: Declared[] }>(nodes);
  return symbols.filter(({ declarations }) => declarations[0].declarationKind === "export")
    .map(({ name }) => name);
}

/** The words and the keys that may stand anywhere inside a value of `schema`. */
function choicesIn(checkout: Checkout, schema: z.ZodType, path: string): string[] {
  const own = checkout.layers(schema).flatMap((layer) => {
    if (layer.def.type === "enum") return (layer as z.ZodEnum).options.map((x) => `${path}=${x}`);
    if (layer.def.type === "literal") {
      return [...(layer as z.ZodLiteral).values].map((x) => `${path}=${x}`);
    }
    if (layer.def.type !== "object") return [];
    return Object.entries((layer as z.ZodObject).shape).flatMap(([key, inner]) => [
      `${path}.${key}`,
      ...choicesIn(checkout, inner, `${path}.${key}`),
    ]);
  });
  if (own.length) return own;
  return checkout.members(schema).flatMap((member) => choicesIn(checkout, member, path));
}

export function namesOf(checkout: Checkout) {
  const { api, COMMANDS, RUN_KEY_HINTS, root } = checkout;
  const commands = COMMANDS.flatMap(({ name, flags }) => [
    `command ${name}`,
    ...flags.flatMap(({ flag }) => flag.match(/(?<!\w)--?[\w-]+/g)!)
      .map((spelling) => `flag ${name} ${spelling}`),
  ]);
  const runKeys = Object.entries(RUN_KEY_HINTS)
    .flatMap(([key, { schema }]) => [key, ...choicesIn(checkout, schema, key)]);
  const names = [
    ...exportsOf(api, hiddenMembers(root)).map((name) => `export ${name}`),
    ...declaredNames(root).map((name) => `export ${name}`),
    ...commands,
    ...runKeys.map((key) => `key ${key}`),
    ...new api.ResolverRegistry().names().map((name) => `resolver ${name}`),
    ...[...api.createRegistry().values.keys()].map((name) => `value ${name}`),
    ...globSync("conf/**/*.yaml", { cwd: root }).map((x) => `config ${x.replaceAll("\\", "/")}`),
  ];
  return [...new Set(names)].sort();
}

function signaturesOf(target: Target): [string, Signature][] {
  return Object.entries({ __init__: target, ...target.factories });
}

function schemasOf(target: Target) {
  return signaturesOf(target).flatMap(([, { params }]) => Object.entries(params?.() ?? {}));
}

/** As JSON can hold it. */
function plain(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value, (_, item) => {
    if (item instanceof Map) return Object.fromEntries(item);
    if (typeof item === "bigint") return Number(item);
    return typeof item === "number" && !Number.isFinite(item) ? String(item) : item;
  }));
}

export function targetListing(checkout: Checkout, target: Target): TargetListing {
  const parameters = (signature: Pick<Signature, "params">) =>
    checkout.paramsOf(signature).map(({ name, required, default: value }): Parameter => {
      if (required) return [name, "required"];
      return [name, value === undefined ? "optional" : { default: plain(value) }];
    });
  const variants = checkout.variantsIn(target).flatMap(({ key, shapes }) =>
    [...shapes].map(([name, params]) => [`${key}: ${name}`, { params: () => params }] as const)
  );
  const signatures = [...signaturesOf(target), ...variants];
  const choices = schemasOf(target).flatMap(([name, schema]) => choicesIn(checkout, schema, name));
  return {
    name: target.name,
    kind: target.kind,
    aliases: target.aliases ?? [],
    signatures: Object.fromEntries(signatures.map(([name, x]) => [name, parameters(x)])),
    choices: [...new Set(choices)],
  };
}

/** The targets that end in each name. */
export function byEnding<T extends Pick<Target, "name" | "aliases">>(targets: readonly T[]) {
  const found = new Map<string, Set<T>>();
  for (const target of targets) {
    for (const full of [target.name, ...target.aliases ?? []]) {
      const parts = full.split(".");
      for (const first of parts.keys()) {
        const ending = parts.slice(first).join(".");
        found.set(ending, (found.get(ending) ?? new Set<T>()).add(target));
      }
    }
  }
  return found;
}

/** Whether a target of `kind` is of any use in `slot`. */
export function fits(kind: string | undefined, slot: readonly string[]) {
  return slot.length === 0 || slot.includes(kind ?? "");
}

function slotsOf({ kindsIn, SOURCE_KINDS, STEP_KINDS }: Checkout, targets: Target[]): string[][] {
  const lists = [
    [],
    SOURCE_KINDS,
    STEP_KINDS,
    ...targets.map(({ kind }) => kind ? [kind] : []),
    ...targets.flatMap(schemasOf).map(([, schema]) => kindsIn(schema)),
  ];
  const sorted = lists.map((kinds) => [...new Set(kinds)].sort());
  return [...new Map(sorted.map((kinds) => [kinds.join(), kinds])).values()];
}

function meaningsOf(registry: Registry, name: string, slots: string[][]) {
  const meanings: Record<string, number[]> = {};
  for (const [number, slot] of slots.entries()) {
    const [target, ...others] = registry.matches(name, slot);
    if (others.length || !fits(target.kind, slot)) continue;
    meanings[target.name] = [...meanings[target.name] ?? [], number];
  }
  return meanings;
}

export function listingOf(checkout: Checkout): Listing {
  const registry = checkout.api.createRegistry();
  const targets = registry.targets();
  const slots = slotsOf(checkout, targets);
  const shared = [...byEnding(targets)].filter(([, owners]) => owners.size > 1)
    .map(([name]) => [name, meaningsOf(registry, name, slots)]);
  return {
    names: namesOf(checkout),
    targets: targets.map((target) => targetListing(checkout, target)),
    slots,
    shared: Object.fromEntries(shared),
  };
}
