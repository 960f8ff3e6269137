import { isDeepStrictEqual } from "node:util";

function isPlain(value: unknown): value is Record<string, unknown> {
  if (Array.isArray(value)) return true;
  if (typeof value !== "object" || value === null) return false;
  return Object.getPrototypeOf(value) === Object.prototype;
}

/**
 * Whether two arguments of a handler are the same. Data is compared by value. An instance of a
 * class may hide its state, so it equals only itself, unless it has an `equal` method to ask.
 */
export function sameArgument(a: unknown, b: unknown, outer: readonly unknown[] = []): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a !== "object" || a === null) return false;
  if ("equal" in a && typeof a.equal === "function") return a.equal(b);
  const isBuiltIn = [Map, Set, Date, RegExp].some((type) => a instanceof type);
  if (isBuiltIn || ArrayBuffer.isView(a)) return isDeepStrictEqual(a, b);
  if (!isPlain(a) || !isPlain(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  // Data that contains itself has no end to walk to.
  if (outer.includes(a)) return isDeepStrictEqual(a, b);
  const keys = Object.keys(a);
  if (keys.length !== Object.keys(b).length) return false;
  const path = [...outer, a];
  return keys.every((key) => Object.hasOwn(b, key) && sameArgument(a[key], b[key], path));
}
