/** What `describe`, the reference page and the JSON Schema say about a target. */
import type * as z from "zod";
import { layers, members, metaOf } from "./schema.ts";
import type { Params, Signature, Target } from "./target.ts";

export interface ParamInfo {
  readonly name: string;
  readonly type: string;
  readonly doc?: string;
  readonly required: boolean;
  readonly default?: unknown;
}

/** The type in words. */
export function typeOf(schema: z.ZodType): string {
  const stack = layers(schema);
  const wrappers = ["default", "prefault", "optional", "nullable", "pipe", "transform"];
  // Where one type is piped into another, the later is the narrower.
  const core = stack.findLast(({ def }) => !wrappers.includes(def.type)) ??
    schema;
  const inner = metaOf(schema).title ? [] : members(core).map(typeOf);
  const item = inner[0]?.includes(" or ") ? `(${inner[0]})` : inner[0];
  const words: Record<string, () => string> = {
    number: () => (core as z.ZodNumber).format === "safeint" ? "int" : "float",
    boolean: () => "bool",
    enum: () => (core as z.ZodEnum).options.join(" | "),
    literal: () => [...(core as z.ZodLiteral).values].join(" | "),
    lazy: () => metaOf((core as z.ZodLazy<z.ZodType>).unwrap()).title ?? "value",
    array: () => `list of ${item}`,
    map: () => `mapping to ${item}`,
    record: () => `mapping to ${item}`,
    union: () => [...new Set(inner)].join(" or "),
    object: () => `{${Object.keys((core as z.ZodObject).shape).join(", ")}}`,
  };
  const type = metaOf(schema).title ?? words[core.def.type]?.() ?? core.def.type;
  return stack.some(({ def }) => def.type === "nullable") ? `${type} or null` : type;
}

export function paramsOf(signature: Pick<Signature, "params">): ParamInfo[] {
  return Object.entries(signature.params?.() ?? {}).map(([name, schema]) => {
    const fallback = layers(schema).find(({ def }) => "defaultValue" in def);
    return {
      name,
      type: typeOf(schema),
      doc: metaOf(schema).description,
      required: !schema.safeParse(undefined).success,
      default: (fallback as z.ZodDefault | undefined)?.def.defaultValue,
    };
  });
}

/** Mappings whose parameters depend on one key, as an anomaly's do on its `kind`. */
export interface Variants {
  readonly title: string;
  readonly key: string;
  /** The other parameters, by the key's value. */
  readonly shapes: ReadonlyMap<string, Params>;
}

/** The variants that `schema` is itself a choice of. */
export function variantsOf(schema: z.ZodType): Variants | undefined {
  const { discriminator: key } = schema.def as { discriminator?: string };
  if (key === undefined) return undefined;
  const shapes = members(schema).map((option): [string, Params] => {
    const { [key]: tag, ...params } = (option as z.ZodObject).shape;
    return [typeOf(tag), params];
  });
  return { title: typeOf(schema), key, shapes: new Map(shapes) };
}

/** The variants anywhere inside the parameters of `signature`. */
export function variantsIn(signature: Signature): Variants[] {
  const search = (schema: z.ZodType): Variants[] => {
    const own = layers(schema).flatMap((layer) => variantsOf(layer) ?? []);
    return own.length ? own : members(schema).flatMap(search);
  };
  return Object.values(signature.params?.() ?? {}).flatMap(search);
}

/** Every name that may stand for `target`: its full names, and their last parts. */
export function endingsOf({ name, aliases = [] }: Target): string[] {
  const endings = [name, ...aliases].flatMap((full) =>
    full.split(".").map((_, i, parts) => parts.slice(i).join("."))
  );
  return [...new Set(endings)];
}

function suggested(schema: z.ZodType): unknown {
  const { example } = metaOf(schema);
  if (example !== undefined) return example;
  const isList = layers(schema).some(({ def }) => def.type === "array");
  if (!isList) return undefined;
  const item = suggested(members(schema)[0]);
  return item === undefined ? undefined : [item, item];
}

/** A config that builds `target`, through `factory` if one is named. */
export function exampleOf(target: Target, factory?: string): Record<string, unknown> {
  const signature = factory ? target.factories![factory] : target;
  const valueFor = (name: string, schema: z.ZodType): unknown => {
    if (signature.example && name in signature.example) return signature.example[name];
    const isOptional = schema.safeParse(undefined).success;
    return isOptional ? undefined : suggested(schema);
  };
  const params = Object.entries(signature.params?.() ?? {});
  const values = params.map(([name, schema]) => [name, valueFor(name, schema)]);
  const entries = [["_target_", target.name], ["_init_", factory], ...values];
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
