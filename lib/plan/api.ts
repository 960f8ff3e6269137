/** The pipeline as functions, for programs. */
import type { Generator } from "../generators/generator.ts";
import { type Kind, SOURCE_KINDS } from "../generators/kinds.ts";
import { slot } from "../generators/params.ts";
import { instantiate as build, mappingOf, parseValue, type Registry } from "../registry/mod.ts";
import type { Tensor } from "../tensor/tensor.ts";
import { jobsOf } from "../manifest/jobs.ts";
import { defaultRegistry } from "./registry.ts";
import { sample } from "./sample.ts";
import { readSettings } from "./keys/settings.ts";
import { runJobs, type RunOptions } from "../launch/sweep.ts";

interface WithRegistry {
  /** By default, the one that plugins add to. */
  readonly registry?: Registry;
}

/** Builds every `_target_` in `config`. `params` add to those of the top one, or replace them. */
export function instantiate(
  config: unknown,
  { params, registry = defaultRegistry }: WithRegistry & { readonly params?: object } = {},
): unknown {
  return build(registry, config, { params });
}

/** The run keys that decide values, in camelCase. */
export interface GenerateOptions extends WithRegistry {
  readonly batchSize?: number;
  readonly numBatches?: number;
  readonly seqLen?: number;
  readonly period?: number;
  readonly size?: readonly number[];
  readonly n?: number;
  readonly seed?: number | bigint;
  readonly transforms?: readonly object[];
  readonly dtype?: "float16" | "float32" | "float64";
  readonly start?: string;
  readonly freq?: string;
  readonly device?: string;
}

/** The rows that a run would write, by field; a lone tensor is `data`. Takes a generator or its config. */
export async function generate(
  generator: object,
  { registry = defaultRegistry, ...options }: GenerateOptions = {},
): Promise<Record<string, Tensor>> {
  const given: Record<string, unknown> = { ...options, generator };
  const get = (key: string): unknown =>
    given[key.replace(/_(.)/g, (_, letter) => letter.toUpperCase())];
  const { fields, tensors, scalar } = await sample(readSettings(registry, get));
  return Object.fromEntries(
    fields.map(({ name }, i) => [name, scalar ? { ...tensors[i], shape: [] } : tensors[i]]),
  );
}

/** Does what `datagen run` does, and gives the paths of the data files. */
export async function run(
  file: string,
  overrides: readonly string[] = [],
  options: RunOptions & { readonly configDir?: string; readonly multirun?: boolean } = {},
): Promise<string[]> {
  const { configDir, multirun } = options;
  return await Array.fromAsync(runJobs(jobsOf({ file, overrides, configDir, multirun }), options));
}

/** Whether `config`'s `_target_` names a generator of `kind`. Its other keys are not looked at. */
export function isGeneratorConfig(
  config: unknown,
  kind?: Kind,
  { registry = defaultRegistry }: WithRegistry = {},
): boolean {
  const name = mappingOf(config)?.get("_target_");
  const kinds: readonly string[] = kind ? [kind] : SOURCE_KINDS;
  const found = typeof name === "string" ? registry.matches(name, kinds) : [];
  return found.length === 1 && kinds.includes(found[0].kind ?? "");
}

/** A generator of `kind` from its config. One that is built already is given back. */
export function setupGenerator<K extends Kind>(
  generator: object,
  kind?: K,
  { registry = defaultRegistry }: WithRegistry = {},
): Generator<K> {
  return parseValue(
    registry,
    slot(kind ? [kind] : SOURCE_KINDS as readonly Kind[] as K[]),
    generator,
    [],
  );
}

export function isPeriodicSequenceGeneratorConfig(config: unknown): boolean {
  return isGeneratorConfig(config, "periodic.sequence");
}

export function isPeriodicTimeSeriesGeneratorConfig(config: unknown): boolean {
  return isGeneratorConfig(config, "periodic.timeseries");
}

export function setupPeriodicSequenceGenerator(generator: object): Generator<"periodic.sequence"> {
  return setupGenerator(generator, "periodic.sequence");
}

export function setupPeriodicTimeSeriesGenerator(
  generator: object,
): Generator<"periodic.timeseries"> {
  return setupGenerator(generator, "periodic.timeseries");
}
