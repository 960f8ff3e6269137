/** Zod schemas as the types of stored configs. Zod itself is never loaded here: the user has it. */
import type * as z from "zod";
import { didYouMean, InputError, type KeyPath } from "../../errors.ts";
import { MISSING } from "../node.ts";
import { fromPlain, type Plain } from "../plain.ts";
import type { ConfigType } from "../sources/config.ts";
import type { ConfigMap, Value } from "../value.ts";

/**
 * Any zod schema. Zod documents it.
 * @ignore
 */
export type ZodSchema = z.ZodType;

/**
 * What a zod schema gives once it has parsed a value.
 * @ignore
 */
export type ZodOutput<Schema> = z.output<Schema>;

type Definition = z.core.$ZodTypes["_zod"]["def"];

function definitionOf(schema: z.core.$ZodType): Definition {
  return schema._zod.def as Definition;
}

/** The schema inside any `.optional()`, `.default()`, `.transform()` and the like. */
function coreOf(schema: z.core.$ZodType): Definition {
  const definition = definitionOf(schema);
  if ("innerType" in definition) return coreOf(definition.innerType);
  return definition.type === "pipe" ? coreOf(definition.in) : definition;
}

/** What a schema starts as: its defaults, with `???` where a value is required. */
export function defaultsOf(schema: z.core.$ZodType): Value | undefined {
  const definition = definitionOf(schema);
  if (definition.type === "optional") return undefined;
  if (definition.type === "default") return fromPlain(definition.defaultValue);
  if (definition.type === "literal" && definition.values.length === 1) {
    return fromPlain(definition.values[0]);
  }
  if (definition.type === "pipe") return defaultsOf(definition.in);
  if (definition.type === "prefault") {
    const inner = defaultsOf(definition.innerType);
    const given = fromPlain(definition.defaultValue);
    return inner instanceof Map && given instanceof Map ? new Map([...inner, ...given]) : given;
  }
  if ("innerType" in definition) return defaultsOf(definition.innerType);
  if (definition.type !== "object") return MISSING;
  const fields: ConfigMap = new Map();
  for (const [name, field] of Object.entries(definition.shape)) {
    const value = defaultsOf(field);
    if (value !== undefined) fields.set(name, value);
  }
  return fields;
}

function fieldsAt(schema: z.core.$ZodType, path: KeyPath): z.core.$ZodShape | undefined {
  const core = coreOf(schema);
  if (core.type !== "object") return undefined;
  if (path.length === 0) return core.catchall ? undefined : core.shape;
  return Object.hasOwn(core.shape, path[0])
    ? fieldsAt(core.shape[path[0]], path.slice(1))
    : undefined;
}

/** Checks a value, and throws its first fault with the key that it is at. */
export function parseWith<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ message, path }] = result.error.issues;
  throw new InputError(message, { key: path as KeyPath });
}

export function typeOf(schema: z.ZodType): ConfigType {
  return {
    declares(path) {
      const fields = fieldsAt(schema, path.slice(0, -1)) ?? {};
      return Object.hasOwn(fields, path.at(-1) ?? "");
    },
    checkKey(path) {
      const fields = fieldsAt(schema, path.slice(0, -1));
      const name = String(path.at(-1));
      if (!fields || Object.hasOwn(fields, name)) return;
      throw new InputError("the schema has no such field", {
        key: path,
        hint: didYouMean(name, Object.keys(fields)),
      });
    },
    check: (value) => parseWith(schema, value) as Plain,
  };
}
