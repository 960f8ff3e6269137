/** Generators and their rows, for programs. */
import type { Generator } from "../generators/generator.ts";
import { type Kind, SOURCE_KINDS } from "../generators/kinds.ts";
import { slot } from "../generators/params.ts";
import { instantiate as build, mappingOf, parseValue, type Registry } from "../registry/mod.ts";
import type { Tensor } from "../tensor/tensor.ts";
import { formatWarning } from "../warnings.ts";
import { readSettings } from "./keys/settings.ts";
import { defaultRegistry } from "./registry.ts";
import { sample } from "./sample.ts";

/** Says where `_target_` names are looked up. */
export interface WithRegistry {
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
  /** The rows of a batch; 1 by default. */
  readonly batchSize?: number;
  /** How many batches to make; 1 by default. */
  readonly numBatches?: number;
  /** The steps of a row, for sequences and time series. */
  readonly seqLen?: number;
  /** The steps of a period, for periodic generators. */
  readonly period?: number;
  /** The shape of a batch, for tensor generators. */
  readonly size?: readonly number[];
  /** The states of a transition matrix. */
  readonly n?: number;
  /** Up to 64 bits; 0 by default. */
  readonly seed?: number | bigint;
  /** Steps to apply in order, as configs or built. */
  readonly transforms?: readonly object[];
  /** The type of every float field. */
  readonly dtype?: "float16" | "float32" | "float64";
  /** The time of the first step, for generators that read the calendar. */
  readonly start?: string;
  /** The time between steps, in pandas' spelling. */
  readonly freq?: string;
  /** `auto`, `cpu`, `cuda` or `cuda:N`. */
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
  const { fields, tensors, scalar, warnings } = await sample(readSettings(registry, get));
  for (const text of new Set(warnings.map(formatWarning))) console.error(text);
  return Object.fromEntries(
    fields.map(({ name }, i) => [name, scalar ? { ...tensors[i], shape: [] } : tensors[i]]),
  );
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
  const kinds = kind ? [kind] : SOURCE_KINDS as readonly Kind[] as K[];
  return parseValue(registry, slot(kinds), generator, []);
}

/** Whether `config`'s `_target_` names a periodic sequence generator. */
export function isPeriodicSequenceGeneratorConfig(config: unknown): boolean {
  return isGeneratorConfig(config, "periodic.sequence");
}

/** Whether `config`'s `_target_` names a periodic time series generator. */
export function isPeriodicTimeSeriesGeneratorConfig(config: unknown): boolean {
  return isGeneratorConfig(config, "periodic.timeseries");
}

/** As `setupGenerator`, and any kind but a periodic sequence generator is refused. */
export function setupPeriodicSequenceGenerator(generator: object): Generator<"periodic.sequence"> {
  return setupGenerator(generator, "periodic.sequence");
}

/** As `setupGenerator`, and any kind but a periodic time series generator is refused. */
export function setupPeriodicTimeSeriesGenerator(
  generator: object,
): Generator<"periodic.timeseries"> {
  return setupGenerator(generator, "periodic.timeseries");
}
