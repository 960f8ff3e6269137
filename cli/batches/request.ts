/** What the Python and Node packages ask for, and the job that it stands for. */
import { type ConfigMap, type Job, parseJson, toYaml, type Value } from "../../lib/config/mod.ts";
import { SPECIAL } from "../../lib/config/grammar/element.ts";
import { overridePlace } from "../../lib/config/grammar/override.ts";
import { floatText } from "../../lib/config/python/text.ts";
import { InputError } from "../../lib/errors.ts";
import { interpolatedWords } from "../../lib/plan/keys/root_target.ts";
import type { Share } from "../../lib/run/batches.ts";
import { loadPlugins } from "../plugins.ts";
import { composedJobs } from "../jobs.ts";
import type { RingSpec } from "./ring.ts";

/** The file name of a config that was given as a mapping. */
export const MAPPING = "<config>";

export interface Request {
  readonly config: string | ConfigMap;
  readonly overrides: ConfigMap;
  readonly plugins: readonly string[];
  /** Absent where all rows are wanted as one batch. */
  readonly share?: Share;
  /** How many processes like this one share the machine. */
  readonly workers: number;
  readonly ring: RingSpec;
}

export function parseRequest(json: string): Request {
  const request = parseJson(json) as ConfigMap;
  const first = Number(request.get("first"));
  const stride = Number(request.get("stride"));
  return {
    config: request.get("config") as string | ConfigMap,
    overrides: request.get("overrides") as ConfigMap,
    plugins: request.get("plugins") as string[],
    share: request.has("first") ? { first, stride } : undefined,
    workers: Number(request.get("workers") ?? 1),
    ring: {
      file: Number(request.get("ring_file")),
      bytes: Number(request.get("ring_bytes")),
      receipts: Number(request.get("ring_receipts")),
    },
  };
}

/** A value in the grammar of overrides. Text is always quoted, so that it stays text. */
function spell(value: Value): string {
  if (typeof value === "number") return floatText(value);
  if (typeof value === "string") {
    // Backslashes are escapes only before a quotation mark, the closing one included.
    return `'${value.replace(/(\\*)('|$)/g, (_, run, mark) => run + run + (mark && "\\'"))}'`;
  }
  if (Array.isArray(value)) return `[${value.map(spell).join(",")}]`;
  if (!(value instanceof Map)) return String(value);
  const entries = [...value].map(([key, item]) => {
    const name = String(key).replace(new RegExp(SPECIAL, "g"), "\\$&");
    return `${name}:${spell(item)}`;
  });
  return `{${entries.join(",")}}`;
}

function overrideOf([key, value]: [unknown, Value]): string {
  return String(key).startsWith("~") && value === null ? String(key) : `${key}=${spell(value)}`;
}

/** The index of the override that `error` refuses for naming a new key, or -1. */
function newKeyIn(overrides: readonly string[], error: unknown): number {
  if (!(error instanceof InputError) || error.reason !== "no such key in the config") return -1;
  const file = error.details.place?.file;
  return overrides.findIndex((text) => !text.startsWith("+") && overridePlace(text).file === file);
}

/** An override may add a key, but for a top-level one that nothing reads, which is a slip. */
function composeAdding(
  compose: (overrides: readonly string[]) => Job[],
  overrides: readonly string[],
): Job[] {
  try {
    return compose(overrides);
  } catch (error) {
    const at = newKeyIn(overrides, error);
    if (at < 0) throw error;
    const jobs = composeAdding(compose, overrides.with(at, `++${overrides[at]}`));
    const { key = [] } = (error as InputError).details;
    if (key.length > 1 || interpolatedWords(jobs[0].config).includes(String(key[0]))) return jobs;
    throw error;
  }
}

export async function jobOf(request: Request, warn: (message: string) => void): Promise<Job> {
  const { config, overrides, plugins } = request;
  await loadPlugins(plugins);
  const origin = typeof config === "string"
    ? { file: config }
    : { file: MAPPING, text: toYaml(config) };
  const jobs = composeAdding(
    (overrides) => composedJobs({ ...origin, overrides, warn }),
    [...overrides].map(overrideOf),
  );
  if (jobs.length === 1) return jobs[0];
  throw new InputError(`the config is a sweep of ${jobs.length} jobs`, {
    hint: "set hydra.mode to RUN, and make a call for each job",
  });
}
