/** The run key `columns`. */
import * as z from "zod";
import type { ConfigMap, Value } from "../../config/mod.ts";
import type { WriteSpec } from "../../formats/mod.ts";
import { text } from "../../generators/params.ts";
import { mappingOf, parse } from "../../registry/mod.ts";

/** No column: a preset gives its `start` here, so as not to replace the config's. */
const DEFAULT_START = "_default_start_";

/** YAML reads a label such as 2024 as a number. */
const LABEL = z.union([text, z.bigint().transform(String), z.int().transform(String)], {
  error: "expected text: put it in quotes",
});

export const COLUMN_STYLE: z.ZodType<{
  name?: string | null;
  format?: string | null;
  labels?: string[] | null;
}> = z.strictObject({
  name: text.nullish(),
  format: text.nullish(),
  labels: z.array(LABEL).min(1).nullish(),
}, {
  error(issue): string | undefined {
    if (issue.code !== "unrecognized_keys") return undefined;
    return `unknown key "${issue.keys[0]}"; a column takes name, format and labels`;
  },
});

export function readColumns(given: unknown): WriteSpec["columns"] {
  const entries = parse(z.map(z.unknown(), z.unknown()), mappingOf(given) ?? given ?? new Map(), [
    "columns",
  ]);
  return [...entries].filter(([name]) => name !== DEFAULT_START).map(([name, value]) => {
    const from = String(name);
    const key = ["columns", from];
    const mapping = mappingOf(value);
    if (!mapping) return [from, parse(text.nullable(), value, key)];
    const style = parse(COLUMN_STYLE, Object.fromEntries(mapping), key);
    return [from, {
      name: style.name ?? undefined,
      format: style.format ?? undefined,
      labels: style.labels ?? undefined,
    }];
  });
}

/** The `start` of a config that has none. */
export function defaultStart(columns: unknown): string | undefined {
  const start = mappingOf(columns)?.get(DEFAULT_START);
  return typeof start === "string" ? start : undefined;
}

/** `columns` in its shortest spelling, for a config that has its `start`. */
export function briefColumns(given: ConfigMap): ConfigMap {
  const brief = (entry: Value): Value =>
    entry instanceof Map && entry.size === 1 ? entry.get("name") ?? entry : entry;
  const columns = [...given].filter(([from]) => from !== DEFAULT_START);
  return new Map(columns.map(([from, entry]) => [from, brief(entry)]));
}
