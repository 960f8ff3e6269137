/** What the registry reads off a parameter's zod schema. */
import type * as z from "zod";
import { formatKey, InputError, type KeyPath } from "../errors.ts";
import { hintFor } from "./hints.ts";

/** Our own entries in a schema's `meta`. */
export interface ParamMeta {
  /** The type in words, such as "sequence generator". */
  readonly title?: string;
  readonly description?: string;
  /** The kinds of target that the value may be. */
  readonly kinds?: readonly string[];
  /** Takes config values as they are: integers as bigints and mappings as Maps. */
  readonly exact?: boolean;
  /** A value that would do. */
  readonly example?: unknown;
}

interface Parts {
  innerType?: z.ZodType;
  in?: z.ZodType;
  out?: z.ZodType;
  element?: z.ZodType;
  valueType?: z.ZodType;
  options?: z.ZodType[];
  shape?: Record<string, z.ZodType>;
}

/** The schema, then those that it wraps with a default, a null or a transform. */
export function layers(schema: z.ZodType): z.ZodType[] {
  const { innerType, in: before, out } = schema.def as Parts;
  return [schema, ...[innerType, before, out].flatMap((inner) => inner ? layers(inner) : [])];
}

/** The schemas of its items, values or alternatives. */
export function members(schema: z.ZodType): z.ZodType[] {
  return layers(schema).flatMap((layer) => {
    const { element, valueType, options, shape } = layer.def as Parts;
    return element ?? valueType ?? options ?? Object.values(shape ?? {});
  });
}

export function metaOf(schema: z.ZodType): ParamMeta {
  const innermostFirst = layers(schema).map((layer) => layer.meta()).reverse();
  return Object.assign({}, ...innermostFirst);
}

/** The kinds of target that may stand anywhere inside a value of `schema`. */
export function kindsIn(schema: z.ZodType): string[] {
  return [...metaOf(schema).kinds ?? [], ...members(schema).flatMap(kindsIn)];
}

export function isExact(schema: z.ZodType): boolean {
  return metaOf(schema).exact ?? layers(schema).some((layer) => layer.def.type === "bigint");
}

/** A value as an error message quotes it. */
export function brief(value: unknown): string {
  if (Array.isArray(value)) return value.length ? "a list" : "an empty list";
  if (typeof value === "function") return "a function (is `_partial_` set?)";
  if (typeof value === "string") {
    return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  }
  if (typeof value !== "object" || value === null) return String(value);
  return "summary" in value && typeof value.summary === "string" ? value.summary : "a mapping";
}

const NOUNS: Readonly<Record<string, string>> = {
  int: "an integer",
  bigint: "an integer",
  number: "a finite number",
  boolean: "true or false",
  string: "a string",
  array: "a list",
  tuple: "a list",
  object: "a mapping",
  record: "a mapping",
  map: "a mapping",
};

function isNumeric(origin: string): boolean {
  return origin === "number" || origin === "int" || origin === "bigint";
}

function complaint(issue: z.core.$ZodRawIssue): string | undefined {
  const schema = issue.inst as Partial<z.ZodNumber> | undefined;
  switch (issue.code) {
    case "invalid_type":
      return `expected ${NOUNS[schema?.format === "safeint" ? "int" : issue.expected]}`;
    case "too_small":
      if (!isNumeric(issue.origin)) return `must have a length of at least ${issue.minimum}`;
      return `must be ${issue.inclusive ? "at least" : "greater than"} ${issue.minimum}`;
    case "too_big":
      if (!isNumeric(issue.origin)) return `must have a length of at most ${issue.maximum}`;
      return `must be ${issue.inclusive ? "at most" : "less than"} ${issue.maximum}`;
    case "invalid_value":
      return `expected one of ${issue.values.map(String).join(", ")}`;
    case "unrecognized_keys":
      return `unknown key ${issue.keys.map(brief).join(", ")}`;
  }
}

/** A check may hand on an error of its own, which says more than a message can. */
function ownError(issue: z.core.$ZodIssue): InputError | undefined {
  const error = issue.code === "custom" ? issue.params?.error : undefined;
  return error instanceof InputError ? error : undefined;
}

/** Of a union's failures, the one that got furthest says most. */
function deepest(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  if (issue.code !== "invalid_union") return issue;
  if (issue.discriminator) {
    return { ...issue, input: (issue.input as Record<string, unknown>)[issue.discriminator] };
  }
  const fitting = issue.errors.map(([first]) => deepest(first))
    .filter((inner) => inner.path.length > 0 || inner.code !== "invalid_type");
  const best = fitting.find(ownError) ?? fitting.sort((a, b) => b.path.length - a.path.length)[0];
  if (best) return { ...best, path: [...issue.path, ...best.path] };
  const nouns = issue.errors.map(([first]) => first.message.replace(/^expected /, ""));
  const worded = issue.message.startsWith("expected");
  return worded ? issue : { ...issue, message: `expected ${[...new Set(nouns)].join(" or ")}` };
}

/** Parses `value`, or throws an `InputError` that names the key under `key` at fault. */
export function parse<T>(schema: z.ZodType<T>, value: unknown, key: KeyPath): T {
  const result = schema.safeParse(value, { error: complaint, reportInput: true });
  if (result.success) return result.data;
  const issue = deepest(result.error.issues[0]);
  const { path, message, input, code } = issue;
  const at = [...key, ...path.map((part) => typeof part === "number" ? part : String(part))];
  const own = ownError(issue);
  if (own) throw new InputError(own.reason, { ...own.details, key: at });
  if (input === undefined && (value === undefined || code === "invalid_type")) {
    throw new InputError("is required", { key: at, hint: `set ${formatKey(at)}` });
  }
  const got = code === "unrecognized_keys" || input === undefined ? "" : `, got ${brief(input)}`;
  throw new InputError(message + got, { key: at, hint: hintFor(issue) });
}
