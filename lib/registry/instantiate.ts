/** Builds the objects that a config describes, as `hydra.utils.instantiate` and objectory do. */
import * as z from "zod";
import { didYouMean, InputError, type KeyPath, under } from "../errors.ts";
import type { Registry } from "./registry.ts";
import { brief, isExact, kindsIn, layers, parse } from "./schema.ts";
import type { Params, Signature, Target } from "./target.ts";

/** A mapping is a Map or a plain object; any other object is already built. */
type Mapping = ReadonlyMap<unknown, unknown>;

/** What `_partial_: true` and `_call_: false` give: call it with the remaining parameters. */
export type Deferred = (params?: object) => unknown;

interface Context {
  readonly registry: Registry;
  readonly key: KeyPath;
  /** The kinds of target expected here, which settle short names. */
  readonly kinds: readonly string[];
  readonly recursive: boolean;
  readonly convert: string;
  /** Whether Maps and bigints stay as they are, or become plain objects and numbers. */
  readonly exact: boolean;
}

const SPECIAL = ["_target_", "_args_", "_partial_", "_recursive_", "_convert_", "_init_", "_call_"];
const CONVERSIONS = ["none", "partial", "object", "all"];

export function mappingOf(value: unknown): Mapping | undefined {
  if (value instanceof Map) return value;
  if (typeof value !== "object" || value === null) return undefined;
  const plain = [Object.prototype, null].includes(Object.getPrototypeOf(value));
  return plain ? new Map(Object.entries(value)) : undefined;
}

function child(context: Context, part: string | number): Context {
  return { ...context, key: [...context.key, part] };
}

function special<T>(
  node: Mapping,
  name: string,
  schema: () => z.ZodType<T>,
  key: KeyPath,
): T | undefined {
  return node.has(name) ? parse(schema(), node.get(name), [...key, name]) : undefined;
}

/** The context inside `node`, which may set `_recursive_` and `_convert_` for what it holds. */
function inside(node: Mapping, context: Context): Context {
  const { key } = context;
  return {
    ...context,
    recursive: special(node, "_recursive_", z.boolean, key) ?? context.recursive,
    convert: special(node, "_convert_", () => z.enum(CONVERSIONS), key) ?? context.convert,
  };
}

function visit(value: unknown, context: Context): unknown {
  if (Array.isArray(value)) return value.map((item, i) => visit(item, child(context, i)));
  const node = mappingOf(value);
  if (!node) return typeof value === "bigint" && !context.exact ? Number(value) : value;
  if (context.recursive && node.get("_target_") != null) return construct(node, context);
  const entries = [...node]
    .filter(([name]) => !context.recursive || (name !== "_recursive_" && name !== "_convert_"))
    .map(([name, item]) => [name, visit(item, child(context, String(name)))] as const);
  return context.exact ? new Map(entries) : Object.fromEntries(entries);
}

function signatureOf(target: Target, node: Mapping, key: KeyPath): Signature {
  const name = special(node, "_init_", z.string, key) ?? "__init__";
  const factories = target.factories ?? {};
  if (name === "__init__") return target;
  if (Object.hasOwn(factories, name)) return factories[name];
  const known = Object.keys(factories);
  throw new InputError(`${target.name} has no factory "${name}"`, {
    key: [...key, "_init_"],
    hint: didYouMean(name, known) ?? (known.length ? `it has ${known.join(", ")}` : undefined),
  });
}

/** The values given for `params`, by position or by name, each with its key in the config. */
function argumentsOf(
  target: Target,
  params: Params,
  node: Mapping,
  key: KeyPath,
): Map<string, { value: unknown; key: KeyPath }> {
  const names = Object.keys(params);
  const argsSchema = (): z.ZodType<unknown[]> => z.array(z.unknown()).max(names.length);
  const positional = special(node, "_args_", argsSchema, key) ?? [];
  const given = new Map(
    positional.map((value, i) => [names[i], { value, key: [...key, "_args_", i] }]),
  );
  for (const [raw, value] of node) {
    const name = String(raw);
    const at = [...key, name];
    if (SPECIAL.includes(name)) continue;
    if (given.has(name)) throw new InputError("is also given in _args_", { key: at });
    if (!names.includes(name)) {
      throw new InputError(`unknown parameter "${name}" of ${target.name}`, {
        key: at,
        hint: didYouMean(name, names) ?? `it takes ${names.join(", ") || "none"}`,
      });
    }
    given.set(name, { value, key: at });
  }
  return given;
}

function argument(schema: z.ZodType, value: unknown, context: Context): unknown {
  const kinds = kindsIn(schema);
  const untyped = layers(schema).some(({ def }) => def.type === "unknown" || def.type === "any");
  const built = visit(value, {
    ...context,
    kinds,
    // A generator sets up the configs that it is given, so `_recursive_: false` does not stop it.
    recursive: context.recursive || kinds.length > 0,
    exact: isExact(schema) || (untyped && context.convert === "none"),
  });
  return parse(schema, built, context.key);
}

function construct(node: Mapping, outer: Context): unknown {
  const { registry, key, kinds } = outer;
  const name = node.get("_target_");
  const called = special(node, "_call_", z.boolean, key) ?? true;
  if (!called && registry.values.has(name)) return registry.values.get(name);
  const target = under([...key, "_target_"], () => {
    if (typeof name !== "string") throw new InputError(`expected a name, got ${brief(name)}`);
    return registry.find(name, kinds);
  });
  const signature = signatureOf(target, node, key);
  const params = signature.params?.() ?? {};
  const context = inside(node, outer);
  const call = (bound: Mapping): unknown => {
    const given = argumentsOf(target, params, bound, key);
    const values = Object.entries(params).map(([name, schema]) => {
      const { value, key: at = [...key, name] } = given.get(name) ?? {};
      return [name, argument(schema, value, { ...context, key: at })];
    });
    return under(key, () => signature.create(Object.fromEntries(values)));
  };
  const defer = (bound: Mapping): Deferred => {
    argumentsOf(target, params, bound, key);
    return (rest = {}) => call(new Map([...bound, ...mappingOf(rest) ?? []]));
  };
  if (!called) return defer(new Map());
  return special(node, "_partial_", z.boolean, key) ? defer(node) : call(node);
}

export interface InstantiateOptions {
  /** Where `config` is in its file, for error messages. */
  readonly key?: KeyPath;
  /** The kinds of target expected at the top, which settle short names. */
  readonly kinds?: readonly string[];
  /** Parameters that add to the top target's own, or replace them. */
  readonly params?: object;
}

/** Builds every `_target_` in `config`, a resolved config value or the same as plain objects. */
export function instantiate(
  registry: Registry,
  config: unknown,
  { key = [], kinds = [], params }: InstantiateOptions = {},
): unknown {
  const start = { registry, key, kinds, recursive: true, convert: "none", exact: true };
  const given = mappingOf(config);
  if (!given) return visit(config, start);
  const node = new Map([...given, ...mappingOf(params) ?? []]);
  if (node.get("_target_") != null) return construct(node, start);
  const context = inside(node, start);
  return visit(node, { ...context, exact: context.convert === "none" });
}

/** Parses a config value that is no target's parameter, building any targets that `schema` takes. */
export function parseValue<T>(
  registry: Registry,
  schema: z.ZodType<T>,
  value: unknown,
  key: KeyPath,
): T {
  const context = { registry, key, kinds: [], recursive: false, convert: "none", exact: false };
  return argument(schema, value, context) as T;
}
