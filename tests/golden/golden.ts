/** The values that releases have promised. Each entry holds its own config, so examples may change. */
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { configValue } from "../../cli/describe.ts";
import { type ConfigMap, parseJson, toJson } from "../../lib/config/mod.ts";
import { jobsOf } from "../../lib/manifest/jobs.ts";
import { lookupOf } from "../../lib/plan/keys/settings.ts";
import type { Tensor } from "../../lib/tensor/tensor.ts";
import { alone, type Config, examples } from "../generators/examples.ts";
import { registry, rowsOf } from "../support.ts";

export const FILE = join(import.meta.dirname!, "values.jsonl");

const ROOT = join(import.meta.dirname!, "../..");
const SAMPLES = 8;
/** The seed has both halves set, and there are two batches for what is drawn once a batch. */
const RUN = { seed: 2n ** 40n + 7n, batch_size: 4n, num_batches: 2n };
const SHAPE = { seq_len: 12n, period: 5n, size: [4n, 3n], n: 5n };
const CONFIG_KEYS = ["generator", "transforms", "seq_len", "period", "start", "freq"] as const;

export interface Sampled {
  dtype: string;
  shape: readonly number[];
  /** As text, which holds NaN and 64-bit integers; null is a missing value. */
  values: (string | null)[];
}

export interface Entry {
  name: string;
  /** JSON that keeps integers and floats apart. */
  config: string;
  fields: Record<string, Sampled>;
}

export function entries(): Entry[] {
  return readFileSync(FILE, "utf8").split("\n").filter(Boolean).map((line) => {
    const { name, config, fields } = Object.fromEntries(parseJson(line, FILE) as ConfigMap);
    return { name, config: toJson(config), fields: JSON.parse(toJson(fields)) };
  });
}

/** What should have an entry: every target's example, and the whole configs, which are longer. */
export function wanted() {
  const configs = new Map<string, Config>();
  for (const { label, kind, example, hasGraph } of examples()) {
    if (hasGraph) configs.set(label, { ...SHAPE, ...alone(kind, example) });
  }
  for (
    const file of globSync(["conf/*.yaml", "tests/bench/workloads/*.yaml"], { cwd: ROOT }).sort()
  ) {
    const [job] = jobsOf({ file: join(ROOT, file), overrides: [] });
    const get = lookupOf(job, registry);
    const given = CONFIG_KEYS.map((key) => [key, get(key)]).filter(([, x]) => x != null);
    configs.set(file.replaceAll("\\", "/"), Object.fromEntries(given));
  }
  return [...configs].map(([name, config]) => ({
    name,
    config: toJson(configValue({ ...RUN, ...config })),
  }));
}

/** Values from all over a tensor. */
function sampled({ dtype, shape, data, mask }: Tensor): Sampled {
  const spell = (value: number | bigint) =>
    String(typeof value === "number" && !Number.isInteger(value) ? +value.toPrecision(7) : value);
  const values = Array.from({ length: Math.min(SAMPLES, data.length) }, (_, i) => {
    const at = data.length <= SAMPLES ? i : Math.floor((i + 1) * Math.SQRT1_2 % 1 * data.length);
    return mask?.[at] ? null : spell(data[at]);
  });
  return { dtype, shape, values };
}

export function rowsFor(config: string, overrides: object = {}) {
  return rowsOf({ ...Object.fromEntries(parseJson(config, FILE) as ConfigMap), ...overrides });
}

export function sampledFields(rows: Record<string, Tensor>) {
  return Object.fromEntries(Object.entries(rows).map(([name, x]) => [name, sampled(x)]));
}

export async function fieldsOf(config: string) {
  return sampledFields(await rowsFor(config));
}
