/** Lists of generators that each have a value, written beside them or in a list of its own. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import { mappingOf } from "../../registry/mod.ts";
import type { Generator } from "../generator.ts";
import { Sequence } from "../params.ts";

type Entry<T> = { readonly generator: Generator<"sequence"> } & Readonly<Record<string, T>>;

export type Entries<T> = readonly Entry<T>[];

/** A list whose items are a generator, or a mapping of `generator` and `name`. */
export function entries<T>(name: string, value: z.ZodType<T>): z.ZodType<Entries<T> | undefined> {
  const entry = z.strictObject({ generator: Sequence, [name]: value.optional() });
  const item = z.preprocess((x) => mappingOf(x) || Array.isArray(x) ? x : { generator: x }, entry);
  return (z.array(item).min(1) as z.ZodType as z.ZodType<Entries<T>>).optional();
}

/** Each entry's value: its own `name`, or its place in `listed`, which is the parameter `name`s. */
export function valuesOf<T>(
  list: Entries<T>,
  name: string,
  listed?: readonly T[],
): (T | undefined)[] {
  const own = list.map((entry) => entry[name]);
  const key = `${name}s`;
  if (!listed) return own;
  demand(own.every((value) => value === undefined), key, `cannot be given beside a ${name}`);
  demand(listed.length === list.length, key, `must have ${list.length} items, one a generator`);
  return [...listed];
}
