/** What `describe`, the reference page and the JSON Schema say about a target. */
import type * as z from "zod";
import { layers, members, metaOf } from "./schema.ts";
import type { Signature, Target } from "./target.ts";

export interface ParamInfo {
  readonly name: string;
  readonly type: string;
  readonly doc?: string;
  readonly required: boolean;
  readonly default?: unknown;
}

/** The type in words. */
export function typeOf(schema: z.ZodType): string {
  const stack = layers(schema), wrappers = ["default", "prefault", "optional", "nullable", "pipe"];
  const core = stack.find(({ def }) => ![...wrappers, "transform"].includes(def.type)) ?? schema;
  const inner = members(core).map(typeOf);
  const words: Record<string, () => string> = {
    number: () => (core as z.ZodNumber).format === "safeint" ? "int" : "float",
    boolean: () => "bool",
    enum: () => (core as z.ZodEnum).options.join(" | "),
    array: () => `list of ${inner[0]}`,
    map: () => `mapping to ${inner[0]}`,
    record: () => `mapping to ${inner[0]}`,
    union: () => [...new Set(inner)].join(" or "),
    object: () => `{${Object.keys((core as z.ZodObject).shape).join(", ")}}`,
  };
  const type = metaOf(schema).title ?? words[core.def.type]?.() ?? core.def.type;
  return stack.some(({ def }) => def.type === "nullable") ? `${type} or null` : type;
}

export function paramsOf(signature: Signature): ParamInfo[] {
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

function suggested(schema: z.ZodType): unknown {
  const { example } = metaOf(schema);
  if (example !== undefined || !layers(schema).some(({ def }) => def.type === "array")) {
    return example;
  }
  const item = suggested(members(schema)[0]);
  return item === undefined ? undefined : [item, item];
}

/** A config that builds `target`, through `factory` if one is named. */
export function exampleOf(target: Target, factory?: string): Record<string, unknown> {
  const signature = factory ? target.factories![factory] : target;
  const values = Object.entries(signature.params?.() ?? {}).map(([name, schema]) => [
    name,
    signature.example && name in signature.example
      ? signature.example[name]
      : schema.safeParse(undefined).success
      ? undefined
      : suggested(schema),
  ]);
  const entries = [["_target_", target.name], ["_init_", factory], ...values];
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
