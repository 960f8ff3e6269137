/** The run key `columns`. */
import * as z from "zod";
import type { ConfigMap, Value } from "../../config/mod.ts";
import type { WriteSpec } from "../../formats/mod.ts";
import { text } from "../../generators/params.ts";
import { mappingOf, parse } from "../../registry/mod.ts";

/** YAML reads a label such as 2024 as a number. */
const LABEL = z.union([text, z.bigint().transform(String), z.int().transform(String)], {
  error: "expected text: put it in quotes",
});

export const COLUMN_STYLE: z.ZodType<{
  name?: string | null;
  format?: string | null;
  labels?: string[] | null;
  default_start?: string | null;
}> = z.strictObject({
  name: text.nullish(),
  format: text.nullish(),
  labels: z.array(LABEL).min(1).nullish(),
  default_start: text.nullish(),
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
  return [...entries].map(([name, value]) => {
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

/** The `start` of a config that has none. A preset gives it here, so as not to replace the config's. */
export function defaultStart(columns: unknown): string | undefined {
  const start = mappingOf(mappingOf(columns)?.get("timestamp"))?.get("default_start");
  return typeof start === "string" ? start : undefined;
}

/** `columns` in its shortest spelling, for a config that has its `start`. */
export function briefColumns(given: ConfigMap): ConfigMap {
  const brief = (entry: Value): Value => {
    if (!(entry instanceof Map)) return entry;
    const style = new Map([...entry].filter(([key]) => key !== "default_start"));
    return style.size === 1 ? style.get("name") ?? style : style;
  };
  return new Map([...given].map(([from, entry]) => [from, brief(entry)]));
}
