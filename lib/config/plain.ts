import { InputError } from "../errors.ts";
import { checkNesting } from "./limits.ts";
import { ConfigArray, type Key, type Value } from "./value.ts";

/** A config value as ordinary JavaScript. Only integers beyond 2^53 are `bigint`. */
export type Plain = null | boolean | number | bigint | string | Plain[] | PlainObject;

/** A mapping of a config, as an ordinary object. */
export interface PlainObject {
  /** The value of each key. A key that YAML wrote as a number or a boolean is a string here. */
  [key: string]: Plain;
}

export function toPlain(value: Value): Plain {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (value instanceof ConfigArray) return toPlain(value.items);
  if (Array.isArray(value)) return value.map(toPlain);
  if (!(value instanceof Map)) return value;
  // Unlike assignment, `fromEntries` makes `__proto__` an ordinary property.
  return Object.fromEntries([...value].map(([key, item]) => [String(key), toPlain(item)]));
}

/** The config value of ordinary JavaScript data. Whole numbers become integers. */
export function fromPlain(data: unknown): Value {
  return convert(data, 0);
}

function convert(data: unknown, depth: number): Value {
  checkNesting(depth);
  if (data === null || data === undefined) return null;
  if (typeof data === "number") {
    return Number.isSafeInteger(data) && !Object.is(data, -0) ? BigInt(data) : data;
  }
  if (typeof data === "string" || typeof data === "boolean" || typeof data === "bigint") {
    return data;
  }
  if (data instanceof ConfigArray) return data;
  if (data instanceof Date) return data.toISOString();
  if (typeof data !== "object" || data instanceof Promise) {
    throw new InputError(
      `a config cannot hold a ${data instanceof Promise ? "promise" : typeof data}`,
    );
  }
  if (Symbol.iterator in data && !(data instanceof Map)) {
    return Array.from(data as Iterable<unknown>, (item) => convert(item, depth + 1));
  }
  const entries: [Key, unknown][] = data instanceof Map ? [...data] : Object.entries(data);
  const defined = entries.filter(([, item]) => item !== undefined);
  return new Map(defined.map(([key, item]) => [key, convert(item, depth + 1)]));
}
