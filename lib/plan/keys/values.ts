/** Reads the run keys that decide values. */
import * as z from "zod";
import { InputError } from "../../errors.ts";
import type { Generator } from "../../generators/generator.ts";
import {
  SOURCE_KINDS,
  type SourceKind,
  STEP_KINDS,
  type StepKind,
} from "../../generators/kinds.ts";
import { count, shape, slot, text, wideInteger } from "../../generators/params.ts";
import type { HolidayRecord } from "../../generators/seasons/recorded.ts";
import { mappingOf, parse, parseValue, type Registry } from "../../registry/mod.ts";
import type { DType } from "../../tensor/dtype.ts";
import type { Shape } from "../../tensor/tensor.ts";
import { fixedStart } from "../../time/start.ts";
import { defaultStart } from "./columns.ts";
import type { RunKey } from "./names.ts";

/** An entry of `transforms`. Without `keys` it applies to every field. */
export interface Step {
  readonly step: Generator<StepKind>;
  readonly keys?: readonly string[];
}

/** The settings that decide the values of a run's rows. */
export interface ValueSettings {
  readonly generator: Generator<SourceKind>;
  readonly transforms: readonly Step[];
  readonly batchSize: number;
  readonly seqLen?: number;
  readonly period?: number;
  readonly size?: Shape;
  readonly n?: number;
  readonly seed: bigint;
  readonly dtype?: DType;
  /** `now` and `today` are written out. */
  readonly start?: string;
  readonly freq?: string;
  /** The public holidays that the run uses. Tracing adds those that it looks up. */
  readonly holidays: HolidayRecord;
  /** Whether every CPU must give the same bytes. */
  readonly isPortable: boolean;
}

/** The resolved value of a run key; undefined where the config has none. */
export type Lookup = (key: RunKey) => unknown;

const SEED = wideInteger(-(2n ** 63n), 2n ** 64n - 1n);

/** A run key's value by `schema`. A null is as good as no value. */
export function readKey<T>(registry: Registry, get: Lookup, key: RunKey, schema: z.ZodType<T>): T {
  return parseValue(registry, schema, get(key) ?? undefined, [key]);
}

function readSeed(value: unknown): bigint {
  if (value === "random") return crypto.getRandomValues(new BigUint64Array(1))[0];
  // As in torch, a negative seed stands for its two's complement.
  return BigInt.asUintN(64, parse(SEED, value ?? 0n, ["seed"]));
}

/** `keys` belongs to the run, unless the target has a parameter of that name. */
function readStep(registry: Registry, config: unknown, index: number): Step {
  const key = ["transforms", index];
  const node = new Map(mappingOf(config));
  const [target] = registry.matches(String(node.get("_target_")), STEP_KINDS);
  const keys = "keys" in (target?.params?.() ?? {}) ? undefined : node.get("keys");
  if (keys !== undefined) node.delete("keys");
  const name = z.union([text, z.int().transform(String)]);
  const names = z.array(name).min(1).nullish();
  const step = parseValue(registry, slot(STEP_KINDS), node.size ? node : config, key);
  const listed = typeof keys === "string" ? [keys] : keys;
  return { step, keys: parseValue(registry, names, listed, [...key, "keys"]) ?? undefined };
}

/** `now` is the moment that `start: now` stands for. */
export function readValueSettings(
  registry: Registry,
  get: Lookup,
  now: number = Date.now(),
): ValueSettings {
  const read = <T>(key: RunKey, schema: z.ZodType<T>): T => readKey(registry, get, key, schema);
  if (get("generator") == null) {
    const hint =
      "add, say, generator: {_target_: sequence.RandNormal}; `datagen list` shows the targets";
    throw new InputError("is required", { key: ["generator"], hint });
  }
  const steps = parse(z.array(z.unknown()), get("transforms") ?? [], ["transforms"]);
  const spelled = z.union([text, z.int().transform(String)]).optional();
  const start = read("start", spelled);
  return {
    generator: read("generator", slot(SOURCE_KINDS)),
    transforms: steps.map((step, i) => readStep(registry, step, i)),
    batchSize: read("batch_size", count.optional()) ?? 1,
    seqLen: read("seq_len", count.optional()),
    period: read("period", count.optional()),
    size: read("size", shape.optional()),
    n: read("n", count.optional()),
    seed: readSeed(get("seed")),
    dtype: read("dtype", z.enum(["float16", "float32", "float64"]).optional()),
    start: (start && fixedStart(start, now)) ?? defaultStart(get("columns")),
    freq: read("freq", text.optional()),
    holidays: new Map(),
    isPortable: get("device") === "portable",
  };
}
